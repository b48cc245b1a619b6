/** A line that runs one job at a time, and shows its progress, Cancel and Start again. */

import { isCancelled } from "../engine/index.js";
import { button, notice } from "./controls.js";
import { fill, h } from "./dom.js";

/**
 * @typedef {{signal: AbortSignal, onProgress: (step: {done: number, total: number}) => void}}
 *   CallOptions
 * @typedef {ReturnType<typeof jobLine>} JobLine
 * @typedef {"running" | "done" | "stopped"} Phase Work that is cancelled or fails is "stopped".
 */

/** @param {(phase: Phase) => void} [onPhase] lets a view take down a result that no longer holds */
export function jobLine(onPhase = () => {}) {
  const element = h("div", { class: "job", tabindex: -1 });
  /** @type {AbortController | undefined} */
  let running;

  /** @param {...import("./dom.js").Child} children */
  function show(...children) {
    // The button that had the focus is about to go.
    if (element.contains(document.activeElement)) element.focus({ preventScroll: true });
    fill(element, ...children);
  }

  function clear() {
    running?.abort();
    running = undefined;
    show();
  }

  /** @param {string} message */
  function refuse(message) {
    clear();
    show(h("div", { role: "alert" }, notice("bad", null, message)));
  }

  /**
   * Cancels the running job and starts this one. `finish` gets the result, unless this job has been
   * cancelled or replaced by then.
   * @template Result
   * @param {string} label
   * @param {(options: CallOptions) => Promise<Result>} work
   * @param {(result: Result) => void} finish
   */
  async function run(label, work, finish) {
    running?.abort();
    const own = (running = new AbortController());
    const again = button("Start again", () => run(label, work, finish), { small: true });
    const cancel = () => {
      own.abort();
      show(h("div", { class: "row" }, h("span", { role: "status" }, "Cancelled."), again));
      onPhase("stopped");
    };
    const bar = h("progress", { "aria-label": label });
    const words = h("span", { class: "muted" }, `${label}…`);
    show(h("div", { class: "row" }, words, bar, button("Cancel", cancel, { small: true })));
    onPhase("running");
    try {
      const result = await work({
        signal: own.signal,
        onProgress: ({ done, total }) => (bar.value = done / total),
      });
      if (own.signal.aborted) return;
      show();
      finish(result);
      onPhase("done");
    } catch (error) {
      if (own.signal.aborted || isCancelled(error)) return;
      refuse(error instanceof Error ? error.message : `${error}`);
      element.append(again);
      onPhase("stopped");
    }
  }

  return { element, run, clear, refuse };
}
