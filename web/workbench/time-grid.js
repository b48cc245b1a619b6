/** The grid "Nodes in time". It shows each received scalar, and lets the user paint damage. */

import { button, segmented } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { math, prose } from "../ui/math.js";
import { cellsOf, isPasted, wordInputs } from "./inputs.js";
import { awaited, focusKey, redraw } from "./parts.js";
import { copyButtons } from "./value.js";

/** @typedef {import("./answers.js").State} State */
/** @typedef {import("./answers.js").TimeWindow} TimeWindow */

const FIRST_CELL = { row: 0, column: 1 };
const EXPLANATION =
  "Each column is what one node returns over time: row $z^t$ holds the scalar at tick $t$, its coefficient of $z^t$.";
const HOW_TO_PAINT =
  " Click or drag to paint, or use the arrow keys and Space. A row's heading paints the whole row: a burst.";

/**
 * @param {import("../state/store.js").Store} store
 * @returns {import("./parts.js").Section}
 */
export function timeGrid(store) {
  const region = awaited();
  /** The one cell that the Tab key stops at. */
  let cursor = FIRST_CELL;
  /** @type {{marked: boolean, cells: Set<HTMLElement>} | null} */
  let stroke = null;

  let paintsLosses = false;
  const brush = segmented({
    label: "Paint",
    options: [
      ["errors", "Paint errors", "A wrong scalar arrives in place of the right one."],
      [
        "losses",
        "Paint losses",
        "The scalar does not arrive. A decoder in time misses only that scalar, but to the others its whole node is erased.",
      ],
    ],
    value: "errors",
    onchange: (value) => (paintsLosses = value === "losses"),
  });

  const explanation = h("p", { class: "muted small" });
  const heading = h("div", { class: "time-heading" }, explanation, brush.element);
  const element = h("div", { class: "stack" }, heading, region);

  /** Whether painting this cell would remove damage. Either brush restores a lost scalar. */
  const isMarked = (/** @type {HTMLElement} */ cell) =>
    isLost(cell) || (!paintsLosses && isWrong(cell));

  /** @param {Iterable<HTMLElement>} cells */
  function flip(cells) {
    const [painted, lost] = ["paint", "lost"].map((key) => new Set(cellsOf(store.state, key)));
    for (const cell of cells) {
      const key = cell.dataset.cell ?? "";
      const list = paintsLosses || isLost(cell) ? lost : painted;
      if (!list.delete(key)) list.add(key);
      if (list === lost) cell.classList.toggle("lost");
      else cell.setAttribute("aria-selected", `${!isWrong(cell)}`);
    }
    store.update({ paint: [...painted].join(","), lost: [...lost].join(",") });
  }

  /** @param {HTMLElement} cell The cell of one scalar, or a heading, which paints its whole row. */
  function paint(cell) {
    if (cell.dataset.cell) return flip([cell]);
    const row = [...(cell.parentElement?.querySelectorAll("td") ?? [])].filter(
      (each) => each.dataset.cell,
    );
    if (cell.tagName === "TH")
      flip(row.every(isMarked) ? row : row.filter((each) => !isMarked(each)));
  }

  /** @param {PointerEvent} event */
  function extendStroke(event) {
    const cell = cellAt(event);
    if (!stroke || !cell?.dataset.cell || isMarked(cell) !== stroke.marked) return;
    stroke.cells.add(cell);
    cell.classList.add("wet");
  }

  /** @param {PointerEvent} event */
  function endStroke(event) {
    const cells = stroke?.cells ?? new Set();
    stroke = null;
    for (const cell of cells) cell.classList.remove("wet");
    if (event.type === "pointerup" && cells.size) flip(cells);
  }
  window.addEventListener("pointerup", endStroke);
  window.addEventListener("pointercancel", endStroke);

  /** @param {HTMLTableElement} table */
  function makePaintable(table) {
    table.addEventListener("pointerdown", (event) => {
      const cell = cellAt(event);
      if (event.button !== 0 || !cell?.dataset.cell) return;
      stroke = { marked: isMarked(cell), cells: new Set() };
      extendStroke(event);
    });
    table.addEventListener("pointermove", extendStroke);
    table.addEventListener("click", (event) => {
      const cell = cellAt(event);
      if (cell?.tagName === "TH") paint(cell);
    });
    table.addEventListener("keydown", (event) => {
      const cell = cellAt(event);
      if (!cell || (event.key !== " " && event.key !== "Enter")) return;
      event.preventDefault();
      paint(cell);
    });
  }

  /** @param {HTMLTableElement} table */
  function makeNavigable(table) {
    const rows = table.tBodies[0].rows;
    const at = (/** @type {typeof cursor} */ { row, column }) => rows[row]?.cells[column];
    if (!at(cursor)) cursor = FIRST_CELL;
    at(cursor).tabIndex = 0;
    table.addEventListener("focusin", (event) => {
      const cell = cellAt(event);
      if (!cell) return;
      at(cursor).tabIndex = -1;
      const row = /** @type {HTMLTableRowElement} */ (cell.parentElement).sectionRowIndex;
      cursor = { row, column: cell.cellIndex };
      cell.tabIndex = 0;
    });
    table.addEventListener("keydown", (event) => {
      const { row, column } = cursor;
      const move = {
        ArrowLeft: { column: column - 1 },
        ArrowRight: { column: column + 1 },
        ArrowUp: { row: row - 1 },
        ArrowDown: { row: row + 1 },
        Home: { column: 0 },
        End: { column: rows[0].cells.length - 1 },
      }[event.key];
      if (!move || event.altKey || event.metaKey) return;
      event.preventDefault();
      at({ row, column, ...move })?.focus();
    });
  }

  /**
   * @param {TimeWindow} time
   * @param {State} inputs
   */
  function render(time, inputs) {
    const paintable = !isPasted(inputs);
    fill(explanation, prose(EXPLANATION + (paintable ? HOW_TO_PAINT : "")));
    const table = gridTable(time, paintable);
    makeNavigable(table);
    if (paintable) makePaintable(table);
    const shift = (/** @type {string} */ label, /** @type {number} */ direction) => {
      const from = `${time.start + (direction * time.rows) / 2}`;
      return focusKey(
        label,
        button(label, () => store.update({ from }, "replace"), { small: true }),
      );
    };
    const scrolled = region.querySelector(".scroller")?.scrollLeft ?? 0;
    const status = h("div", { class: "value-status", role: "status" });
    const box = h("div", { class: "scroller" }, table);
    redraw(
      region,
      box,
      h(
        "div",
        { class: "row muted small" },
        shift("Earlier", -1),
        shift("Later", 1),
        time.endless
          ? "Some symbols are not polynomials, so their series never end."
          : copyButtons({ name: "sequence", title: "Sequence in time" }, inputs, status),
        status,
      ),
    );
    box.scrollLeft = scrolled;
  }

  return {
    element,
    sync(state) {
      element.hidden = state.view !== "time";
      brush.element.hidden = isPasted(state);
    },
    queries: [
      {
        name: "time",
        inputs: (state) => ({ ...wordInputs(state), from: state.from ?? "" }),
        wanted: (state) => state.view === "time",
        skip() {
          cursor = FIRST_CELL;
          redraw(region);
        },
        regions: [region],
        render,
      },
    ],
  };
}

