/** Starts a page of the manual. Without scripts, it still shows its text and the formulas' TeX. */

import { byId } from "../ui/dom.js";
import { typesetFormula } from "./formulas.js";
import { mountSearch } from "./search.js";

for (const formula of document.querySelectorAll(".formula")) {
  typesetFormula(/** @type {HTMLElement} */ (formula));
}
mountSearch(byId("manual-search"));
