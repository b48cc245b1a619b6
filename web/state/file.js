/** Writes the page's state as a JSON file, and reads it back. */

import { checkedState, checkVersion, folded, StateError } from "./schema.js";

const FORMAT = "dcc-workspace";
const VERSION = 1;
const WORD_KEYS = ["message", "received", "elements"];
/** This fits a message and a word of the greatest length that dcc_core reads, even in UTF-16. */
const MAX_FILE_MEGABYTES = 10;

/** @param {import("./schema.js").State} state */
export function writeFile(state) {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, state }, null, 2)}\n`;
}

/** @param {Blob} file */
export async function readFile(file) {
  if (file.size > MAX_FILE_MEGABYTES * 2 ** 20) {
    throw new StateError(`It is larger than ${MAX_FILE_MEGABYTES} MB.`);
  }
  const saved = parsed(decoded(new Uint8Array(await file.arrayBuffer())));
  if (typeof saved?.format !== "string" || folded(saved.format) !== FORMAT)
    throw new StateError("It was not saved by this page.");
  checkVersion(typeof saved.version === "object" ? null : saved.version, VERSION);
  if (typeof saved.state !== "object" || !saved.state || Array.isArray(saved.state)) {
    throw new StateError("It holds no settings.");
  }
  return checkedState(Object.entries(saved.state).map(([key, value]) => [key, flat(key, value)]));
}

/**
 * Turn a value into text where another program may have written it otherwise: a word as a list, or
 * a default as null.
 * @param {string} key
 * @param {unknown} value
 */
function flat(key, value) {
  if (!Array.isArray(value) || !WORD_KEYS.includes(folded(key))) return value ?? "";
  const symbols = value.map((symbol) => symbol ?? "?");
  // A symbol that holds a separator is refused, because it would silently be read as two symbols.
  const isSymbol = (/** @type {unknown} */ symbol) =>
    typeof symbol === "string" ? !/[,;\n]/.test(symbol) : Number.isSafeInteger(symbol);
  return symbols.every(isSymbol) ? `(${symbols.join(", ")})` : value;
}

/**
 * Decode UTF-8 or UTF-16. JSON starts with an ASCII character, so a zero byte reveals UTF-16 even
 * without a byte-order mark.
 * @param {Uint8Array} bytes
 */
function decoded(bytes) {
  const [first, second] = bytes;
  let encoding = "utf-8";
  if (first === 0xff || second === 0) encoding = "utf-16le";
  if (first === 0xfe || first === 0) encoding = "utf-16be";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new StateError("It is not text in UTF-8 or UTF-16. Save it again as UTF-8.");
  }
}

/** @param {string} text */
function parsed(text) {
  if (!text.trim()) throw new StateError("It is empty.");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new StateError(`It is not valid JSON: ${/** @type {Error} */ (error).message}.`);
  }
}
