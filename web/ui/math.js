/** Typesetting. The LaTeX comes from dcc_core or from the page itself, never from the user. */

import katex from "../vendor/katex.js";
import { h } from "./dom.js";

const CACHE_SIZE = 2000;

/**
 * Most symbols survive an edit, and cloning is several times cheaper than typesetting.
 * @type {Map<string, HTMLElement>}
 */
const typeset = new Map();

/**
 * @param {string} latex
 * @param {{display?: boolean}} [options] `display` sets fractions and sums at full size.
 */
export function math(latex, { display = false } = {}) {
  const source = display ? `\\displaystyle ${latex}` : latex;
  let element = typeset.get(source);
  if (!element) {
    element = h("span", { class: "math" });
    katex.render(source, element, { throwOnError: false, trust: false, strict: "ignore" });
    if (typeset.size >= CACHE_SIZE) typeset.clear();
    typeset.set(source, element);
  }
  return /** @type {HTMLElement} */ (element.cloneNode(true));
}

/**
 * A sentence of the page's own, with its mathematics between dollar signs.
 * @param {string} sentence
 */
export function prose(sentence) {
  // Braces keep a short formula from breaking across lines.
  const inline = (/** @type {string} */ latex) => math(latex.length < 40 ? `{${latex}}` : latex);
  return sentence.split("$").map((part, index) => (index % 2 ? inline(part) : part));
}
