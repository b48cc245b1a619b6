/** The results of a run: figure, table and exports. */

import { button, fold, notice, segmented, selectField } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { followWidth, SCREEN } from "../ui/plot.js";
import { download } from "../ui/transfer.js";
import { downloadFigure, figure } from "./figure.js";
import { groupRows } from "./groups.js";
import { table } from "./table.js";

/**
 * @import { Report } from "./answers.js"
 * @import { Settings } from "./settings.js"
 */

// A sweep can have hundreds of groups; drawing them all would freeze the page.
const GROUPS_PER_FIGURE = 4;
const GROUPS_PER_FILE = 64;

/** @param {(changes: Settings) => void} onChange */
export function resultsView(onChange) {
  /** @type {{report: Report, settings: Settings} | null} */
  let shown = null;
  /** @type {import("./figure.js").Content | null} */
  let content = null;

  const axis = segmented({
    label: "Horizontal axis",
    options: [
      ["", "By error count", "One row of plots for each error degree."],
      ["degree", "By error degree", "One row of plots for each error count."],
    ],
    onchange: (value) => onChange({ axis: value }),
  });
  const scale = segmented({
    label: "Vertical scale",
    options: [
      ["", "Linear", "Equal steps in the share of words."],
      ["log", "Logarithmic", "Shows rare outcomes; a share of zero lies below a break."],
    ],
    onchange: (value) => onChange({ scale: value }),
  });
  const part = selectField({
    label: "Part of the run",
    help: "A wide run is drawn a few rows of plots at a time.",
    options: [],
    onchange: draw,
  });
  const outdated = notice(
    "warn",
    "These results are for earlier settings.",
    "Run again to update.",
  );
  const plot = h("div", { class: "experiment-figure" });
  const tables = h("div", { class: "stack" });
  const numbers = fold("The numbers, with 95% intervals", tables);
  numbers.addEventListener("toggle", draw);

  const saveCsv = () => shown && download("dcc-experiment.csv", shown.report.csv, "text/csv");
  const saveSvg = () => content && downloadFigure(content);
  const svgButton = button("Download SVG", saveSvg, { small: true });
  const element = h(
    "div",
    { class: "stack experiment-results", hidden: true },
    outdated,
    h(
      "div",
      { class: "row experiment-tools" },
      h("div", { class: "row" }, axis.element, scale.element),
      h("div", { class: "row" }, button("Download CSV", saveCsv, { small: true }), svgButton),
    ),
    part.element,
    plot,
    h(
      "p",
      { class: "muted small" },
      "Corrected: the decoder returned the codeword that was sent. Refused: it reported a " +
        "failure. Miscorrected: it returned another codeword, and cannot know that it did. " +
        "τ is the most errors that are within half the distance.",
    ),
    numbers,
  );

  const width = followWidth(plot, draw);

  /** @param {string[]} titles */
  function offerParts(titles) {
    const firsts = titles.filter((_, index) => index % GROUPS_PER_FIGURE === 0);
    const labels = firsts.map((title, index) => `${index + 1} of ${firsts.length}: ${title}, …`);
    part.element.hidden = labels.length < 2;
    // Replacing the options at every report of a run would close the open list.
    if (labels.join() === [...part.input.options].map((option) => option.text).join()) return;
    const chosen = part.input.selectedIndex;
    fill(
      part.input,
      labels.map((label, value) => h("option", { value }, label)),
    );
    // A run gains parts during its first round, which must not take the reader back to part 1.
    if (0 < chosen && chosen < labels.length) part.input.selectedIndex = chosen;
  }

  function draw() {
    if (!shown) return;
    const { report, settings } = shown;
    // There is a choice only if both settings vary.
    const chosen = report.varying.length > 1 ? settings.axis : report.varying[0];
    /** @type {import("./groups.js").Axis} */
    const along = chosen === "degree" ? "degree" : "count";
    axis.element.hidden = report.varying.length < 2;
    const logarithmic = settings.scale === "log";
    axis.setValue(along === "degree" ? "degree" : "");
    scale.setValue(logarithmic ? "log" : "");

    const all = groupRows(report.rows, along);
    offerParts(all.map((group) => group.title));
    const first = Number(part.input.value) * GROUPS_PER_FIGURE;
    const groups = all.slice(first, first + GROUPS_PER_FIGURE);
    const parts = part.input.options.length;
    const number = Number(part.input.value) + 1;
    const drawn = { report, groups, axis: along, logarithmic, part: { number, parts } };
    const isSavedWhole = all.length <= GROUPS_PER_FILE;
    content = isSavedWhole ? { ...drawn, groups: all, part: { number: 1, parts: 1 } } : drawn;
    fill(svgButton, isSavedWhole ? "Download SVG" : `Download SVG of part ${number}`);
    fill(plot, figure(drawn, width(), SCREEN));
    fill(tables, numbers.open && groups.map((group) => table(group, along)));
  }

  const empty = h(
    "p",
    { class: "experiment-empty muted" },
    "Press Run. The plot appears here and sharpens as the words come in.",
  );

  return {
    element: h("div", null, empty, element),
    /**
     * @param {Report | null} report
     * @param {Settings} settings
     * @param {boolean} isCurrent whether the report is for these settings
     */
    show(report, settings, isCurrent) {
      shown = report?.rows.length ? { report, settings } : null;
      element.hidden = !shown;
      empty.hidden = !element.hidden;
      outdated.hidden = isCurrent;
      plot.classList.toggle("stale", !isCurrent);
      draw();
    },
  };
}
