/** Draws a word as a row of nodes. */

import { h } from "../ui/dom.js";
import { term } from "../ui/help.js";
import { focusKey } from "./parts.js";
import { cellView, copyButtons } from "./value.js";

/** @typedef {keyof typeof LOOKS} NodeState */
/** @typedef {{state: NodeState, face?: import("./answers.js").Cell | null}} NodeData */

const LOOKS = {
  sent: { style: "sent", sign: "" },
  corrupted: { style: "corrupted", sign: "✕" },
  erased: { style: "erased", sign: "?" },
  located: { style: "located", sign: "◎" },
  repaired: { style: "repaired", sign: "✓" },
  wrong: { style: "corrupted", sign: "!" },
};

/** The title, symbol and help of each word that is drawn as nodes. */
const WORDS = {
  sent: ["Sent codeword", "c", "The encoded message: one symbol for each node to keep."],
  received: [
    "Received word",
    "y",
    "What the nodes return, $y = c + e$: a corrupted node adds an error, and an erased one returns nothing.",
  ],
  "decoded.codeword": [
    "Decoded codeword",
    "\\hat c = y - e",
    "The received word less the error that the decoder found.",
  ],
};

/**
 * @param {string} label
 * @param {NodeData[]} nodes A node's `face` is its value. Nodes without values are drawn small,
 *   with a legend.
 * @param {{selected: number, onselect: (node: number) => void}} [editing] If this is given, the
 *   nodes are buttons.
 */
export function nodeRow(label, nodes, editing) {
  const compact = nodes.some(({ face, state }) => !face && state !== "erased");
  const size = compact ? "compact" : nodes.length <= 7 ? "wide" : "regular";
  const elements = nodes.map(({ state, face }, index) => {
    const { style, sign } = LOOKS[state];
    const content = [
      h(
        "span",
        { class: "node-head" },
        h("span", null, h("span", { class: "visually-hidden" }, "Node "), index, " "),
        sign &&
          h(
            "span",
            { class: "node-state" },
            h("span", { class: "node-sign", "aria-hidden": true }, sign),
            h("span", { class: compact && "visually-hidden" }, ` ${state} `),
          ),
      ),
      !compact &&
        face &&
        h("span", { class: face.tight ? "node-value tight" : "node-value" }, cellView(face, true)),
    ];
    const props = { class: "node", dataset: { state: style, node: index } };
    if (!editing) return h("li", props, content);
    const onclick = () => editing.onselect(index);
    return focusKey(`node ${index}`, h("button", { ...props, type: "button", onclick }, content));
  });
  const shared = { class: `nodes ${size}`, "aria-label": label };
  const row = editing
    ? h("div", { ...shared, role: "toolbar" }, elements)
    : h("ol", shared, elements);
  if (editing) {
    markSelected(row, editing.selected);
    row.onkeydown = (event) => moveFocus(event, elements);
  }
  return h("div", { class: "node-row" }, row, compact && legend(nodes));
}

/**
 * Mark the selected node. The Tab key stops once in the row: at that node, or else at the first.
 * @param {HTMLElement} container
 * @param {number} selected
 */
export function markSelected(container, selected) {
  const buttons = [...container.querySelectorAll("button")].filter((each) => each.dataset.node);
  buttons.forEach((node, index) => {
    node.setAttribute("aria-expanded", `${index === selected}`);
    node.tabIndex = index === (selected < buttons.length ? Math.max(selected, 0) : 0) ? 0 : -1;
  });
}

/**
 * @param {KeyboardEvent} event
 * @param {HTMLElement[]} nodes
 */
function moveFocus(event, nodes) {
  const at = nodes.indexOf(/** @type {HTMLElement} */ (event.target));
  const perLine = nodes.filter((node) => node.offsetTop === nodes[0].offsetTop).length;
  const target = {
    ArrowLeft: at - 1,
    ArrowRight: at + 1,
    ArrowUp: at - perLine,
    ArrowDown: at + perLine,
    Home: 0,
    End: nodes.length - 1,
  }[event.key];
  if (target === undefined || !nodes[target] || event.altKey || event.metaKey) return;
  event.preventDefault();
  for (const node of nodes) node.tabIndex = node === nodes[target] ? 0 : -1;
  nodes[target].focus();
}

/** @param {NodeData[]} nodes */
function legend(nodes) {
  const states = [...new Set(nodes.map(({ state }) => state))].filter((state) => LOOKS[state].sign);
  const entries = states.map((state) => `${LOOKS[state].sign} ${state}`);
  return h("p", { class: "muted small legend", "aria-hidden": true }, entries.join("\u2003"));
}

/**
 * The line above a row of nodes.
 * @param {keyof typeof WORDS} name
 * @param {import("./answers.js").State} inputs
 * @param {string | false} [rest]
 */
export function wordCaption(name, inputs, rest) {
  const [title, symbol, help] = WORDS[name];
  const status = h("div", { class: "value-status", role: "status" });
  const text = h("p", null, focusKey(`${name} help`, term(`${title} $${symbol}$`, help)), rest);
  return h(
    "div",
    { class: "word-caption" },
    text,
    status,
    copyButtons({ name, title }, inputs, status),
  );
}
