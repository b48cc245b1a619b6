/** Draws an experiment's figure: a legend, a row of panels for each group, and a full caption. */

import { DECODERS } from "../ui/choices.js";
import { svg } from "../ui/dom.js";
import {
  downloadSvg,
  drawing,
  legend,
  LINE_HEIGHT,
  MARGIN,
  PANEL_HEIGHT,
  paragraph,
} from "../ui/plot.js";
import { counted } from "../ui/wording.js";
import { blockCodeCurve } from "./groups.js";
import { KINDS } from "./kinds.js";
import { panel } from "./panel.js";
import { linearRates, logarithmicRates } from "./scales.js";
import { blockCodePen, decoderPens } from "./series.js";

/**
 * @import { Axis, Report, Row } from "./answers.js"
 * @import { Group } from "./groups.js"
 * @import { Measure } from "./kinds.js"
 * @import { Pen } from "./series.js"
 * @import { Palette } from "../ui/plot.js"
 *
 * @typedef {object} Content
 * @property {Report} report
 * @property {Group[]} groups
 * @property {Axis} axis
 * @property {boolean} logarithmic
 * @property {{number: number, parts: number}} part A wide run is drawn in parts. This says which
 *   part these groups are.
 */

const PRINT_WIDTH = 900;
const SIDE_BY_SIDE_FROM = 720;
const LEGEND_ENTRY_WIDTH = 180;
// To show the block code's curve, a logarithmic axis is extended down by at most this factor.
const BLOCK_CODE_REACH = 100;

/**
 * @param {Content} content
 * @param {number} width
 * @param {Palette} palette
 */
export function figure({ report, groups, axis, logarithmic, part }, width, palette) {
  const { measures, sharesScale, show, description } = KINDS[report.unit];
  const rows = groups.flatMap((group) => group.rows);
  const pens = decoderPens([...new Set(rows.map((row) => row.algorithm))], palette);
  const scales = measures.map((measure) =>
    logarithmic ? logarithmicScale(rows, sharesScale ? measures : [measure]) : linearRates(),
  );
  const columns = width >= SIDE_BY_SIDE_FROM ? measures.length : 1;
  const panelWidth = Math.floor(width / columns);

  /** @type {[string, Pen][]} */
  const entries = [...pens].map(([algorithm, draw]) => [DECODERS[algorithm].aka, draw]);
  if (measures.some((each) => each.ofBlockCode))
    entries.push(["Block code", blockCodePen(palette)]);
  const key = legend(entries, width, LEGEND_ENTRY_WIDTH);
  /** @type {SVGElement[]} */
  const parts = [...key.entries];
  let top = key.height;

  /**
   * @param {string} text
   * @param {Record<string, unknown>} style
   */
  function write(text, style) {
    const lines = paragraph(text, top, width, style);
    parts.push(...lines);
    top += lines.length * LINE_HEIGHT;
  }

  for (const group of groups) {
    write(group.title, { "font-size": 13, "font-style": "italic" });
    // With erasures, whether added or drawn by the channel, the capacity is no longer τ.
    const hasErasures = group.rows[0].channel === "erasure" || report.erasures > 0;
    const tau = axis === "count" && !hasErasures ? report.tau : null;
    const blockCode = blockCodeCurve(report, group, axis);
    const options = { width: panelWidth, axis, show, logarithmic, pens, blockCode, tau, palette };
    measures.forEach((measure, index) => {
      const x = (index % columns) * panelWidth;
      const y = top + MARGIN + Math.floor(index / columns) * PANEL_HEIGHT;
      const drawn = panel(group, measure, { ...options, rates: scales[index] });
      parts.push(svg("g", { transform: `translate(${x} ${y})` }, drawn));
    });
    top += MARGIN + (measures.length / columns) * PANEL_HEIGHT;
  }
  write(caption(report, part), { fill: palette.muted });

  const details = `${caption(report, part)} Command: ${report.command}`;
  const height = top + MARGIN;
  return drawing({ width, height, name: description, description: details, palette }, parts);
}

/** @param {Content} content */
export function downloadFigure(content) {
  const { number, parts } = content.part;
  const name = `dcc-experiment${parts > 1 ? `-part-${number}-of-${parts}` : ""}.svg`;
  downloadSvg(name, (palette) => figure(content, PRINT_WIDTH, palette));
}

/**
 * Return a logarithmic scale that holds every confidence interval of these measures.
 * @param {Row[]} rows
 * @param {Measure[]} measures
 */
function logarithmicScale(rows, measures) {
  const bounds = measures.flatMap(({ of }) => rows.map(of).map(({ low, high }) => low || high));
  const floor = bounds.reduce((least, bound) => Math.min(least, bound), 1) / BLOCK_CODE_REACH;
  const exact = measures.flatMap(({ ofBlockCode }) => (ofBlockCode ? rows.map(ofBlockCode) : []));
  return logarithmicRates([...bounds, ...exact.filter((rate) => rate >= floor)]);
}

/**
 * @param {Report} report
 * @param {Content["part"]} part
 */
function caption(report, { number, parts }) {
  const { code, unit, trials, seed, erasures, ticks, dead, lying, budget, done, total } = report;
  const sent =
    done < total ? `Unfinished run: ${done} of ${total} ${unit}s` : `${trials} ${unit}s per point`;
  const sentences = [
    parts > 1 && `Part ${number} of ${parts} of the run`,
    code,
    erasures && `Added erasures: ${erasures}`,
    ticks && `Frames of ${counted(ticks, "tick")}`,
    dead.length && `Dead nodes: ${dead.join(", ")}`,
    lying.length && `Lying nodes: ${lying.join(", ")}`,
    budget && `Budget: ${budget} steps`,
    `${sent}, seed ${seed}`,
    "Bars are 95% Wilson intervals",
  ];
  return `${sentences.filter(Boolean).join(". ")}.`;
}
