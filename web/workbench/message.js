/** Step 2: the message to send, or a received word pasted in its place. */

import { button, segmented } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { isPasted, messageInputs, wordInputs } from "./inputs.js";
import { awaited, BoundFields, card, errand, nextSeed, redraw } from "./parts.js";
import { valueView } from "./value.js";

/**
 * @param {import("../state/store.js").Store} store
 * @returns {import("./parts.js").Section}
 */
export function messageSection(store) {
  const fields = new BoundFields(store);
  const status = h("div", { class: "value-status", role: "status" });
  const source = segmented({
    label: "Start from",
    options: [
      ["message", "Send a message"],
      ["word", "Paste a received word"],
    ],
    onchange: (value) => (value === "message" ? store.update({ source: "" }) : startPasting()),
  });
  const message = fields.text("message", "Message $m$, as a list or a polynomial in $x$", {
    multiline: true,
    placeholder: "empty: a random message",
  });
  const received = fields.text("received", "Received word $y$, with ? for a lost symbol", {
    multiline: true,
    placeholder: "(1, z, ?, …)",
  });
  message.input.setAttribute("rows", "1");
  received.input.setAttribute("rows", "3");
  const encoder = fields.select("encoder", "Encoder", [
    ["generator", "Multiply by g"],
    ["systematic", "Systematic"],
    ["polynomial", "Polynomial"],
  ]);
  const random = button(
    "Random message",
    () => store.update({ message: "", draw: nextSeed(store.state.draw) }),
    { kind: "quiet", small: true },
  );
  const preview = awaited();

  /** The field starts from the word now on the page, which also shows what to type. */
  async function startPasting() {
    const request = { ...wordInputs(store.state), name: "received", notation: "text" };
    store.update({ source: "word" });
    if (store.state.received) return;
    const text = await errand(h("div"), "write", request);
    if (text && !store.state.received) store.update({ received: text }, "replace");
  }

  return {
    element: card(
      { id: "message", title: "Message", number: 2, tools: [source.element] },
      h("div", { class: "message-fields" }, message.element, received.element, encoder.element),
      preview,
      h("div", { class: "row message-foot" }, random, status),
    ),
    sync(state) {
      fields.sync(state);
      source.setValue(isPasted(state) ? "word" : "message");
      message.element.hidden = random.hidden = isPasted(state);
      received.element.hidden = !isPasted(state);
    },
    field: (key) => fields.texts.get(key),
    queries: [
      {
        name: "message",
        inputs: messageInputs,
        regions: [preview],
        render: (value, inputs) => redraw(preview, valueView(value, inputs, { display: false })),
      },
    ],
  };
}
