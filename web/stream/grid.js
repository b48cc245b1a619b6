/** The grid of nodes by time. Ticks enter beside the nodes, on the right, and move to the left. */

import { scroller } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { reducedMotion } from "./player.js";

/**
 * @import { Decided, Outcome, StreamEvent } from "./answers.js"
 * @import { Damage } from "./settings.js"
 */

const COLUMNS_KEPT = 160;
const LABEL_EVERY = 10;
/** Each kind of cell has its own sign and outline, so that none relies on colour. */
const CELLS = {
  wrong: ["×", "arrived wrong"],
  lost: ["?", "did not arrive"],
  repaired: ["✓", "corrected"],
  filled: ["+", "filled in"],
};
/** @type {Record<Outcome, string>} */
const VERDICTS = { right: "✓", lost: "∅", wrong: "≠" };
const NEXT_STATE = { up: "dead", dead: "lying", lying: "up" };

/** @param {(changes: {dead: number[], lying: number[]}) => void} onNodes */
export function streamGrid(onNodes) {
  const track = h("div", { class: "stream-track", "aria-hidden": true });
  const view = scroller("Nodes by time. The newest tick is on the right.", track);
  const nodes = h("div", { class: "stream-nodes", role: "group", "aria-label": "Nodes" });
  /** @type {Map<number, HTMLElement>} */
  const columns = new Map();
  /** @type {HTMLButtonElement[]} */
  let buttons = [];
  /** @type {Pick<Damage, "dead" | "lying">} */
  let faulty = { dead: [], lying: [] };
  let showsScalars = true;
  /** @type {Animation | undefined} */
  let sliding;

  const stateOf = (/** @type {number} */ node) =>
    faulty.dead.includes(node) ? "dead" : faulty.lying.includes(node) ? "lying" : "up";

  /** @param {number} node */
  function cycle(node) {
    const next = NEXT_STATE[stateOf(node)];
    const list = (/** @type {"dead" | "lying"} */ state) =>
      [...buttons.keys()].filter((j) => (j === node ? next : stateOf(j)) === state);
    onNodes({ dead: list("dead"), lying: list("lying") });
  }

  /** @param {Pick<Damage, "dead" | "lying">} damage */
  function showNodes(damage) {
    faulty = damage;
    buttons.forEach((button, node) => {
      const state = (button.dataset.state = stateOf(node));
      fill(button, h("span", { class: "stream-word" }, "Node "), `${node} ${state}`);
    });
  }

  /** @param {StreamEvent} event */
  function add({ time, scalars, wrong, isLast }) {
    const cells = scalars.map((scalar, node) => {
      const kind = scalar === null ? "lost" : wrong.includes(node) && "wrong";
      return kind ? cell(kind) : h("span", null, showsScalars ? scalar : "·");
    });
    const label = h(
      "span",
      { class: "stream-time" },
      time % LABEL_EVERY === 0 && h("i", null, time),
    );
    const props = { class: "stream-tick", "data-outcome": "waiting", "data-last": isLast };
    const foot = ["code", "block"].map((way) =>
      h("span", { class: "stream-foot", dataset: { way } }),
    );
    const column = h("div", props, label, cells, foot);
    columns.set(time, column);
    track.append(column);
    columns.get(time - COLUMNS_KEPT)?.remove();
    columns.delete(time - COLUMNS_KEPT);
  }

  /** @param {Decided} decided */
  function decide({ time, outcome, ways }) {
    const column = columns.get(time);
    if (!column) return;
    column.dataset.outcome = outcome;
    if (outcome === "right") {
      for (const hit of column.querySelectorAll("[data-cell]"))
        hit.replaceWith(cell(hit.getAttribute("data-cell") === "lost" ? "filled" : "repaired"));
    }
    const [ours, theirs] = column.querySelectorAll(".stream-foot");
    showVerdict(ours, outcome);
    if (ways) showVerdict(theirs, ways.block.outcome);
  }

  return {
    element: h(
      "div",
      { class: "stack" },
      h("div", { class: "stream-grid" }, view, nodes),
      legend(),
    ),
    showNodes,
    /** @param {{n: number, q: number, algorithm?: string}} run */
    clear({ n, q, algorithm }) {
      // These decide late, so more ticks must fit for the repairs to be in view.
      view.toggleAttribute("data-dense", q < 5 || algorithm === "viterbi");
      columns.clear();
      fill(track);
      showsScalars = q <= 100;
      if (buttons.length === n) return;
      buttons = Array.from({ length: n }, (_, node) =>
        h("button", { type: "button", onclick: () => cycle(node) }),
      );
      const caption = (/** @type {string} */ text) => h("span", null, text);
      fill(nodes, caption("Time"), buttons, caption("This code"), caption("Block code"));
      showNodes(faulty);
    },
    /**
     * @param {StreamEvent[]} events
     * @param {number} milliseconds for which they take to slide into place
     */
    show(events, milliseconds) {
      for (const event of events) {
        add(event);
        event.decided.forEach(decide);
      }
      sliding?.cancel();
      if (reducedMotion.matches || events.length > COLUMNS_KEPT / 8) return;
      const from = `translateX(calc(${events.length} * var(--tick-width)))`;
      sliding = track.animate({ transform: [from, "none"] }, milliseconds);
    },
  };
}

/**
 * @param {Element} foot
 * @param {Outcome} outcome
 */
function showVerdict(foot, outcome) {
  foot.setAttribute("data-verdict", outcome);
  foot.textContent = VERDICTS[outcome];
}

/** @param {keyof typeof CELLS} kind */
function cell(kind) {
  return h("span", { "data-cell": kind }, CELLS[kind][0]);
}

function legend() {
  const kinds = /** @type {(keyof typeof CELLS)[]} */ (Object.keys(CELLS));
  /** @type {[HTMLElement, string][]} */
  const entries = kinds.map((kind) => [cell(kind), CELLS[kind][1]]);
  entries.push(
    [h("span", { "data-outcome": "waiting" }), "still in the decoder"],
    [h("span", { "data-outcome": "lost" }, VERDICTS.lost), "tick lost"],
    [h("span", { "data-outcome": "wrong" }, VERDICTS.wrong), "tick decoded wrongly"],
  );
  const items = entries.map(([sign, words]) => h("li", null, sign, words));
  return h("ul", { class: "stream-legend small", "aria-label": "Key" }, items);
}
