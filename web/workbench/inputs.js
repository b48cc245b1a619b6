/** Selects the part of the state that each computation depends on, and builds common changes. */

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

/**
 * Whether the user gave a received word or sequence, in place of a message to send.
 * @param {State} state
 */
export const isPasted = (state) => (state.source ?? "message") !== "message";

/**
 * Whether a key holds damage that was made by hand, by typing or by painting.
 * @param {string} key
 */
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
 * Return the changes that replace the Workbench's work by an example.
 * @param {State} state
 * @param {State} example
 */
export const exampleChanges = (state, example) => ({
  ...without(state, belongsToWorkbench),
  ...example,
});

/**
 * Return the cells, each as "node:power", that the state lists under one of `CELL_KEYS`.
 * @param {State} state
 * @param {string} key
 */
export const cellsOf = (state, key) => state[key]?.split(",") ?? [];

/** @param {string} cell A cell, written as "node:power". */
const nodeOfCell = (cell) => Number(cell.split(":")[0]);

/**
 * Return the node of each cell that is painted as wrong or as lost.
 * @param {State} state
 */
export const paintedNodes = (state) =>
  CELL_KEYS.flatMap((key) => cellsOf(state, key)).map(nodeOfCell);

/**
 * Return the changes that remove every painted error and loss from some nodes.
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
 * Return the changes that give one node a symbol or an error, and remove its other edits.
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

/**
 * Return the changes that remove all damage.
 * @param {State} state
 */
export const undamaged = (state) =>
  without(state, (key) => isNodeEdit(key) || CHANNEL_KEYS.includes(key));

/**
 * Return the changes that remove some keys from a state.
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
