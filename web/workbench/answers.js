/** The types of the answers that dcc_core/bridge/workbench/commands.py sends to the page. */

/** @typedef {import("../state/schema.js").State} State */

/**
 * @typedef {object} Cell
 * @property {string} latex
 * @property {string | null} text It is null if the value is so long that `latex` abridges it.
 * @property {boolean} [marked]
 * @property {boolean} [tight] Whether it needs smaller type to fit on a node.
 */

/**
 * The visible part of a word or a matrix. Each pair of numbers is [rows, columns].
 * @typedef {object} Table
 * @property {Cell[][]} rows
 * @property {number[] | null} labels The node that each column belongs to.
 * @property {[number, number]} start
 * @property {[number, number]} size
 * @property {[number, number]} window
 * @property {boolean} word
 */

/**
 * A named value. If it has neither a `formula` nor a `table`, it has not been computed yet.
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
 * @property {{d: number, tau: number, corrects: boolean} | null} design The designed distance and
 *   capacity of a Reed-Solomon code. It is null for any other code.
 * @property {number | null} distance It is null if finding it would take a long search.
 * @property {{noun: string, symbol: string} | null} twist The derivation or automorphism. It is
 *   null for a code that is given by a matrix.
 * @property {string[]} decoders The names of the decoders that apply to the code.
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
 * @property {Cell | null} received It is null if there are too many nodes to show their values.
 * @property {Cell | null} [sent] This and `editor` are absent if the received word was pasted.
 * @property {Record<"c" | "y" | "e", Cell>} [editor]
 */

/**
 * A warning if the first encoding will be slow, and the name of a quicker encoder.
 * @typedef {{warning: string | null, quicker: string | null}} Forecast
 */
/**
 * Which work is light enough to start without the user asking for it.
 * @typedef {{steps: boolean, comparison: boolean}} Unasked
 */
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
 * @typedef {object} Capacity The capacity meter. If it cannot be drawn, only `detail` is given.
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
 * @property {string} tracedAs The decoder whose steps are shown, which may not be `algorithm`.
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
