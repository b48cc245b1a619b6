/** The manual's search box. It searches in the browser, so it also works offline. */

import { fill, h } from "../ui/dom.js";
import { typesetFormula } from "./formulas.js";
import { excerpt, findSections, fold, wordsOf } from "./matching.js";

/** @typedef {import("./matching.js").Section} Section */

const MOST_RESULTS = 20;

/** @type {Promise<Section[]> | null} */
let index = null;

/** Fetch the index on first use, and again after a failure. */
function loadIndex() {
  index ??= fetch(new URL("search-index.json", import.meta.url))
    .then((response) => response.json())
    .catch(() => ((index = null), []));
  return index;
}

/**
 * Put the search box and its list of results into `root`.
 * @param {HTMLElement} root
 */
export function mountSearch(root) {
  const input = h("input", {
    type: "search",
    placeholder: "Search the manual",
    "aria-label": "Search the manual",
    "aria-keyshortcuts": "/",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  const status = h("p", { role: "status" });
  const list = h("ol");
  const panel = h("div", { class: "manual-results" }, status, list);
  fill(root, input, panel);

  async function update() {
    const sections = await loadIndex();
    const words = wordsOf(input.value);
    if (!words.length || !root.contains(document.activeElement)) return close();
    const found = findSections(sections, words);
    fill(status, sections.length ? summary(found.length) : "The search index could not be loaded.");
    fill(
      list,
      found.slice(0, MOST_RESULTS).map((section) => result(section, words)),
    );
  }

  function close() {
    fill(status);
    fill(list);
  }

  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  list.addEventListener("click", () => setTimeout(close));
  root.addEventListener("keydown", async (event) => {
    if (event.key === "Escape") {
      input.value = "";
      input.focus();
      close();
    } else if (event.key === "Enter" && event.target === input && !event.isComposing) {
      await update();
      list.querySelector("a")?.click();
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      const stops = [input, ...list.querySelectorAll("a")];
      const current = stops.findIndex((stop) => stop === event.target);
      stops[current + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    }
  });
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      if (target instanceof Node && !root.contains(target)) close();
    });
  }
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
  });
}

/** @param {number} count */
function summary(count) {
  if (!count) return "No section has all of these words.";
  if (count > MOST_RESULTS) return `The best ${MOST_RESULTS} of ${count} sections`;
  return count === 1 ? "1 section" : `${count} sections`;
}

/**
 * @param {Section} section
 * @param {string[]} words
 */
function result(section, words) {
  const page = section.heading === section.page ? "" : `${section.page} › `;
  const parts = excerpt(section.text, words).split(/⟦([^⟧]*)⟧/);
  const text = parts.flatMap((part, at) => (at % 2 ? [formula(part)] : marked(part, words)));
  const title = h("strong", null, page, marked(section.heading, words));
  return h("li", null, h("a", { href: section.url }, title, h("span", null, text)));
}

/** @param {string} tex */
function formula(tex) {
  const element = h("span", { class: "formula" }, tex);
  typesetFormula(element);
  return element;
}

/**
 * Return the pieces of a text, with each of the words, or its plural, inside a `mark` element.
 * @param {string} text
 * @param {string[]} words
 * @returns {(string | HTMLElement)[]}
 */
function marked(text, words) {
  const folded = fold(text);
  const pieces = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const word = at >= start && words.find((each) => folded.startsWith(each, at));
    if (!word) continue;
    const end = at + word.length + +/^s\b/.test(folded.slice(at + word.length));
    pieces.push(text.slice(start, at), h("mark", null, text.slice(at, end)));
    start = end;
  }
  return [...pieces, text.slice(start)];
}
