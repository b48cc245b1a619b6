/** Downloads that take a while to prepare. Each one arrives, whatever is clicked meanwhile. */

import { h } from "../ui/dom.js";
import { jobLine } from "../ui/job.js";
import { download } from "../ui/transfer.js";

/** @import { CallOptions } from "./answers.js" */
/** @typedef {ReturnType<typeof saveList>} Saves */

export function saveList() {
  const element = h("div", { class: "stack" });
  /** @type {Set<HTMLElement>} */
  const stopped = new Set();

  /**
   * Prepares one download, on a line of its own. Earlier lines that were cancelled or failed go.
   * @param {string} name
   * @param {(options: CallOptions) => Promise<Blob>} prepare
   * @param {string} [type]
   */
  function save(name, prepare, type) {
    for (const line of stopped) line.remove();
    stopped.clear();
    const job = jobLine((phase) => {
      if (phase === "stopped") stopped.add(job.element);
      else stopped.delete(job.element);
      if (phase === "done") job.element.remove();
    });
    element.append(job.element);
    job.run(`Preparing ${name}`, prepare, (content) => download(name, content, type));
  }

  return { element, save };
}
