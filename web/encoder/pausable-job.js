/** A status line for work that is paused while its tab is hidden, and restarted afterwards. */

import { jobLine } from "../ui/job.js";

/** @import { CallOptions } from "../ui/job.js" */

export function pausableJob() {
  const job = jobLine();
  /** @type {{signal: AbortSignal, restart: () => void} | null} */
  let running = null;
  /** @type {(() => void) | null} */
  let paused = null;

  /**
   * Start `work` in place of any other. After a pause it is called again from its beginning.
   * @template Result
   * @param {string} label
   * @param {(options: CallOptions) => Promise<Result>} work
   * @param {(result: Result) => void} finish
   */
  function run(label, work, finish) {
    paused = null;
    /** @param {CallOptions} options */
    async function watched(options) {
      const own = (running = { signal: options.signal, restart: () => run(label, work, finish) });
      try {
        return await work(options);
      } finally {
        if (running === own) running = null;
      }
    }
    job.run(label, watched, finish);
  }

  return {
    element: job.element,
    run,
    /**
     * Pause the running work. Work that failed or was cancelled is left alone, with its message.
     */
    pause() {
      if (!running || running.signal.aborted) return;
      paused = running.restart;
      job.clear();
    },
    /** Start the paused work again, and return whether there was any. */
    resume() {
      const restart = paused;
      restart?.();
      return restart !== null;
    },
    clear() {
      paused = null;
      job.clear();
    },
  };
}
