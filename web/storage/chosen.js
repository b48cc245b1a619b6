/** The files that the visitor has chosen for a join, and those that had to be left out. */

import { button, fold, notice } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { MAX_SHARD_BYTES, MAX_SHARD_FILES, sizeText } from "./answers.js";

const TOO_MUCH =
  `This page takes up to ${MAX_SHARD_FILES.toLocaleString("en")} files and ` +
  `${sizeText(MAX_SHARD_BYTES)} of shards. Use dcc join instead.`;
const MOST_NOTICES = 5;

/** @param {() => void} onchange called when the visitor has added or removed files */
export function chosenFiles(onchange) {
  /** @type {File[]} */
  let files = [];
  /** @type {string[]} */
  let complaints = [];
  const count = h("div", { class: "row" });
  const list = h("ul", { class: "storage-chosen" });
  const listing = fold("The chosen files", list);
  const alerts = h("div", { role: "alert" });
  const element = h("div", { class: "stack", tabindex: -1 }, count, listing, alerts);

  function draw() {
    // The button that had the focus is about to go.
    if (list.contains(document.activeElement) || count.contains(document.activeElement)) {
      element.focus({ preventScroll: true });
    }
    const amount = files.length === 1 ? "1 file" : `${files.length} files`;
    const clear = button("Clear", () => keep([]), { small: true });
    fill(count, files.length > 0 && [`${amount} so far. You can add more.`, clear]);
    listing.hidden = !files.length;
    fill(list, files.map(row));
    const more = complaints.length - MOST_NOTICES;
    const shown = [...complaints.slice(0, MOST_NOTICES), more > 0 && `So were ${more} more.`];
    fill(alerts, complaints.length > 0 && notice("warn", null, shown));
  }

  /** @param {File} file */
  function row(file) {
    const remove = button("Remove", () => keep(files.filter((other) => other !== file)), {
      kind: "quiet",
      small: true,
      name: `Remove ${file.name}`,
    });
    return h("li", null, h("bdi", null, file.name), ` (${sizeText(file.size)}) `, remove);
  }

  /** @param {File[]} kept */
  function keep(kept) {
    files = kept;
    complaints = [];
    draw();
    onchange();
  }

  /** @param {File[]} added */
  function add(added) {
    const all = [...files, ...added];
    const bytes = all.reduce((sum, { size }) => sum + size, 0);
    if (bytes <= MAX_SHARD_BYTES && all.length <= MAX_SHARD_FILES) return keep(all);
    const what = added.length === 1 ? `“${added[0].name}” was` : `${added.length} files were`;
    complaints = [`${what} left out. ${TOO_MUCH}`];
    draw();
  }

  /**
   * @param {File} file
   * @param {string | null} reason null drops the file without a word
   */
  function drop(file, reason) {
    if (!files.includes(file)) return;
    files = files.filter((other) => other !== file);
    if (reason) complaints.push(`“${file.name}” was left out. ${reason}`);
    draw();
  }

  /** The files, without those that have changed on disk or vanished since they were chosen. */
  async function readable() {
    const candidates = files;
    const canRead = await Promise.all(candidates.map(isReadable));
    const names = new Set(candidates.filter((_, at) => canRead[at]).map(({ name }) => name));
    const reason = "It cannot be read, or it has changed since it was chosen. Choose it again.";
    candidates.forEach((file, at) => {
      // A file that was chosen again has taken the old one's place.
      if (!canRead[at]) drop(file, names.has(file.name) ? null : reason);
    });
    return files;
  }

  draw();
  return { element, add, drop, readable, isEmpty: () => !files.length };
}

/** @param {File} file */
function isReadable(file) {
  const firstByte = file.slice(0, 1).arrayBuffer();
  return firstByte.then(
    () => true,
    () => false,
  );
}
