/** The keys and values that the page's state may hold. docs/saved-state.md describes every key. */

import catalogue from "../catalogue.js";

/**
 * The state maps keys to text, and determines all that the page shows. A missing key stands for "".
 * @typedef {Readonly<Record<string, string>>} State
 */

export const TABS = ["workbench", "stream", "encoder", "experiments", "storage", "console"];
export const CODE_KEYS = [
  "family",
  ...new Set(catalogue.families.flatMap(({ parameters }) => parameters.map(({ name }) => name))),
];
export const CHANNEL_KEYS = ["channel", "count", "degree", "erasures", "seed"];
/** These keys list the cells of "Nodes in time" that are painted as wrong and as lost. */
export const CELL_KEYS = ["paint", "lost"];
/** A symbol typed for one node: `y6` is what node 6 returns, `e6` what is added to it. */
export const NODE_KEY = /^[ye](0|[1-9]\d{0,2})$/;

const TEXT_KEYS = new Set([
  ...CODE_KEYS,
  ...CHANNEL_KEYS,
  "message",
  "draw",
  "received",
  "sequence",
]);
/**
 * A setting of one tab, such as `storage.k`. The tab names its keys and checks their values.
 * The console has no keys, so that no link or file can hand it anything to run.
 */
const TAB_KEY = /^(encoder|stream|experiments|storage)\.[a-z][a-z0-9_]{0,39}$/;
const MAX_KEYS = 1000;
const MAX_PAINT_LENGTH = 500_000;
export const MAX_TAB_VALUE_LENGTH = 20_000;

/** @type {Map<string, (value: string) => boolean>} */
const CONSTRAINED = new Map([
  ["tab", oneOf(...TABS)],
  ["family", namedIn(catalogue.families)],
  ["source", oneOf("message", "word", "sequence")],
  ["encoder", namedIn(catalogue.encoders)],
  ["channel", namedIn(catalogue.channels)],
  ["algorithm", namedIn(catalogue.decoders)],
  ["view", oneOf("nodes", "time")],
  ["node", (value) => /^\d{1,3}$/.test(value)],
  ["from", (value) => /^-?\d{1,6}$/.test(value)],
  ["step", (value) => /^\w{1,40}$/.test(value)],
  ...CELL_KEYS.map((key) => /** @type {const} */ ([key, isListOfCells])),
]);

/** A link or a file cannot be opened. The message gives the reason as a sentence for the user. */
export class StateError extends Error {}

/** @param {...string} choices */
function oneOf(...choices) {
  return (/** @type {string} */ value) => choices.includes(value);
}

/** @param {string} value */
function isListOfCells(value) {
  const isCell = (/** @type {string} */ cell) => /^\d{1,3}:-?\d{1,6}$/.test(cell);
  return value.length <= MAX_PAINT_LENGTH && value.split(",").every(isCell);
}

/**
 * Return a test for whether a value names an entry in one of the catalogue's lists.
 * @param {{name: string}[]} entries
 */
function namedIn(entries) {
  return oneOf(...entries.map(({ name }) => name));
}

/** @param {string} key */
export function belongsToWorkbench(key) {
  return key !== "tab" && !key.includes(".");
}

/**
 * @param {State} state
 * @param {(key: string) => boolean} wanted
 * @returns {State}
 */
export function pick(state, wanted) {
  return Object.fromEntries(Object.entries(state).filter(([key]) => wanted(key)));
}

/**
 * @param {State} first
 * @param {State} second
 */
export function sameState(first, second) {
  const keys = Object.keys(first);
  return (
    keys.length === Object.keys(second).length && keys.every((key) => first[key] === second[key])
  );
}

/**
 * @param {unknown} version
 * @param {number} latest
 */
export function checkVersion(version, latest) {
  if (!/^\s*[1-9]\d{0,8}(\.0+)?\s*$/.test(`${version}`))
    throw new StateError("It has no valid version number.");
  if (Number(version) <= latest) return Number(version);
  throw new StateError(
    `It was made by a newer version of this page (format ${version}; this one reads ` +
      `up to ${latest}). Reload the page, or open it where it was made.`,
  );
}

/**
 * Build a state from the untrusted entries of a link or a file, or throw a StateError. Mathematical
 * expressions are not checked here, but by dcc_core.
 * @param {[string, unknown][]} entries
 * @returns {State}
 */
export function checkedState(entries) {
  if (entries.length > MAX_KEYS) throw new StateError(`It has more than ${MAX_KEYS} settings.`);
  /** @type {Map<string, string>} */
  const settings = new Map();
  for (const [name, value] of entries) {
    const key = withCurrentTabName(folded(name));
    if (!(TEXT_KEYS.has(key) || CONSTRAINED.has(key) || NODE_KEY.test(key) || TAB_KEY.test(key))) {
      throw new StateError(`It has an unknown setting, ${quoted(name)}.`);
    }
    if (settings.has(key)) throw new StateError(`It sets ${quoted(key)} twice.`);
    if (typeof value !== "string" && !Number.isSafeInteger(value)) {
      throw new StateError(`Its setting ${quoted(key)} is neither text nor a whole number.`);
    }
    let text = `${value}`;
    // Choices ignore case, except that the keys of a trace's steps, such as `S`, keep theirs.
    if (CONSTRAINED.has(key)) text = key === "step" ? text.trim() : folded(text);
    if (key === "tab") text = withCurrentTabName(text);
    const tooLong = TAB_KEY.test(key) && text.length > MAX_TAB_VALUE_LENGTH;
    if (tooLong || (text && CONSTRAINED.get(key)?.(text) === false)) {
      throw new StateError(`Its setting ${quoted(key)} cannot be ${quoted(`${value}`)}.`);
    }
    settings.set(key, text);
  }
  return Object.fromEntries([...settings].filter(([, text]) => text));
}

/**
 * Rename "convolutional", which is what released links and files call the Encoder tab.
 * @param {string} name A tab's name, or a key that may start with one.
 */
function withCurrentTabName(name) {
  return name.replace(/^convolutional(?=\.|$)/, "encoder");
}

/**
 * Normalise a name or a choice, in which case and outer spaces mean nothing.
 * @param {string} text
 */
export function folded(text) {
  return text.trim().toLowerCase();
}

/** @param {string} text */
function quoted(text) {
  return `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
}