/** @param {HTMLElement} cell */
function isWrong(cell) {
  return cell.getAttribute("aria-selected") === "true";
}

/** @param {HTMLElement} cell */
function isLost(cell) {
  return cell.classList.contains("lost");
}

/**
 * @param {Event} event
 * @returns {HTMLTableCellElement | null}
 */
function cellAt({ target }) {
  return target instanceof Element ? target.closest("tbody :is(td, th)") : null;
}

/**
 * @param {TimeWindow} time
 * @param {boolean} paintable
 */
function gridTable({ start, rows, columns }, paintable) {
  const body = Array.from({ length: rows }, (_, row) => {
    const power = start + row;
    const cells = columns.map((column, node) => {
      if (!column) return h("td", { class: "lost", tabindex: -1 }, "?");
      const coefficient = column.coefficients[row];
      const props = {
        class: coefficient === null ? "lost" : coefficient === "0" && "zero",
        tabindex: -1,
        "aria-selected": paintable && `${column.wrong[row]}`,
        dataset: { cell: `${node}:${power}` },
      };
      return h("td", props, coefficient?.replaceAll("*", "") ?? "?");
    });
    const heading = h(
      "th",
      { scope: "row", tabindex: -1 },
      math(`z^{${power}}`, { spoken: "" }),
      h("span", { class: "visually-hidden" }, `z^${power}`),
    );
    return h(
      "tr",
      null,
      [heading, ...cells].map((cell, column) => focusKey(`cell ${row} ${column}`, cell)),
    );
  });
  const nodes = columns.map((_, node) => h("th", { scope: "col" }, node));
  return h(
    "table",
    {
      class: paintable ? "time-grid paintable" : "time-grid",
      role: "grid",
      "aria-label": "Received scalars by power of z and node; selected ones are wrong",
      "aria-multiselectable": paintable && "true",
    },
    h("thead", null, h("tr", null, h("th", { scope: "col" }, "node"), nodes)),
    h("tbody", null, body),
  );
}
