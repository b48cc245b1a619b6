/** Pieces that the cards of the Encoder tab share. */

import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";

/**
 * @import { Child } from "../ui/dom.js"
 * @import { Distances } from "./answers.js"
 */

export const DEGREE_HELP =
  "The number of cells in a minimal encoder. No encoder of this code has fewer.";
export const FREE_HELP =
  "The fewest non-zero scalars in a non-zero codeword, counted over all nodes and times.";
export const SINGLETON_HELP =
  "The generalised Singleton bound: no code of this length, dimension and degree has a larger " +
  "free distance.";
export const COLUMNS_HELP =
  "$d_j$ is the fewest non-zero scalars, up to time $j$, in a codeword that begins at time 0.";

/**
 * @param {Child} name
 * @param {Child} value
 */
export function fact(name, value) {
  return h("div", null, h("dt", null, name), h("dd", null, value));
}

/** @param {Distances} distances */
export function freeDistance({ lower, upper }) {
  return lower === upper ? `${upper}` : `between ${lower} and ${upper}`;
}

/**
 * List the first `count` column distances. One lower bound stands for those that are not known.
 * @param {Distances} distances
 */
export function columnDistances({ columns, laterColumns, columnBounds }, count = Infinity) {
  const open = columns.length < Math.min(count, columnBounds.length);
  return [...columns.slice(0, count), ...(open ? [`≥\u00a0${laterColumns}`] : [])].join(", ");
}

/** @param {() => void} search */
export function searchLonger(search) {
  const help = "Give the search several times as many steps, to narrow the bounds.";
  return button("Search longer", search, { small: true, help });
}
