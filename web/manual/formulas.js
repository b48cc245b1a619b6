/** Typesets the manual's formulas. The build leaves their TeX in elements of class "formula". */

import katex from "../vendor/katex.js";

/**
 * Replace the TeX in an element by the typeset formula.
 * @param {HTMLElement} element
 */
export function typesetFormula(element) {
  katex.render(element.textContent ?? "", element, {
    displayMode: element.classList.contains("displayed"),
    throwOnError: false,
    strict: "ignore",
    trust: false,
  });
  element.classList.add("math");
}
