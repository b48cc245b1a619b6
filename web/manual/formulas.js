/** Typesets the manual's formulas. The build leaves their TeX in elements of class "formula". */

import katex from "../vendor/katex.js";

const SHORT_FORMULA = 30;

/**
 * Replace the TeX in an element by the typeset formula.
 * @param {HTMLElement} element
 */
export function typesetFormula(element) {
  const tex = element.textContent ?? "";
  const displayMode = element.classList.contains("displayed");
  // Braces keep a short formula from breaking across lines.
  katex.render(!displayMode && tex.length < SHORT_FORMULA ? `{${tex}}` : tex, element, {
    displayMode,
    throwOnError: false,
    strict: "ignore",
    trust: false,
  });
  element.classList.add("math");
}
