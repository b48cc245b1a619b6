/** The editor for one node. It takes the symbol that the node returns, or the error added to it. */

import { NODE_KEY } from "../state/schema.js";
import { button, scroller, textField } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { math, prose } from "../ui/math.js";
import { isPasted, nodeChanges, paintedNodes } from "./inputs.js";

/** @typedef {"y" | "e"} Letter */

/**
 * @param {import("../state/store.js").Store} store
 * @param {(node: number) => void} focusNode
 */
export function nodeEditor(store, focusNode) {
  /** @type {import("./answers.js").ChannelNode[]} */
  let nodes = [];
  /**
   * The field that the user is typing in. An answer from Python must not overwrite it.
   * @type {Letter | null}
   */
  let typing = null;
  /**
   * The mistake in one node's text. A mistake stops `nodes` from being updated, so that list may
   * lack this node.
   * @type {{node: number, letter: string, error: import("../ui/controls.js").FieldError} | null}
   */
  let mistake = null;
  const selected = () => Number(store.state.node ?? -1);

  /**
   * @param {Letter} letter
   * @param {string} text
   * @param {import("../state/store.js").HistoryMode} mode
   */
  function setSymbol(letter, text, mode) {
    store.update(nodeChanges(store.state, selected(), letter, text), mode);
  }

  /**
   * @param {Letter} letter
   * @param {string} label
   * @param {string} help
   */
  function symbolField(letter, label, help) {
    const field = textField({
      label: prose(label),
      help,
      oninput(text) {
        typing = letter;
        setSymbol(letter, text, "typing");
      },
    });
    field.input.addEventListener("blur", () => (typing = null));
    return field;
  }

  store.subscribe((_, loaded) => {
    if (loaded) typing = null;
  });

  function close() {
    const node = selected();
    store.update({ node: "" }, "replace");
    focusNode(node);
  }

  const fields = {
    y: symbolField("y", "Received symbol $y_j$", "What this node returns, or ? for nothing."),
    e: symbolField("e", "Error $e_j$", "What is added to the symbol that this node was sent."),
  };
  /** @type {Record<Letter, import("../ui/controls.js").FieldError | null>} */
  const marks = { y: null, e: null };
  const title = h("h3");
  const equation = scroller("Sent symbol, error and received symbol");
  const element = h(
    "div",
    {
      id: "node-editor",
      role: "group",
      "aria-label": "Edit a node",
      onkeydown(/** @type {KeyboardEvent} */ event) {
        const confirms = event.key === "Enter" && event.target instanceof HTMLInputElement;
        if (event.key !== "Escape" && !confirms) return;
        event.preventDefault();
        close();
      },
    },
    h("div", { class: "row editor-head" }, title, equation),
    fields.y.element,
    fields.e.element,
    h(
      "div",
      { class: "row editor-actions" },
      button("Erase", () => setSymbol("y", "?", "push"), {
        help: "The node returns nothing, and the decoder knows it.",
      }),
      // With random damage, only an explicit error of zero overrides what the channel drew.
      button("Restore", () => setSymbol("e", store.state.channel ? "0" : "", "push"), {
        help: "The node returns what it was sent.",
      }),
      button("Done", close, { kind: "primary" }),
    ),
  );

  function sync() {
    const { state } = store;
    const node = selected();
    const exists = node >= 0 && (node < nodes.length || node === mistake?.node);
    element.hidden = !exists || isPasted(state);
    if (element.hidden) return;
    const known = nodes[node]?.editor;
    const painted = paintedNodes(state).includes(node);
    fill(title, `Node ${node}`);
    for (const letter of /** @type {const} */ (["y", "e"])) {
      const typed = painted ? undefined : state[letter + node];
      if (letter !== typing || typed !== undefined)
        fields[letter].setValue(typed ?? known?.[letter].text ?? "");
      fields[letter].input.placeholder =
        known?.[letter].text === null ? "too long to edit; type to replace" : "";
      const error = mistake?.node === node && mistake.letter === letter ? mistake.error : null;
      // Only a new error is marked, because a screen reader would read the same one out again.
      if (error !== marks[letter]) fields[letter].setError((marks[letter] = error));
    }
    fill(equation, known && equations(node, known).map((latex) => math(`{${latex}}`)));
  }

  return {
    element,
    equation,
    sync,
    /** @param {import("./answers.js").ChannelNode[]} latest */
    show(latest) {
      nodes = latest;
      sync();
    },
    /** @param {number} node */
    open(node) {
      typing = null;
      store.update({ node: `${node}` }, "replace");
      fields.y.input.focus();
      fields.y.input.select();
    },
    /**
     * Return the field for a key such as `y6`. All nodes share two fields, so a mistake is shown
     * only while its own node is open.
     * @param {string} key
     * @returns {import("./parts.js").MarkableField | undefined}
     */
    field(key) {
      if (!NODE_KEY.test(key)) return undefined;
      const [letter, node] = [/** @type {Letter} */ (key[0]), Number(key.slice(1))];
      const reveal = () => store.update({ node: `${node}` }, "replace");
      return {
        ...fields[letter],
        owner: `Node ${node}`,
        reveal,
        setError(error) {
          mistake = error ? { node, letter, error } : null;
          // Open the node that has the mistake, unless the user is typing in the editor.
          if (error && !element.contains(document.activeElement)) reveal();
          sync();
        },
      };
    },
  };
}

/**
 * @param {number} node
 * @param {Record<"c" | Letter, import("./answers.js").Cell>} symbols
 */
function equations(node, { c, y, e }) {
  const sent = `c_{${node}} = ${c.latex}`;
  if (y.text === "?") return [`${sent} \\text{ is lost}`];
  return [sent, `e_{${node}} = ${e.latex}`, `y_{${node}} = c_{${node}} + e_{${node}} = ${y.latex}`];
}
