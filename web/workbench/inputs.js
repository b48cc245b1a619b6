/** Which part of the state each stage of the flow depends on. */

import {
  belongsToWorkbench,
  CELL_KEYS,
  CHANNEL_KEYS,
  CODE_KEYS,
  NODE_KEY,
  pick,
  sameState,
} from "../state/schema.js";

/** @typedef {import("../state/schema.js").State} State */

/**
 * @param {State} state
 * @param {readonly string[]} keys
 */
const only = (state, keys) => pick(state, (key) => keys.includes(key));

/** @param {State} state */
export const isPasted = (state) => (state.source ?? "message") !== "message";

/** @param {string} key */
export const isNodeEdit = (key) => CELL_KEYS.includes(key) || NODE_KEY.test(key);

/** @param {State} state */
export const codeInputs = (state) => only(state, CODE_KEYS);

/** @param {State} state */
export const encoderInputs = (state) => only(state, [...CODE_KEYS, "encoder"]);

/** @param {State} state */
export function messageInputs(state) {
  const pastedIn = state.source === "sequence" ? "sequence" : "received";
  const own = isPasted(state) ? ["source", pastedIn] : ["message", "draw"];
  return only(state, [...CODE_KEYS, ...own, "encoder"]);
}

/** @param {State} state */
export function wordInputs(state) {
  if (isPasted(state)) return messageInputs(state);
  return { ...messageInputs(state), ...only(state, CHANNEL_KEYS), ...pick(state, isNodeEdit) };
}

/** @param {State} state */
export const decoderInputs = (state) => ({
  ...wordInputs(state),
  algorithm: state.algorithm ?? "auto",
});

/**
 * Whether the code, the message and the damage are exactly those of one of the examples.
 * @param {State} state
 * @param {import("./answers.js").Preset[]} presets
 */
export const isExample = (state, presets) =>
  presets.some((preset) => sameState(wordInputs(preset.state), wordInputs(state)));

/**
 * The changes that put an example in the place of the Workbench's work.
 * @param {State} state
 * @param {State} example
 */
export const exampleChanges = (state, example) => ({
  ...without(state, belongsToWorkbench),
  ...example,
});

/**
 * The cells, as "node:power", that one of `CELL_KEYS` lists.
 * @param {State} state
 * @param {string} key
 */
export const cellsOf = (state, key) => state[key]?.split(",") ?? [];

/** @param {string} cell as "node:power" */
const nodeOfCell = (cell) => Number(cell.split(":")[0]);

/**
 * The node of each cell that is painted, whether as wrong or as lost.
 * @param {State} state
 */
export const paintedNodes = (state) =>
  CELL_KEYS.flatMap((key) => cellsOf(state, key)).map(nodeOfCell);

/**
 * The changes that remove all the paint from some nodes.
 * @param {State} state
 * @param {(node: number) => boolean} unwanted
 * @returns {State}
 */
export function withoutPaint(state, unwanted) {
  const kept = (/** @type {string} */ key) =>
    cellsOf(state, key).filter((cell) => !unwanted(nodeOfCell(cell)));
  return Object.fromEntries(CELL_KEYS.map((key) => [key, kept(key).join(",")]));
}

/**
 * The changes that give one node a symbol or an error, in place of all its other damage.
 * @param {State} state
 * @param {number} node
 * @param {"y" | "e"} letter `y` for the symbol that the node returns, `e` for its error
 * @param {string} text
 * @returns {State}
 */
export function nodeChanges(state, node, letter, text) {
  const other = letter === "y" ? "e" : "y";
  return {
    [letter + node]: text,
    [other + node]: "",
    ...withoutPaint(state, (each) => each === node),
  };
}

/** @param {State} state */
export const undamaged = (state) =>
  without(state, (key) => isNodeEdit(key) || CHANNEL_KEYS.includes(key));

/**
 * The changes that remove some keys from a state.
 * @param {State} state
 * @param {(key: string) => boolean} unwanted
 * @returns {State}
 */
export function without(state, unwanted) {
  return Object.fromEntries(
    Object.keys(state)
      .filter(unwanted)
      .map((key) => [key, ""]),
  );
}
