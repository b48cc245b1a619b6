/** What the figure and the table show for each kind of run: on words, and on frames. */

import { CHANNELS } from "../ui/choices.js";
import { percent } from "./scales.js";

/**
 * @import { Axis, BlockCodePoint, Outcome, Row } from "./answers.js"
 *
 * @typedef {{hits: number, whole: number, rate: number, low: number, high: number}} Rate
 *
 * @typedef {object} Measure One panel of the figure, and one column of the table.
 * @property {string} key
 * @property {string} title
 * @property {string} share The name of the panel's vertical axis.
 * @property {(row: Row) => Rate} of
 * @property {(point: BlockCodePoint) => number} [ofBlockCode]
 *
 * @typedef {object} Kind
 * @property {[Axis, string, string][]} axes Each choice of axis, with its label and help.
 * @property {Measure[]} measures
 * @property {boolean} sharesScale Whether all the panels have the same vertical scale.
 * @property {(row: Row, axis: Axis) => string} title Names the settings that are not on the axis.
 * @property {(row: Row, axis: Axis) => string} axisLabel
 * @property {(value: number) => string} show Writes a value of the axis.
 * @property {string} description The figure's description for screen readers.
 * @property {string} glossary
 */

/**
 * @param {Outcome | "wrong_scalars"} key
 * @param {string} title
 * @param {string} things
 * @returns {Measure}
 */
function column(key, title, things) {
  const of = (/** @type {Row} */ row) => ({
    hits: row[key],
    whole: key === "wrong_scalars" ? row.scalars : row.trials,
    rate: row[`${key}_rate`],
    low: row[`${key}_low`],
    high: row[`${key}_high`],
  });
  return { key, title, share: `Share of ${things}`, of };
}

/** @type {Measure} */
const FRAME_ERRORS = {
  key: "frame_errors",
  title: "Frame errors",
  share: "Share of frames",
  of: (row) => ({
    hits: row.trials - row.corrected,
    whole: row.trials,
    rate: (row.trials - row.corrected) / row.trials,
    low: 1 - row.corrected_high,
    high: 1 - row.corrected_low,
  }),
  ofBlockCode: (point) => 1 - point.block_code_rate,
};

/**
 * Write a probability in per cent, with all its digits.
 * @param {number} probability
 */
const exactPercent = (probability) => `${Number((100 * probability).toPrecision(12))}%`;

/** @type {Record<"word" | "frame", Kind>} */
export const KINDS = {
  word: {
    axes: [
      ["count", "By error count", "One row of plots for each error degree."],
      ["degree", "By error degree", "One row of plots for each error count."],
    ],
    measures: [
      column("corrected", "Corrected", "words"),
      column("refused", "Refused", "words"),
      column("miscorrected", "Miscorrected", "words"),
    ],
    sharesScale: true,
    title(row, axis) {
      const { name, unit } = CHANNELS[row.channel];
      return `${name}, ${axis === "count" ? `error degree ${row.degree}` : `${unit} ${row.count}`}`;
    },
    axisLabel: (row, axis) => (axis === "count" ? CHANNELS[row.channel].count : "Error degree"),
    show: String,
    description: "Corrected, refused and miscorrected rates of each decoder",
    glossary:
      "Corrected: the decoder returned the codeword that was sent. Refused: it reported a " +
      "failure. Miscorrected: it returned another codeword, and cannot know that it did. " +
      "τ is the most errors that are within half the distance.",
  },
  frame: {
    axes: [
      ["probability", "By error probability", "One row of plots for each loss probability."],
      ["loss", "By loss probability", "One row of plots for each error probability."],
    ],
    measures: [
      FRAME_ERRORS,
      column("miscorrected", "Miscorrected frames", "frames"),
      column("wrong_scalars", "Wrong scalars", "message scalars"),
    ],
    sharesScale: false,
    title(row, axis) {
      const [fixed, fate] = axis === "loss" ? [row.probability, "wrong"] : [row.loss, "lost"];
      return `Random damage, with ${fixed ? `${exactPercent(fixed)} of the` : "no"} scalars ${fate}`;
    },
    axisLabel: (_, axis) => (axis === "loss" ? "Loss probability" : "Error probability"),
    show: exactPercent,
    description: "Frame errors of each decoder and of the block code, and their wrong scalars",
    glossary:
      "A frame error is a frame whose message did not come out whole. It is miscorrected if the " +
      "decoder did not notice. Wrong scalars are those of the message that are wrong or missing " +
      "after decoding. The block code is an MDS code with the same q, n and k on each tick; its " +
      "curve is computed exactly.",
  },
};

/** @param {Rate} rate */
export const interval = ({ low, high }) => `${percent(low)} to ${percent(high)}`;
