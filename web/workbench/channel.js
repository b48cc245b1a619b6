/** The Workbench's third card, Channel, in which the user damages the codeword. */

import { CHANNEL_KEYS, NODE_KEY } from "../state/schema.js";
import { CHANNELS } from "../ui/choices.js";
import { button, notice, segmented } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { notesView } from "../ui/wording.js";
import {
  isNodeEdit,
  isPasted,
  paintedNodes,
  undamaged,
  without,
  withoutPaint,
  wordInputs,
} from "./inputs.js";
import { nodeEditor } from "./node-editor.js";
import { markSelected, nodeRow, wordCaption } from "./nodes.js";
import { awaited, BoundFields, card, nextSeed, redraw } from "./parts.js";
import { timeGrid } from "./time-grid.js";

/** @typedef {import("./answers.js").State} State */

const MOST_NODES_NAMED = 8;

/**
 * @param {import("../state/store.js").Store} store
 * @param {HTMLElement} meter
 * @returns {import("./parts.js").Section & {unasked: () => import("./answers.js").Unasked}}
 */
export function channelSection(store, meter) {
  const view = segmented({
    label: "Show the word",
    options: [
      ["nodes", "Nodes", "Shows each node's whole symbol, as a function of $z$."],
      [
        "time",
        "Nodes in time",
        "Unrolls each symbol into its stream: the coefficient of $z^t$ is sent at time $t$.",
      ],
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
  const remarks = h("div", { class: "stack remarks" });
  let unasked = { steps: true, comparison: true };

  /**
   * @param {import("./answers.js").Transmission} transmission
   * @param {State} inputs
   */
  function render({ nodes, unasked: light, notes, losing }, inputs) {
    unasked = light;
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
          wordCaption("sent", inputs),
          nodes[0].sent && nodeRow("Sent codeword", sent),
        ),
      h(
        "div",
        { class: "word" },
        wordCaption("received", inputs, !pasted && ": click a node to change or erase it"),
        nodeRow("Received word", received, pasted ? undefined : editing),
      ),
      losing &&
        h(
          "p",
          { class: "muted small" },
          `Only single scalars are lost at ${losing}. “Nodes in time” shows those that arrived.`,
        ),
    );
    redraw(remarks, notesView(notes), unusedDamageNotice(store, inputs, nodes.length));
    editor.show(nodes);
  }

  return {
    element: card(
      { id: "channel", title: "Channel", number: 3, tools: [meter, view.element] },
      words,
      editor.element,
      grid.element,
      remarks,
      noise.element,
    ),
    unasked: () => unasked,
    sync(state) {
      view.setValue(state.view ?? "nodes");
      words.hidden = state.view === "time";
      markSelected(words, Number(state.node ?? -1));
      for (const part of [editor, grid, noise]) part.sync?.(state);
    },
    field: (key) => editor.field?.(key) ?? noise.field?.(key),
    queries: [
      { name: "transmit", inputs: wordInputs, regions: [words, editor.equation, remarks], render },
      ...(grid.queries ?? []),
    ],
  };
}

/**
 * Return a notice if damage is set for nodes that the code lacks. That damage is kept until the
 * user drops it, because typing a new q passes through shorter codes.
 * @param {import("../state/store.js").Store} store
 * @param {State} inputs
 * @param {number} n the number of nodes
 */
function unusedDamageNotice(store, inputs, n) {
  const nodeOfKey = (/** @type {string} */ key) => (NODE_KEY.test(key) ? Number(key.slice(1)) : -1);
  const damaged = [...Object.keys(inputs).map(nodeOfKey), ...paintedNodes(inputs)];
  const missing = [...new Set(damaged)].filter((node) => node >= n).sort((a, b) => a - b);
  if (!missing.length) return null;
  const drop = () =>
    store.update({
      ...without(store.state, (key) => nodeOfKey(key) >= n),
      ...withoutPaint(store.state, (node) => node >= n),
    });
  const names =
    missing.length > MOST_NODES_NAMED
      ? `${missing.length} later nodes`
      : `${missing.length > 1 ? "nodes" : "node"} ${new Intl.ListFormat("en-GB").format(missing.map(String))}`;
  const text =
    `This code ends at node ${n - 1}. The damage that was set for ${names} is not used now, ` +
    "and returns with a longer code.";
  return h(
    "div",
    { id: "unused-damage", class: "small", role: "status" },
    notice("info", null, h("p", { class: "row" }, text, button("Drop it", drop, { small: true }))),
  );
}

/**
 * The controls for seeded random damage. A new draw removes the edits of single nodes, so that the
 * word has exactly as many errors as the count says.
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
    [
      ["", "None", "Only what you do to single nodes damages the word."],
      ...Object.entries(CHANNELS).map(
        ([value, { name, help }]) => /** @type {const} */ ([value, name, help]),
      ),
    ],
    {
      onchange(channel) {
        // It takes at least two errors for one to depend on the others.
        const count =
          channel === "dependent" && Number(store.state.count ?? 1) < 2 ? { count: "2" } : null;
        store.update(channel ? { ...withoutEdits(), channel, ...count } : withoutChannel());
      },
    },
  );
  const chosen = () => CHANNELS[store.state.channel ?? "random"];
  /** @type {(key: string, label: string, placeholder: string, help: import("../ui/help.js").Sentence) => import("../ui/controls.js").TextField} */
  const number = (key, label, placeholder, help) =>
    fields.text(key, label, { numeric: true, placeholder, help });
  const count = number("count", "Errors", "1", () => chosen().countHelp);
  const degree = number(
    "degree",
    "Degree",
    "2",
    "The highest power of $z$ in a random error value.",
  );
  const erasures = number("erasures", "Erasures", "0", "How many more nodes return nothing.");
  const seed = number("seed", "Seed", "0", "The same seed always draws the same damage.");
  const draw = button(
    "Draw errors",
    () => {
      const { channel = "random", seed } = store.state;
      store.update({ ...withoutEdits(), channel, seed: nextSeed(seed) });
    },
    { help: "Replaces the damage by a new random draw." },
  );
  const clear = button("Clear damage", () => store.update(undamaged(store.state)), {
    help: "Lets every node return what it was sent.",
  });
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
      for (const each of numbers) each.hidden = !state.channel;
      const label = count.element.querySelector("label");
      if (label) fill(label, chosen().count);
    },
    field: (key) => fields.texts.get(key),
  };
}
