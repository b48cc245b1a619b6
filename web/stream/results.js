/** What comes out at the far end: the text in each of the three ways, and the counters. */

import { scroller } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { term } from "../ui/help.js";

/** @import { Outcome, StreamEvent, Way } from "./answers.js" */

const SENDINGS_KEPT = 2;
/** @type {[Way, string, string][]} */
const WAYS = [
  ["code", "This code", "The convolutional code, decoded in time."],
  [
    "block",
    "Block code",
    "An MDS block code with the same $q$, $n$ and $k$ on each tick by itself. It recovers a tick " +
      "with $v$ wrong and $f$ lost scalars if $2v + f \\le n - k$. The others count as lost.",
  ],
  ["none", "No code", "The text's own scalars, sent over the nodes in turn."],
];

export function streamResults() {
  const ways = WAYS.map(([way, title, help]) => ({
    way,
    title,
    help,
    pane: scroller(`Text: ${title}`),
    cells: [0, 1, 2, 3].map(() => h("td")),
    ticks: { right: 0, lost: 0, wrong: 0 },
    wholeTexts: 0,
    isWhole: true,
  }));
  let sendings = 0;
  let isBetweenSendings = true;

  function showCounters() {
    for (const { cells, ticks, wholeTexts } of ways) {
      const total = ticks.right + ticks.lost + ticks.wrong;
      const numbers = [ticks.lost, ticks.wrong].map((count) => count.toLocaleString("en"));
      const texts = [share(ticks.right, total), ...numbers, `${wholeTexts} of ${sendings}`];
      cells.forEach((cell, i) => cell.textContent === texts[i] || (cell.textContent = texts[i]));
    }
  }

  /** @param {StreamEvent} event */
  function take({ decided, isLast }) {
    for (const each of ways) {
      for (const tick of decided) {
        if (!tick.ways) continue;
        const { outcome, text } = tick.ways[each.way];
        each.ticks[outcome]++;
        each.isWhole &&= outcome === "right";
        write(each.pane, text, isBetweenSendings && tick === decided[0]);
      }
      if (!isLast) continue;
      each.wholeTexts += Number(each.isWhole);
      each.isWhole = true;
    }
    sendings += Number(isLast);
    isBetweenSendings = isLast || (isBetweenSendings && !decided.length);
  }

  const head = ["Ticks recovered", "Lost", "Wrong", "Whole texts"];
  const rows = ways.map(({ way, title, cells }) =>
    h("tr", { dataset: { way } }, h("th", { scope: "row" }, title), cells),
  );
  const panes = ways.map(({ way, title, help, pane }) =>
    h("div", { class: "stream-text", dataset: { way } }, h("h4", null, term(title, help)), pane),
  );
  const headings = head.map((text) => h("th", { scope: "col" }, text));
  return {
    texts: h("div", { class: "stream-texts" }, panes),
    counters: h(
      "table",
      { class: "data stream-counters" },
      h("thead", null, h("tr", null, h("th", { scope: "col" }, "Sent with"), headings)),
      h("tbody", null, rows),
    ),
    clear() {
      for (const each of ways) {
        Object.assign(each, {
          ticks: { right: 0, lost: 0, wrong: 0 },
          wholeTexts: 0,
          isWhole: true,
        });
        fill(each.pane);
      }
      sendings = 0;
      isBetweenSendings = true;
      showCounters();
    },
    /** @param {StreamEvent[]} events */
    show(events) {
      events.forEach(take);
      showCounters();
    },
  };
}

/**
 * A pane lists its paragraphs newest first and lays them out in reverse, which keeps its end in view.
 * @param {HTMLElement} pane
 * @param {[string, Outcome][]} pieces
 * @param {boolean} isNewSending
 */
function write(pane, pieces, isNewSending) {
  if (isNewSending) {
    pane.prepend(h("p"));
    pane.children[SENDINGS_KEPT]?.remove();
  }
  const [paragraph] = pane.children;
  for (const [text, outcome] of pieces) {
    const last = paragraph.lastChild;
    if (outcome !== "right") paragraph.append(h("mark", { dataset: { outcome } }, text));
    else if (last instanceof Text) last.appendData(text);
    else paragraph.append(text);
  }
}

/**
 * Rounded down, so that 100% means all.
 * @param {number} part
 * @param {number} total
 */
function share(part, total) {
  if (!total) return "0";
  return `${part.toLocaleString("en")} (${Math.floor((1000 * part) / total) / 10}%)`;
}
