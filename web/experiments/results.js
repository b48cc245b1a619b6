/** The results of a run: figure, table and exports. */

import { button, fold, notice, segmented, selectField } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { followWidth, SCREEN } from "../ui/plot.js";
import { download } from "../ui/transfer.js";
import { downloadFigure, figure } from "./figure.js";
import { axisOf, groupRows } from "./groups.js";
import { KINDS } from "./kinds.js";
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

  const axisChoices = Object.values(KINDS).map(({ axes }) =>
    segmented({
      label: "Horizontal axis",
      options: axes,
      onchange: (value) => onChange({ axis: value }),
    }),
  );
  const scale = segmented({
    label: "Vertical scale",
    options: [
      ["", "Linear", "Equal steps in the share."],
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
  const glossary = h("p", { class: "muted small" });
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
      h(
        "div",
        { class: "row" },
        axisChoices.map((each) => each.element),
        scale.element,
      ),
      h("div", { class: "row" }, button("Download CSV", saveCsv, { small: true }), svgButton),
    ),
    part.element,
    plot,
    glossary,
    numbers,
  );

  const width = followWidth(plot, draw);

  /** @param {string[]} titles */
  function offerParts(titles) {
    const firsts = titles.filter((_, index) => index % GROUPS_PER_FIGURE === 0);
    const labels = firsts.map((title, index) => `${index + 1} of ${firsts.length}: ${title}, …`);
    part.element.hidden = labels.length < 2;
    // The options are replaced only if they changed, because replacing them closes an open list.
    if (labels.join() === [...part.input.options].map((option) => option.text).join()) return;
    const chosen = part.input.selectedIndex;
    fill(
      part.input,
      labels.map((label, value) => h("option", { value }, label)),
    );
    // A run gains parts during its first round. Keep the part that the user has chosen.
    if (0 < chosen && chosen < labels.length) part.input.selectedIndex = chosen;
  }

  function draw() {
    if (!shown) return;
    const { report, settings } = shown;
    const along = axisOf(report, settings.axis);
    const logarithmic = settings.scale === "log";
    Object.keys(KINDS).forEach((unit, index) => {
      axisChoices[index].element.hidden = unit !== report.unit || report.varying.length < 2;
      axisChoices[index].setValue(along);
    });
    scale.setValue(logarithmic ? "log" : "");
    fill(glossary, KINDS[report.unit].glossary);

    const all = groupRows(report, along);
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
    fill(tables, numbers.open && groups.map((group) => table(group, along, report.unit)));
  }

  const empty = h(
    "p",
    { class: "experiment-empty muted" },
    "Press Run. The plot appears here and sharpens as the results come in.",
  );

  return {
    element: h("div", null, empty, element),
    /**
     * @param {Report | null} report
     * @param {Settings} settings
     * @param {boolean} isCurrent Whether the report was computed for these settings.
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
