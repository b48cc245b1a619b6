/** Typesets formulas. The LaTeX comes from dcc_core or the page itself, never from the user. */

import katex from "../vendor/katex.js";
import { h } from "./dom.js";

const CACHE_SIZE = 2000;
const SHORT_FORMULA = 40;

/**
 * The cache of typeset formulas. Most survive an edit, and cloning one is several times cheaper
 * than typesetting it again.
 * @type {Map<string, HTMLElement>}
 */
const typeset = new Map();

/**
 * @param {string} latex
 * @param {{display?: boolean, spoken?: string | null}} [options] `display` sets fractions and
 *   sums at full size. `spoken` is read out in place of MathML, which is costly to lay out.
 */
export function math(latex, { display = false, spoken = null } = {}) {
  const source = display ? `\\displaystyle ${latex}` : latex;
  const output = spoken === null ? "htmlAndMathml" : "html";
  let original = typeset.get(output + source);
  if (!original) {
    original = h("span", { class: "math" });
    katex.render(source, original, { output, throwOnError: false, trust: false, strict: "ignore" });
    if (typeset.size >= CACHE_SIZE) typeset.clear();
    typeset.set(output + source, original);
  }
  const element = /** @type {HTMLElement} */ (original.cloneNode(true));
  if (spoken) {
    element.setAttribute("role", "img");
    element.setAttribute("aria-label", spoken);
  }
  return element;
}

/**
 * Typeset one of the page's own sentences, whose mathematics stands between dollar signs.
 * @param {string} sentence
 * @returns {(string | HTMLElement)[]}
 */
export function prose(sentence) {
  // Braces keep a short formula from breaking across lines.
  const inline = (/** @type {string} */ latex) =>
    math(latex.length < SHORT_FORMULA ? `{${latex}}` : latex);
  const parts = sentence.split(/\$([^$]*)\$([.,:;)]?)/);
  return parts.flatMap((part, index) => {
    if (index % 3 !== 1) return index % 3 ? [] : [part];
    const stop = parts[index + 1];
    if (!stop || part.length >= SHORT_FORMULA) return [inline(part), stop];
    return [h("span", { class: "unbroken" }, inline(part), stop)];
  });
}
