/** Shows one value, as a formula or as part of a word or matrix, with buttons to copy it. */

import { button, scroller } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { term } from "../ui/help.js";
import { math } from "../ui/math.js";
import { copyText } from "../ui/transfer.js";
import { errand, focusKey, redraw } from "./parts.js";

/** @typedef {import("./answers.js").Value} Value */
/** @typedef {import("./answers.js").Table} Table */
/** @typedef {import("./answers.js").State} State */

/**
 * @param {Value} value
 * @param {State} inputs The inputs that the value was computed from.
 * @param {{load?: boolean, display?: boolean}} [options] `load` computes a missing value at
 *   once; `display` sets fractions at full size.
 */
export function valueView(value, inputs, { load = false, display = true } = {}) {
  const element = h("div", { class: "value", dataset: { value: value.name } });
  const status = h("div", { class: "value-status", role: "status" });

  async function showWindow(row = 0, column = 0) {
    const request = { ...inputs, name: value.name, row: `${row}`, column: `${column}` };
    const answer = await errand(status, "value", request);
    if (answer) draw(answer);
  }

  /** @param {Value} shown */
  function draw({ name, title, symbol, help, shape, formula, table }) {
    const named = math(symbol, { display });
    const label = h(
      "span",
      { class: "value-label" },
      help ? focusKey(`${name} help`, term(named, help, title)) : named,
      math("{} = {}", { display }),
    );
    if (!formula && !table) {
      const what = shape ? `Compute this ${shape[0]} × ${shape[1]} matrix` : "Compute";
      const compute = button(what, () => showWindow(), { small: true });
      redraw(
        element,
        h("div", { class: "value-body" }, label, focusKey(`${name} compute`, compute)),
        status,
      );
      return;
    }
    const content = table
      ? tableView(table, title, display)
      : formula && cellView(formula, display);
    const layout = !table ? "flows" : table.word ? "wraps" : "scrolls";
    const body = h("div", { class: `value-body ${layout}` }, label, content);
    const folded = (table?.rows.flat() ?? [formula]).some((cell) => cell?.text === null);
    redraw(
      element,
      focusKey(`${name} scroll`, scroller(title, body)),
      copyButtons(value, inputs, status),
      table && pager(name, table, showWindow),
      folded &&
        h(
          "p",
          { class: "muted small value-note" },
          "Long expressions are cut at ⋯; a copy has them whole.",
        ),
      status,
    );
  }

  draw(value);
  if (load) showWindow();
  return element;
}

/**
 * @param {{name: string, title: string}} value
 * @param {State} inputs
 * @param {HTMLElement} status
 */
export function copyButtons({ name, title }, inputs, status) {
  const buttons = [
    ["text", "text"],
    ["latex", "LaTeX"],
  ].map(([notation, label]) => {
    async function copy() {
      const text = await errand(status, "write", { ...inputs, name, notation });
      if (text !== undefined) await copyText(text, `Copied as ${label}.`);
    }
    const spoken = `Copy as ${label}: ${title}`;
    return focusKey(
      `${name} ${notation}`,
      button(label, copy, { kind: "quiet", small: true, name: spoken }),
    );
  });
  return h("div", { class: "copy" }, h("span", { "aria-hidden": true }, "Copy"), buttons);
}

/**
 * @param {import("./answers.js").Cell} cell
 * @param {boolean} [display]
 */
export function cellView(cell, display = false) {
  return math(cell.latex, { display, spoken: cell.text });
}

/**
 * @param {Table} table
 * @param {string} title
 * @param {boolean} display
 */
function tableView({ rows, labels, size, start, word }, title, display) {
  if (!size[0] || !size[1]) return h("span", { class: "muted" }, "empty");
  /**
   * @param {"td" | "span"} tag
   * @param {import("./answers.js").Cell} cell
   */
  const entry = (tag, cell, strut = "") =>
    h(
      tag,
      { class: cell.marked ? "entry marked" : "entry" },
      cellView({ ...cell, latex: strut + cell.latex }, display),
      cell.marked && h("span", { class: "visually-hidden" }, "(highlighted)"),
    );
  if (word) {
    // A word wraps like text, so that no highlighted symbol is hidden past the edge.
    const tall = display && rows[0].some(({ latex }) => latex.includes("\\frac"));
    const strut = tall ? "\\vphantom{\\frac{z^1}{z^1}}" : "";
    const [open, close] = tall ? ["\\bigg(", "\\bigg)"] : ["(", ")"];
    return rows[0].map((cell, index) => {
      const position = start[1] + index;
      const label = labels?.[index];
      return h(
        "span",
        { class: labels ? "symbol labelled" : "symbol" },
        index === 0 && math(position ? "\\cdots," : open, { spoken: "" }),
        h("span", { dataset: label === undefined ? {} : { label } }, entry("span", cell, strut)),
        math(position === size[1] - 1 ? close : ",", { spoken: "" }),
      );
    });
  }
  const body = rows.map((row) =>
    h(
      "tr",
      null,
      row.map((cell) => entry("td", cell)),
    ),
  );
  const head =
    labels &&
    h(
      "thead",
      null,
      h(
        "tr",
        null,
        labels.map((node) => h("th", { scope: "col" }, node)),
      ),
    );
  return h("table", { class: "matrix", "aria-label": title }, head, h("tbody", null, body));
}

/**
 * Return the buttons that page through a table which is too large to show whole.
 * @param {string} name
 * @param {Table} table
 * @param {(row: number, column: number) => void} showWindow
 */
function pager(name, { start, size, window, word }, showWindow) {
  const axes = ["rows", word ? "symbols" : "columns"].map((noun, axis) => {
    if (size[axis] <= window[axis]) return null;
    const move = (
      /** @type {number} */ direction,
      /** @type {string} */ word,
      /** @type {string} */ arrow,
    ) => {
      const target = start.with(axis, start[axis] + direction * window[axis]);
      const possible = target[axis] >= 0 && target[axis] < size[axis];
      const go = () => possible && showWindow(target[0], target[1]);
      const control = button(arrow, go, { small: true, name: `${word} ${noun}` });
      control.setAttribute("aria-disabled", `${!possible}`);
      return focusKey(`${name} ${word} ${noun}`, control);
    };
    const last = Math.min(start[axis] + window[axis], size[axis]) - 1;
    return h(
      "span",
      { class: "row" },
      move(-1, "Previous", axis ? "←" : "↑"),
      move(1, "Next", axis ? "→" : "↓"),
      `${noun} ${start[axis]}–${last} of ${size[axis]}`,
    );
  });
  return axes.some(Boolean) && h("div", { class: "row muted small value-note" }, axes);
}
