/** The card that copies the link, saves and opens files, and exports LaTeX and Python. */

import { readFile, writeFile } from "../state/file.js";
import { StateError } from "../state/schema.js";
import { button, notice } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { announce, copyText, download } from "../ui/transfer.js";
import { decoderInputs } from "./inputs.js";
import { card, errand } from "./parts.js";

/**
 * @param {import("../state/store.js").Store} store
 * @returns {import("./parts.js").Section}
 */
export function shareSection(store) {
  const status = h("div", { id: "share-status", class: "value-status", role: "status" });
  const picker = h("input", {
    type: "file",
    accept: ".json,application/json",
    hidden: true,
    onchange: open,
  });

  /** Remove a notice about earlier work, but leave the status line of a running export. */
  const dismissNotice = () => status.querySelector(".notice")?.remove();

  function copyLink() {
    const link = store.link();
    dismissNotice();
    if (link) return copyText(link, "Link copied.");
    fill(status, notice("warn", "This work is too large for a link", "Save it as a file instead."));
  }

  async function open() {
    const file = picker.files?.[0];
    if (!file) return;
    try {
      store.load(await readFile(file));
      fill(status);
      announce(`Opened ${file.name}.`);
    } catch (error) {
      if (!(error instanceof StateError || error instanceof DOMException)) throw error;
      fill(
        status,
        notice("bad", `${file.name} cannot be opened`, error.message, "Your work is unchanged."),
      );
    }
    // Without this reset, choosing the same file again would fire no event.
    picker.value = "";
  }

  /**
   * @param {string} notation
   * @param {string} name
   */
  async function exportAs(notation, name) {
    const text = await errand(status, "export", { ...decoderInputs(store.state), notation });
    if (text !== undefined) download(name, text, "text/plain");
  }

  /**
   * @param {string} purpose
   * @param {...HTMLElement} buttons
   */
  const group = (purpose, ...buttons) =>
    h(
      "div",
      { class: "word" },
      h("p", { class: "muted small" }, purpose),
      h("div", { class: "row" }, buttons),
    );

  const exports = group(
    "This decoding, written out or as a script that repeats it.",
    button("Export LaTeX", () => exportAs("latex", "decoding.tex"), {
      help: "A document with every step of this decoding.",
    }),
    button("Export Python", () => exportAs("python", "decoding.py"), {
      help: "A script that repeats this decoding with the library.",
    }),
  );
  const element = card(
    { id: "share", title: "Take it away" },
    group(
      "Everything you have entered, to share or to come back to.",
      button("Copy link", copyLink, {
        help: "The link itself holds your work: nothing is stored on a server.",
      }),
      button("Save file", () =>
        download("workspace.dcc.json", writeFile(store.state), "application/json"),
      ),
      button("Open file", () => picker.click()),
      picker,
    ),
    exports,
    status,
  );
  return { element, sync: dismissNotice };
}
