/** Step 3: what happens to the codeword on its way. */

import { CHANNEL_KEYS } from "../state/schema.js";
import { button, segmented } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { isNodeEdit, isPasted, without, wordInputs } from "./inputs.js";
import { nodeEditor } from "./node-editor.js";
import { markSelected, nodeRow, wordCaption } from "./nodes.js";
import { awaited, BoundFields, card, nextSeed, redraw } from "./parts.js";
import { timeGrid } from "./time-grid.js";

/** @typedef {import("./answers.js").State} State */

/** Each channel's name, and what its count means. */
const CHANNELS = [
  ["", "None", ""],
  ["random", "Random errors", "Errors"],
  ["dependent", "Dependent errors", "Errors"],
  ["rank", "Errors of a given rank", "Rank"],
  ["burst", "Burst on every node", "Burst length"],
  ["erasure", "Erasures", "Lost nodes"],
];

/**
 * @param {import("../state/store.js").Store} store
 * @param {HTMLElement} meter
 * @returns {import("./parts.js").Section & {isLight: () => boolean}}
 */
export function channelSection(store, meter) {
  const view = segmented({
    label: "Show the word",
    options: [
      ["nodes", "Nodes"],
      ["time", "Nodes in time"],
    ],
    onchange: (value) => store.update({ view: value === "time" ? value : "", node: "" }),
  });
  const words = awaited();
  const editor = nodeEditor(store, (node) => {
    const target = words.querySelector(`button[data-node="${node}"]`);
    if (target instanceof HTMLElement) target.focus();
  });
  const grid = timeGrid(store);
  const noise = noiseControls(store);
  let light = true;

  /**
   * @param {import("./answers.js").Transmission} transmission
   * @param {State} inputs
   */
  function render({ nodes, light: isLight }, inputs) {
    light = isLight;
    const pasted = isPasted(inputs);
    const editing = { selected: Number(store.state.node ?? -1), onselect: editor.open };
    const received = nodes.map(({ state, received: face }) => ({ state, face }));
    const sent = nodes.map(({ sent: face }) => ({ state: /** @type {const} */ ("sent"), face }));
    redraw(
      words,
      !pasted &&
        h(
          "div",
          { class: "word" },
          wordCaption("sent", "Sent codeword", "$c$", inputs),
          nodes[0].sent && nodeRow("Sent codeword", sent),
        ),
      h(
        "div",
        { class: "word" },
        wordCaption(
          "received",
          "Received word",
          pasted ? "$y$" : "$y$: click a node to change or erase it",
          inputs,
        ),
        nodeRow("Received word", received, pasted ? undefined : editing),
      ),
    );
    editor.show(nodes);
  }

  return {
    element: card(
      { id: "channel", title: "Channel", number: 3, tools: [meter, view.element] },
      words,
      editor.element,
      grid.element,
      noise.element,
    ),
    isLight: () => light,
    sync(state) {
      view.setValue(state.view ?? "nodes");
      words.hidden = state.view === "time";
      markSelected(words, Number(state.node ?? -1));
      for (const part of [editor, grid, noise]) part.sync?.(state);
    },
    field: (key) => editor.field?.(key) ?? noise.field?.(key),
    queries: [
      { name: "transmit", inputs: wordInputs, regions: [words, editor.equation], render },
      ...(grid.queries ?? []),
    ],
  };
}

/**
 * The seeded channels. Drawing starts from the clean codeword, so that the count is the truth.
 * @param {import("../state/store.js").Store} store
 * @returns {import("./parts.js").Section}
 */
function noiseControls(store) {
  const fields = new BoundFields(store);
  const withoutEdits = () => without(store.state, isNodeEdit);
  const withoutChannel = () => without(store.state, (key) => CHANNEL_KEYS.includes(key));
  const kind = fields.select(
    "channel",
    "Random damage",
    CHANNELS.map(([value, label]) => [value, label]),
    (channel) => {
      // A dependence needs two errors.
      const count =
        channel === "dependent" && Number(store.state.count ?? 1) < 2 ? { count: "2" } : null;
      store.update(channel ? { ...withoutEdits(), channel, ...count } : withoutChannel());
    },
  );
  const count = fields.text("count", "Errors", { numeric: true, placeholder: "1" });
  const degree = fields.text("degree", "Degree", { numeric: true, placeholder: "2" });
  const erasures = fields.text("erasures", "Erasures", { numeric: true, placeholder: "0" });
  const seed = fields.text("seed", "Seed", { numeric: true, placeholder: "0" });
  const draw = button("Draw errors", () => {
    const { channel = "random", seed } = store.state;
    store.update({ ...withoutEdits(), channel, seed: nextSeed(seed) });
  });
  const clear = button("Clear damage", () =>
    store.update({ ...withoutEdits(), ...withoutChannel() }),
  );
  const numbers = [count, degree, erasures, seed].map((field) => field.element);
  const element = h(
    "div",
    { class: "noise" },
    kind.element,
    numbers,
    h("div", { class: "row" }, draw, clear),
  );

  return {
    element,
    sync(state) {
      fields.sync(state);
      element.hidden = isPasted(state);
      for (const number of numbers) number.hidden = !state.channel;
      const label = count.element.querySelector("label");
      if (label) fill(label, CHANNELS.find(([value]) => value === state.channel)?.[2]);
    },
    field: (key) => fields.texts.get(key),
  };
}
