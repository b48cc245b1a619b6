/** The card that ranks other α by their distances. */

import { EngineError } from "../engine/index.js";
import { button, card, scroller, textField } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { term } from "../ui/help.js";
import { math, prose } from "../ui/math.js";
import { announce } from "../ui/transfer.js";
import { counted } from "../ui/wording.js";
import {
  columnDistances,
  COLUMNS_HELP,
  DEGREE_HELP,
  FREE_HELP,
  freeDistance,
  searchLonger,
  SINGLETON_HELP,
} from "./parts.js";
import { pausableJob } from "./pausable-job.js";

/**
 * @import { CallOptions } from "../ui/job.js"
 * @import { Distances } from "./answers.js"
 */

const COLUMNS_LISTED = 3;

/**
 * @param {import("./searches.js").Searches} searches
 * @param {(alpha: string) => void} adopt
 */
export function alphasCard(searches, adopt) {
  /**
   * The distances found so far, by α.
   * @type {Map<string, Distances>}
   */
  const rows = new Map();
  /**
   * Each α that is still to be searched, with the effort to spend on it.
   * @type {Map<string, number>}
   */
  const waiting = new Map();
  let wantsSuggestions = false;
  let current = "";
  const job = pausableJob();
  const ranking = h("div", { class: "stack", tabindex: -1 });
  const own = textField({
    label: "An α of your own",
    placeholder: "1/(z + 2)",
    help: "Any function of $z$ that the Workbench accepts as $\\alpha$.",
    oninput: () => own.setError(null),
  });

  /** @param {CallOptions} options */
  async function listAlphaInUse(options) {
    const inUse = await searches.find(null, 0, options);
    current = inUse.alpha?.whole ?? "";
    rows.set(current, inUse);
    draw();
  }

  /**
   * Search every waiting α in a call of its own, so that the ranking grows row by row and the page
   * stays usable.
   * @param {CallOptions} options
   */
  async function searchWaiting(options) {
    await listAlphaInUse(options);
    if (wantsSuggestions) {
      for (const alpha of await searches.alphas(options))
        waiting.set(alpha, waiting.get(alpha) ?? 0);
      wantsSuggestions = false;
      draw();
    }
    for (const [done, [alpha, effort]] of [...waiting].entries()) {
      options.onProgress({ done, total: done + waiting.size });
      try {
        const distances = await searches.find(alpha, effort, options);
        rows.set(distances.alpha?.whole ?? "", distances);
      } catch (error) {
        if (!(error instanceof EngineError && error.parameter === "alpha")) throw error;
        own.setError(error);
      }
      waiting.delete(alpha);
      draw();
    }
  }

  /**
   * Add these α to those that are waiting, and start the search.
   * @param {string[]} alphas
   */
  function compare(alphas, effort = 0) {
    for (const alpha of alphas) waiting.set(alpha, effort);
    job.run("Comparing", searchWaiting, () => {});
  }

  function suggestAlphas() {
    wantsSuggestions = true;
    compare([]);
  }

  function draw() {
    const ranked = [...rows].sort(([, a], [, b]) => {
      const first = a.merit.findIndex((value, i) => value !== b.merit[i]);
      return first < 0 ? 0 : b.merit[first] - a.merit[first];
    });
    const open = ranked.filter(
      ([, { lower, upper, columns, nextEffort }]) =>
        nextEffort && (lower < upper || columns.length < COLUMNS_LISTED),
    );
    const efforts = open.flatMap(([, { nextEffort }]) => nextEffort ?? []);
    const again = () =>
      compare(
        open.map(([alpha]) => alpha),
        Math.min(...efforts),
      );
    const remaining = wantsSuggestions ? "other choices" : counted(waiting.size, "more choice");
    const heads = [
      h("span", { class: "visually-hidden" }, "Choice"),
      term(
        "$\\alpha$",
        "The function of $z$ from which the points of the nodes are made.",
        "Alpha",
      ),
      term("Free distance", FREE_HELP),
      term("Bound", SINGLETON_HELP),
      term("$d_0, d_1, d_2$", COLUMNS_HELP, "Column distances"),
      term("Degree", DEGREE_HELP),
    ];
    const table = h(
      "table",
      { class: "data encoder-ranking" },
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          heads.map((head) => h("th", { scope: "col" }, head)),
        ),
      ),
      h(
        "tbody",
        null,
        ranked.map(([alpha, distances]) => row(alpha, distances)),
      ),
    );
    // The focused button is about to be replaced, so its container takes the focus.
    if (ranking.contains(document.activeElement)) ranking.focus({ preventScroll: true });
    fill(
      ranking,
      scroller("The ranking", table),
      (wantsSuggestions || waiting.size > 0) &&
        h("p", { class: "encoder-unfinished" }, `Not finished: ${remaining} of α to search.`),
      h(
        "p",
        { class: "row muted small" },
        "Ranked by the proven free distance, then the column distances, then the lower degree.",
        efforts.length > 0 && searchLonger(again),
      ),
    );
  }

  /**
   * @param {string} alpha
   * @param {Distances} distances
   */
  function row(alpha, distances) {
    const use = () => {
      adopt(alpha);
      announce("The Workbench and Experiments now have this α. Back undoes it.");
    };
    const cells = [
      freeDistance(distances),
      distances.singleton,
      columnDistances(distances, COLUMNS_LISTED),
      distances.degree,
    ];
    const choice =
      alpha === current
        ? h("span", { class: "badge" }, "in use")
        : button("Use", use, { small: true, name: `Use α = ${alpha}` });
    const shown = math(distances.alpha?.latex ?? "", { spoken: alpha });
    return h(
      "tr",
      { "aria-current": alpha === current },
      h("td", null, choice),
      h("th", { scope: "row" }, distances.alpha?.text ? shown : term(shown, `In full: ${alpha}`)),
      cells.map((cell) => h("td", null, cell)),
    );
  }

  /** @param {Event} event */
  function tryOwn(event) {
    event.preventDefault();
    const typed = own.input.value;
    if (typed.trim()) compare([typed]);
    else own.setError({ message: "Type a function of z first." });
  }

  const suggest = button("Rank other α", suggestAlphas, {
    kind: "primary",
    help: "Find the distances for several simple choices of $\\alpha$, and list the best first.",
  });
  const submit = h("button", { class: "button" }, "Add to the ranking");
  return {
    element: card(
      "Other choices of α",
      h(
        "p",
        null,
        prose(
          "Every $\\alpha$ gives the same length and distance $d$, but its own encoder and free distance.",
        ),
      ),
      h("form", { class: "row encoder-own", onsubmit: tryOwn }, suggest, own.element, submit),
      job.element,
      ranking,
    ),
    /** Resume a paused ranking, or else add the α that is now in use to an existing one. */
    refresh() {
      if (!job.resume() && rows.size) job.run("Comparing", listAlphaInUse, () => {});
    },
    pause: job.pause,
    resume: job.resume,
    clear() {
      job.clear();
      rows.clear();
      waiting.clear();
      wantsSuggestions = false;
      own.setError(null);
      fill(ranking);
    },
  };
}
