/** A place to drop files, with a button that does the same for those who cannot drag. */

import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";

/**
 * @param {{prompt: string, choose: string, hint: string, multiple?: boolean,
 *   onfiles: (files: File[]) => void}} options
 * @param {...HTMLElement} more other ways to start
 */
export function dropZone({ prompt, choose, hint, multiple, onfiles }, ...more) {
  const picker = h("input", {
    type: "file",
    multiple,
    hidden: true,
    onchange() {
      const files = [...(picker.files ?? [])];
      // Otherwise choosing the same file again would go unnoticed.
      picker.value = "";
      if (files.length) onfiles(files);
    },
  });
  const element = h(
    "div",
    {
      class: "storage-drop",
      /** @param {DragEvent} event */
      ondragover(event) {
        event.preventDefault();
        element.classList.add("over");
      },
      ondragleave: () => element.classList.remove("over"),
      /** @param {DragEvent} event */
      async ondrop(event) {
        event.preventDefault();
        event.stopPropagation();
        element.classList.remove("over");
        const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file");
        if (items.length) onfiles((await Promise.all(items.map(filesOf))).flat());
      },
    },
    h("p", null, prompt),
    h(
      "div",
      { class: "row" },
      more,
      button(choose, () => picker.click()),
    ),
    h("p", { class: "muted small" }, hint),
    picker,
  );
  return element;
}

/**
 * A dropped file, or the files directly in a dropped folder.
 * @param {DataTransferItem} item
 * @returns {Promise<File[]>}
 */
async function filesOf(item) {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) return [item.getAsFile()].filter((file) => file !== null);
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {(File | null)[]} */
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const entries = await new Promise((resolve) => reader.readEntries(resolve, () => resolve([])));
    if (!entries.length) return files.filter((file) => file !== null);
    for (const inner of entries.filter(({ isFile }) => isFile)) {
      const found = /** @type {FileSystemFileEntry} */ (inner);
      files.push(await new Promise((resolve) => found.file(resolve, () => resolve(null))));
    }
  }
}
