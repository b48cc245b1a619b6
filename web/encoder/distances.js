/** The card with the free distance and the column distances. */

import { button, card, fold, scroller } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { term } from "../ui/help.js";
import { downloadSvg, followWidth, SCREEN } from "../ui/plot.js";
import { copyText } from "../ui/transfer.js";
import { counted } from "../ui/wording.js";
import { cellView } from "../workbench/value.js";
import { columnsPlot } from "./columns-plot.js";
import {
  columnDistances,
  COLUMNS_HELP,
  fact,
  FREE_HELP,
  freeDistance,
  searchLonger,
  SINGLETON_HELP,
} from "./parts.js";
import { pausableJob } from "./pausable-job.js";

/** @import { Distances } from "./answers.js" */

const PRINT_WIDTH = 560;

/** @param {import("./searches.js").Searches} searches */
export function distancesCard(searches) {
  const job = pausableJob();
  const plot = h("div");
  const body = h("div", { class: "stack" });
  /** @type {Distances | null} */
  let shown = null;
  const draw = () => fill(plot, shown && columnsPlot(shown, width(), SCREEN));
  const width = followWidth(plot, draw);

  function search(effort = 0) {
    if (body.contains(document.activeElement)) job.element.focus({ preventScroll: true });
    job.run("Searching", (options) => searches.find(null, effort, options), show);
  }

  /** @param {Distances} distances */
  function show(distances) {
    shown = distances;
    const { nextEffort, lower, upper, columns, columnBounds } = distances;
    const save = () =>
      downloadSvg("dcc-column-distances.svg", (ink) =>
        columnsPlot(distances, PRINT_WIDTH, ink, true),
      );
    const open = lower < upper || columns.length < columnBounds.length;
    fill(
      body,
      h(
        "dl",
        { class: "encoder-facts large" },
        fact(term("Free distance", FREE_HELP), freeDistance(distances)),
        fact(term("Singleton bound", SINGLETON_HELP), distances.singleton),
      ),
      witness(distances),
      h(
        "dl",
        { class: "encoder-facts" },
        fact(term("Column distances", COLUMNS_HELP), columnDistances(distances)),
      ),
      plot,
      h(
        "div",
        { class: "row encoder-tools" },
        nextEffort !== null && searchLonger(() => search(nextEffort)),
        open &&
          nextEffort === null &&
          h(
            "span",
            { class: "muted small" },
            "To search further, use ",
            h("code", null, "dcc info --budget"),
            ".",
          ),
        button("Download SVG", save, { small: true, name: "Download SVG: column distances" }),
      ),
    );
    draw();
  }

  return {
    element: card("Distances", body, job.element),
    /** Resume a paused search at its own effort, or else start one for the current code. */
    refresh() {
      if (!job.resume()) search();
    },
    pause: job.pause,
    resume: job.resume,
    clear() {
      job.clear();
      shown = null;
      fill(body);
    },
  };
}

/** @param {Distances} distances */
function witness({ witness, witnessIsCut, witnessText, upper }) {
  const symbols = witness.map((cell) => h("li", null, cellView(cell)));
  return fold(
    `A codeword with ${counted(upper, "non-zero scalar")}`,
    scroller("Its symbols", h("ol", { start: 0, class: "encoder-witness" }, symbols)),
    h(
      "div",
      { class: "row muted small" },
      button("Copy the word", () => copyText(witnessText), { small: true }),
      witnessIsCut && "A copy has all its symbols.",
    ),
  );
}
