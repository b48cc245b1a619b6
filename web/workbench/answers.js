/** The shapes of what dcc_core/bridge/workbench/commands.py answers. */

/** @typedef {import("../state/schema.js").State} State */

/**
 * @typedef {object} Cell
 * @property {string} latex
 * @property {string | null} text null when the value is too long and was folded
 * @property {boolean} [marked]
 * @property {boolean} [tight] needs smaller type to fit on a node
 */

/**
 * A window on a word or a matrix. Pairs are [rows, columns].
 * @typedef {object} Table
 * @property {Cell[][]} rows
 * @property {number[] | null} labels the node that each column belongs to
 * @property {[number, number]} start
 * @property {[number, number]} size
 * @property {[number, number]} window
 * @property {boolean} word
 */

/**
 * A named value. With neither `formula` nor `table` it is yet to be computed.
 * @typedef {object} Value
 * @property {string} name
 * @property {string} title
 * @property {string} symbol
 * @property {string} help
 * @property {[number, number] | null} shape
 * @property {Cell} [formula]
 * @property {Table} [table]
 */

/**
 * @typedef {object} Code
 * @property {number} q
 * @property {number} n
 * @property {number} k
 * @property {{d: number, tau: number, corrects: boolean} | null} design null unless the code
 *   is a Reed-Solomon code
 * @property {number | null} distance null if it takes a long search
 * @property {{noun: string, symbol: string} | null} twist null for a code that is given by a matrix
 * @property {string[]} decoders the names of those that apply to it
 * @property {string[]} notes
 * @property {string} definition
 * @property {Value[]} facts
 * @property {Value} generator
 * @property {Value | null} witness
 * @property {Value[]} more
 */

/**
 * @typedef {object} ChannelNode
 * @property {"sent" | "corrupted" | "erased"} state
 * @property {Cell | null} received null when the row is too long to show values
 * @property {Cell | null} [sent] absent for a pasted word, like `editor`
 * @property {Record<"c" | "y" | "e", Cell>} [editor]
 */

/** @typedef {{warning: string | null, quicker: string | null}} Forecast of the first encoding */
/** @typedef {{steps: boolean, comparison: boolean}} Unasked the work that is light enough */
/** @typedef {{unasked: () => Unasked, rerun: () => void}} Pacing */
/** @typedef {{nodes: ChannelNode[], unasked: Unasked, notes: string[], losing: string}} Transmission */

/**
 * @typedef {object} TimeWindow
 * @property {number} start
 * @property {number} rows
 * @property {({coefficients: (string | null)[], wrong: boolean[]} | null)[]} columns An erased
 *   node is null, and so is a lost scalar.
 * @property {boolean} endless
 */

/**
 * @typedef {object} Capacity Only `detail` is there if the meter cannot be drawn.
 * @property {string} detail
 * @property {string} [label]
 * @property {number} [used]
 * @property {number} [available]
 * @property {string} [help]
 */

/** @typedef {"clean" | "corrected" | "decoded" | "miscorrected" | "refused"} Outcome */

/**
 * @typedef {object} Decoding
 * @property {{kind: Outcome, title: string, text: string}} verdict
 * @property {Capacity} capacity
 * @property {{text: string, relations: string[],
 *   remedies: {algorithm: string, sure: boolean}[]} | null} diagnosis
 * @property {{nodes: {state: import("./nodes.js").NodeState, face: Cell | null}[],
 *   located: string, message: Value, error: Value} | null} result
 */

/** @typedef {{kind: Outcome, positions: number[]}} Comparison */
/** @typedef {{key: string, formula: string, why: string, value: Value}} Step */

/**
 * @typedef {object} Explanation
 * @property {Step[]} steps
 * @property {string} algorithm
 * @property {string} tracedAs the decoder whose steps these are
 * @property {{symbol: string, name: string, help: string}[]} notation
 * @property {string | null} failure
 * @property {number} n
 * @property {number[]} erasures
 * @property {number[]} positions
 */

/** @typedef {{checks: {name: string, passed: boolean, detail: string}[], decoded: boolean}} Checks */
/** @typedef {{group: string, title: string, note: string, state: State}} Preset */
/** @typedef {{presets: Preset[], answers: Record<string, unknown>}} FirstScreen */

export {};
