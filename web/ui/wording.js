/** Wording that several tabs share: counts with their nouns, and the notes that Python adds. */

import { notice } from "./controls.js";
import { h } from "./dom.js";

const MOST_NOTES = 3;

/**
 * Write a number with its noun, as in "1 node" or "3 nodes".
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * Show Python's notes on input that was skipped or looks doubtful, if there are any.
 * @param {string[]} notes They may quote the user's text, so they are never typeset.
 */
export function notesView(notes) {
  const sentences = notes
    .slice(0, MOST_NOTES)
    .map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`);
  const rest = notes.length > MOST_NOTES && `And ${notes.length - MOST_NOTES} more.`;
  return (
    notes.length > 0 &&
    h("div", { class: "notes small", role: "status" }, notice("warn", null, sentences, rest))
  );
}
