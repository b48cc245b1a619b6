/** The settings of a run, as the link stores them, and the ready-made runs. */

import { CODE_KEYS, pick } from "../state/schema.js";

const RUN_KEYS = [
  ...CODE_KEYS,
  "channels",
  "algorithms",
  "counts",
  "degrees",
  "erasures",
  "trials",
  "seed",
  "budget",
  // `sends` is "" for words and "frames" for frames. The keys after it apply only to frames.
  "sends",
  "probabilities",
  "losses",
  "ticks",
  "dead",
  "lying",
];
// These change only how the same numbers are drawn.
const PLOT_KEYS = ["axis", "scale"];

/** @param {string} key */
const isOfCode = (key) => CODE_KEYS.includes(key);

/**
 * Each setting is text as it was typed, and "" stands for its default.
 * @typedef {Record<string, string>} Settings
 */

/** @type {{title: string, why: string, settings: Settings}[]} */
export const PRESETS = [
  {
    title: "How rare is Algorithm 1’s failure?",
    why:
      "Algorithm 1 fails when the error values are linearly dependent over the constants. Two " +
      "constant errors always are, and each further degree makes it about q times rarer. " +
      "Algorithm 2 corrects them all.",
    settings: complete({
      q: "7",
      d: "5",
      channels: "random",
      algorithms: "pgz,pgz-full",
      counts: "2",
      degrees: "0-4",
      trials: "500",
      axis: "degree",
      scale: "log",
    }),
  },
  {
    title: "Scattered errors, against a block code",
    why:
      "Each scalar of a stream is wrong with some probability. A block code with the same q, n " +
      "and k loses the frame as soon as one tick has 3 errors. The sequential decoder draws on " +
      "the ticks around it, and loses far fewer. The window decoder, which you can add, suits failing nodes instead.",
    settings: complete({
      q: "7",
      d: "5",
      delta: "z",
      sends: "frames",
      channels: "random",
      algorithms: "sequential",
      probabilities: "0%, 2%, 4%, 6%, 8%, 10%, 12%",
      ticks: "100",
      trials: "40",
    }),
  },
  {
    title: "Past the capacity",
    why:
      "With more than τ errors no decoder can promise the word that was sent. Mostly it refuses. " +
      "In a very small code, errors of low degree can also bring the word close to another " +
      "codeword, which the decoder then returns.",
    settings: complete({
      q: "3",
      d: "3",
      channels: "random",
      algorithms: "pgz,pgz-full,rank",
      counts: "0-3",
      degrees: "1,4",
      trials: "200",
    }),
  },
  {
    title: "Correcting d − 2 errors",
    why:
      "Algorithm 2 stops at half the distance, here 2 errors. The nearest decoder goes on to " +
      "d − 2 = 4, and refuses the few words that lie as near to another codeword. The price is " +
      "detection: with more errors still, it sometimes returns a wrong codeword.",
    settings: complete({
      q: "7",
      d: "6",
      channels: "random",
      algorithms: "pgz-full,nearest",
      counts: "0-6",
      degrees: "1",
      trials: "300",
      scale: "log",
    }),
  },
  {
    title: "Bursts on every node",
    why:
      "A burst makes every symbol wrong, far more than τ of them. Its rank is at most its " +
      "length, though, so the rank decoder corrects every burst of up to τ powers of z.",
    settings: complete({
      q: "7",
      d: "5",
      channels: "burst",
      algorithms: "pgz-full,rank",
      counts: "0-4",
      degrees: "2",
      trials: "50",
    }),
  },
];

/**
 * @param {Record<string, string>} some
 * @returns {Settings}
 */
function complete(some) {
  return Object.fromEntries([...RUN_KEYS, ...PLOT_KEYS].map((key) => [key, some[key] ?? ""]));
}

/**
 * Return the settings that a state describes. A state without any gives the first ready-made run. A
 * state with only a code, as the Encoder tab leaves when an α is adopted, gives that run on that
 * code.
 * @param {Record<string, string>} state
 */
export function fromState(state) {
  const { settings } = PRESETS[0];
  const keys = Object.keys(state);
  if (keys.some((key) => !isOfCode(key))) return complete(state);
  return keys.length ? { ...settings, ...pick(complete(state), isOfCode) } : settings;
}

/**
 * Whether two settings give the same numbers.
 * @param {Settings} one
 * @param {Settings} other
 */
export function sameRun(one, other) {
  return RUN_KEYS.every((key) => one[key] === other[key]);
}

/**
 * Return the changes that switch between words and frames, with defaults that are ready to run.
 * @param {Settings} settings
 * @param {string} sends
 * @param {import("./answers.js").Offers | null} offers
 * @returns {Settings}
 */
export function switchedTo(settings, sends, offers) {
  const algorithms = (sends ? offers?.forFrames : offers?.forWords)?.join() ?? settings.algorithms;
  if (!sends) return { sends, algorithms, channels: settings.channels || "random" };
  const hasDamage = settings.probabilities || settings.losses;
  return { sends, algorithms, probabilities: hasDamage ? settings.probabilities : "2%, 4%, 6%" };
}
