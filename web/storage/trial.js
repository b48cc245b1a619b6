/** The card “Damage the nodes”: each click damages a node, and the file is recovered again. */

import { button, card, segmented } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { jobLine } from "../ui/job.js";
import { join, sizeText } from "./answers.js";
import { nodeRow } from "./nodes.js";
import { sideBySide } from "./preview.js";
import { verdict } from "./verdict.js";

/** @import { CallOptions, Engine } from "./answers.js" */
/** @import { Cluster, Fault, Faults } from "./cluster.js" */

/**
 * @param {Engine} engine
 * @param {Cluster} cluster
 * @param {import("./preview.js").Preview | null} preview
 * @param {import("./saves.js").Saves["save"]} save
 */
export function startTrial(engine, cluster, preview, save) {
  const { file } = cluster;
  /** @type {Faults} */
  const faults = new Map();
  /** @type {Fault} */
  let tool = "corrupted";
  const recovering = jobLine(showPhase);
  const views = h("div", { class: "stack" });
  const words = h("div", { role: "status" });
  const result = h("div", { class: "stack storage-result" }, views, words);
  const row = nodeRow(cluster, faults, toggle, saveShard);

  /** @param {number} node */
  function toggle(node) {
    if (faults.get(node) === tool) faults.delete(node);
    else faults.set(node, tool);
    recover();
  }

  /** @param {CallOptions} options */
  async function examine(options) {
    const damaged = await preview?.damaged(faults, options.signal);
    const { report, content } = await join(engine, await cluster.shards(faults, options), options);
    const recovered = content ? await preview?.recovered(content) : null;
    const pair = preview && damaged && sideBySide(preview, damaged, recovered ?? null);
    return { report, content, pair };
  }

  function recover() {
    recovering.run("Recovering", examine, ({ report, content, pair }) => {
      row.update(report);
      fill(views, pair);
      fill(words, report && verdict(report, content));
    });
  }

  /**
   * The last result is dimmed while the next is awaited, and removed if the next never comes.
   * @param {import("../ui/job.js").Phase} phase
   */
  function showPhase(phase) {
    if (phase === "running") row.update(null);
    if (phase === "stopped") for (const part of [views, words]) fill(part);
    result.classList.toggle("stale", phase === "running");
    result.setAttribute("aria-busy", `${phase === "running"}`);
  }

  function restore() {
    faults.clear();
    recover();
  }

  /** @param {number} node */
  function saveShard(node) {
    const fault = faults.get(node);
    save(cluster.names[node], (options) => cluster.shard(node, fault, options));
  }

  function saveZip() {
    const faultsNow = new Map(faults);
    /** @param {CallOptions} options */
    async function zip(options) {
      const shards = await cluster.shards(faultsNow, options);
      const names = shards.map(({ name }) => name);
      const blobs = shards.map(({ content }) => content);
      return (await engine.callWithFiles("storage.zip", { names }, blobs, options)).files[0];
    }
    save(`${file.name}.shards.zip`, zip, "application/zip");
  }

  const tools = segmented({
    label: "What a click does to a node",
    options: [
      ["corrupted", "Corrupt it", "An accident: the node returns noise, and its checksums fail."],
      ["forged", "Forge it", "The node returns noise of its own, with checksums that fit."],
      ["erased", "Lose it", "The node returns nothing."],
    ],
    value: tool,
    onchange: (choice) => (tool = /** @type {Fault} */ (choice)),
  });
  const total = file.k + file.m;
  const element = card(
    "Damage the nodes",
    h(
      "p",
      null,
      h("strong", null, h("bdi", null, file.name)),
      ` (${sizeText(file.size)}) is on ${total} ${total === 1 ? "node" : "nodes"} of `,
      `${sizeText(cluster.shardBytes)}. Checksums give a corrupted node away. A forging one `,
      "recomputes them, so only the code can find it. The decoder is told nothing.",
    ),
    h(
      "div",
      { class: "row" },
      h("span", null, "Click a node, and again to undo:"),
      tools.element,
      button("Restore all", restore, { kind: "quiet" }),
    ),
    row.list,
    h("div", { class: "row" }, row.capacity, recovering.element),
    result,
    h(
      "div",
      { class: "row" },
      button("Save all shards as a zip", saveZip),
      h("span", { class: "muted small" }, "Shards are saved as they are now, damage included."),
    ),
  );
  recovering.element.classList.add("reserved");
  recover();
  return {
    element,
    stop() {
      recovering.clear();
      element.remove();
    },
  };
}
