/** The row of nodes, and how much of the capacity their faults use. */

import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { download } from "../ui/transfer.js";

/** @import { Cluster, Faults } from "./cluster.js" */

const WORDS = { sent: "sound", corrupted: "corrupted", erased: "lost", located: "located" };
const GLYPHS = { sent: "●", corrupted: "✕", erased: "?", located: "✕" };

/**
 * The buttons are made once, so that the focus stays where it is.
 * @param {Cluster} cluster
 * @param {Faults} faults
 * @param {(node: number) => void} onclick
 */
export function nodeRow(cluster, faults, onclick) {
  const { k, m } = cluster.file;
  const cells = Array.from({ length: k + m }, (_, node) => ({
    face: h("button", { type: "button", class: "node", onclick: () => onclick(node) }),
    save: button("Save", () => save(node), {
      kind: "quiet",
      small: true,
      name: `Save shard ${node}`,
    }),
  }));
  const capacity = h("p", { class: "storage-capacity row" });

  /** @param {number} wanted */
  function save(wanted) {
    const shard = cluster.shards(faults).find(({ node }) => node === wanted);
    if (shard) download(shard.name, shard.content);
  }

  /** @param {number[]} located the nodes that the decoder named */
  function update(located) {
    cells.forEach(({ face, save }, node) => {
      const state = located.includes(node) ? "located" : (faults.get(node) ?? "sent");
      const role = node < k ? "data" : "parity";
      face.dataset.state = state;
      face.setAttribute("aria-label", `Node ${node} ${role}, ${WORDS[state]}`);
      fill(
        face,
        h("span", { class: "node-head" }, `${node} ${role}`),
        h("span", { class: "node-value", "aria-hidden": true }, GLYPHS[state]),
        h("span", { class: "node-state" }, WORDS[state]),
      );
      save.disabled = state === "erased";
    });
    fill(capacity, meter(faults, m));
  }

  const list = h(
    "ul",
    { class: "nodes", "aria-label": "Nodes" },
    cells.map(({ face, save }) => h("li", null, face, save)),
  );
  return { list, capacity, update };
}

/**
 * @param {Faults} faults
 * @param {number} m
 */
function meter(faults, m) {
  const wrong = [...faults.values()].filter((fault) => fault === "corrupted").length;
  const lost = faults.size - wrong;
  const used = 2 * wrong + lost;
  const slots = Array.from({ length: Math.max(m, used) }, (_, slot) =>
    h("span", { class: slot >= m ? "over" : slot < used && "used" }),
  );
  return [
    h("span", { class: "storage-meter", "aria-hidden": true }, slots),
    h(
      "span",
      null,
      `Capacity used: 2 × ${wrong} wrong + ${lost} lost = ${used} of ${m}`,
      used > m && ", which is too much",
    ),
  ];
}
