/** The Workbench's second card, Message. It takes a message to send, or a received word. */

import catalogue from "../catalogue.js";
import { familyOf } from "../ui/choices.js";
import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { prose } from "../ui/math.js";
import { notesView } from "../ui/wording.js";
import { isPasted, messageInputs, wordInputs } from "./inputs.js";
import { awaited, BoundFields, card, errand, nextSeed, redraw } from "./parts.js";
import { valueView } from "./value.js";

const LONGEST_SAMPLE = 20_000;

/**
 * @param {import("../state/store.js").Store} store
 * @returns {import("./parts.js").Section}
 */
export function messageSection(store) {
  const fields = new BoundFields(store);
  const source = fields.select(
    "source",
    "Start from",
    [
      [
        "message",
        "A message to send",
        "You choose the message and the damage, so the page can tell whether the repair is right.",
      ],
      [
        "word",
        "A received word",
        "You give what the nodes returned, and the decoder looks for the message.",
      ],
      [
        "sequence",
        "A received sequence in time",
        "You give what the nodes returned as a table, with a line for each tick of the clock.",
      ],
    ],
    {
      onchange: (value) =>
        value === "message" ? store.update({ source: "" }) : startPasting(value),
    },
  );
  const texts = {
    message: fields.text("message", "Message $m$: a list", {
      multiline: true,
      placeholder: "empty: a random message",
      help: "The $k$ symbols to protect, each a fraction of polynomials in $z$, such as 3, z^2 + 1 or 1/z.",
    }),
    word: fields.text("received", "Received word $y$, with ? for a lost symbol", {
      multiline: true,
      placeholder: "(1, z, ?, …)",
      help: "One symbol from each of the $n$ nodes, in order.",
    }),
    sequence: fields.text("sequence", "Sequence: a line for each power of $z$", {
      multiline: true,
      placeholder: "t = 0: 1, 4, ?, …\nt = 1: 0, 2, ?, …",
      help: "Line $t$ holds each node's coefficient of $z^t$, which is what it returns at time $t$.",
    }),
  };
  const asOperator = h("span", null, prose(", or a polynomial in $x$"));
  texts.message.element.querySelector("label")?.append(asOperator);
  texts.word.input.setAttribute("rows", "5");
  texts.sequence.input.setAttribute("rows", "5");
  texts.sequence.input.setAttribute("wrap", "off");
  const encoder = fields.select(
    "encoder",
    "Encoder",
    catalogue.encoders.map(({ name, title, help }) => [name, title, help]),
  );
  const random = button(
    "Random",
    () => store.update({ message: "", draw: nextSeed(store.state.draw) }),
    { small: true, name: "Random message", help: "Draws another message." },
  );
  const preview = awaited();

  /**
   * Switch to the field for a received word or sequence. If that field is empty, fill it with the
   * word on the page, which shows the user what to type.
   * @param {string} kind
   */
  async function startPasting(kind) {
    const name = kind === "word" ? "received" : "sequence";
    const request = { ...wordInputs(store.state), name, notation: "text" };
    store.update({ source: kind });
    if (store.state[name]) return;
    const text = await errand(h("div"), "write", request);
    if (text?.length < LONGEST_SAMPLE && !store.state[name])
      store.update({ [name]: text }, "replace");
  }

  return {
    element: card(
      { id: "message", title: "Message", number: 2, tools: [random] },
      source.element,
      Object.values(texts).map(({ element }) => element),
      preview,
      encoder.element,
    ),
    sync(state) {
      fields.sync(state);
      asOperator.hidden = !familyOf(state).twisted;
      random.hidden = isPasted(state);
      for (const [kind, { element }] of Object.entries(texts)) {
        element.hidden = kind !== (state.source ?? "message");
      }
    },
    field: (key) => fields.texts.get(key),
    queries: [
      {
        name: "message",
        inputs: messageInputs,
        regions: [preview],
        render: (value, inputs) =>
          redraw(preview, notesView(value.notes), valueView(value, inputs, { display: false })),
      },
    ],
  };
}
