/** Recovering a file from shards that the user brings, a few at a time or all at once. */

import { EngineError } from "../engine/index.js";
import { button, card, notice } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { jobLine } from "../ui/job.js";
import { join, MAX_SHARD_BYTES, sizeText } from "./answers.js";
import { chosenFiles } from "./chosen.js";
import { dropZone } from "./dropzone.js";
import { recoveredPicture } from "./preview.js";
import { shardTable, verdict } from "./verdict.js";

/** @import { CallOptions, Engine, Joined, StoredFile } from "./answers.js" */

/** @param {Engine} engine */
export function joiner(engine) {
  const chosen = chosenFiles(recover);
  const job = jobLine();
  const words = h("div", { class: "stack", role: "status" });
  const details = h("div", { class: "storage-found" });

  /** @param {string} [select] the id of the file to recover, if there are shards of several */
  function recover(select) {
    if (words.contains(document.activeElement)) job.element.focus({ preventScroll: true });
    fill(words);
    fill(details);
    if (chosen.isEmpty()) return job.clear();
    job.run(
      "Recovering",
      async (options) => {
        const joined = await joinAccepted(options, select);
        return { ...joined, picture: joined.content && (await recoveredPicture(joined.content)) };
      },
      show,
    );
  }

  /**
   * Joins the chosen files. One that Python refuses is dropped, and the rest are tried again.
   * @param {CallOptions} options
   * @param {string} [select]
   * @returns {Promise<Joined>}
   */
  async function joinAccepted(options, select) {
    for (;;) {
      const files = await chosen.readable();
      if (!files.length) return { report: null, choices: [], content: undefined };
      const shards = files.map((content) => ({ name: content.name, content }));
      try {
        return await join(engine, shards, options, select);
      } catch (error) {
        const blamesFile = error instanceof EngineError && error.parameter === "inputs";
        if (!blamesFile || error.position === null) throw error;
        chosen.drop(files[error.position], error.message);
      }
    }
  }

  /** @param {Joined & {picture: HTMLElement | null | undefined}} outcome */
  function show({ report, content, choices, picture }) {
    const names = [report?.file, ...choices].filter(Boolean).map((file) => file?.name);
    const kind = new Set(names).size === 1 ? "version" : "file";
    const title = report ? `There are shards of another ${kind} too` : `Which ${kind} do you want?`;
    const lost = report?.lost_files.map((name) => `“${name}”`).join(", ");
    fill(
      words,
      report && verdict(report, content),
      choices.length > 0 && notice("info", title, h("div", { class: "row" }, choices.map(choice))),
      lost && notice("warn", null, `There are also shards of ${lost}, but too few to recover.`),
    );
    fill(details, report && shardTable(report), picture);
  }

  /** @param {StoredFile} file */
  function choice({ name, size, id }) {
    return button(`Recover ${name} (${sizeText(size)}, ${id})`, () => recover(id));
  }

  return card(
    "Join shards",
    dropZone({
      prompt: "Drop shards, their folder or their zip here",
      choose: "Choose shards",
      hint: `From this page or from dcc split, in any order, up to ${sizeText(MAX_SHARD_BYTES)}.`,
      multiple: true,
      onfiles: chosen.add,
    }),
    chosen.element,
    job.element,
    words,
    details,
  );
}
