import { cancellation, EngineError } from "./errors.js";

/**
 * @import { FromWorker, Progress, ToWorker } from "./protocol.js"
 * @typedef {{state: "loading" | "ready" | "failed", fraction: number, message: string}} Status
 * @typedef {{result: any, files: File[]}} Answer
 *
 * @typedef {object} CallOptions
 * @property {AbortSignal} [signal] Rejects the call at once.
 * @property {(progress: Progress) => void} [onProgress]
 * @property {boolean} [sympy] Install SymPy first.
 *
 * @typedef {object} Job
 * @property {ToWorker} message
 * @property {CallOptions} options
 * @property {(answer: Answer) => void} resolve
 * @property {(error: Error) => void} reject
 */

// Without SharedArrayBuffer, only ending the worker stops Python. That costs a start and all that
// Python had cached, so a cancelled call first gets twice the last start's time to end by itself.
const GRACE_MS = { least: 600, most: 1500 };
// Resuming from a snapshot takes a fraction of a second.
const RESUME_MS = 15_000;
// A worker whose own scripts never arrive raises no error.
const SILENCE_MS = 60_000;

const STARTING = "Starting Python…";
const CRASHED =
  "Python stopped unexpectedly, perhaps for lack of memory, and is restarting. " +
  "Try again, or try a smaller input.";
const NO_WORKER =
  "Python could not be loaded. Check your connection and try again. " +
  "If that does not help, reload the page in a current browser.";

/** Runs bridge commands in a Pyodide worker, one at a time and in order. */
export class Engine {
  /** @type {Worker | null} */
  #worker = null;
  /** @type {Status} */
  #status = { state: "loading", fraction: 0, message: STARTING };
  /** @type {Set<(status: Status) => void>} */
  #listeners = new Set();
  /** @type {Job[]} */
  #waiting = [];
  /** @type {Job | null} */
  #running = null;
  #door;
  #isResuming = false;
  #startedAt = 0;
  #graceMs = GRACE_MS.most;

  /**
   * @param {ToWorker["door"]} door
   * @param {{worker: Worker, events: Event[]}} [early] a worker that boot.js has already started
   */
  constructor(door, early) {
    this.#door = door;
    if (!early) {
      this.#start(STARTING);
      return;
    }
    this.#listenTo(early.worker);
    for (const event of early.events.splice(0)) {
      if (this.#worker !== early.worker) break;
      if (event instanceof MessageEvent) this.#receive(event.data);
      else this.#recover();
    }
  }

  /**
   * @param {string} command
   * @param {object} [params]
   * @param {CallOptions} [options]
   * @returns {Promise<any>}
   */
  async call(command, params = {}, options = {}) {
    return (await this.callWithFiles(command, params, [], options)).result;
  }

  /**
   * Blobs cross to the worker and back by reference, so their size costs the page nothing.
   * @param {string} command
   * @param {object} params
   * @param {Blob[]} inputs
   * @param {CallOptions} [options]
   * @returns {Promise<Answer>}
   */
  async callWithFiles(command, params, inputs, options = {}) {
    const { signal, sympy = false } = options;
    if (signal?.aborted) throw cancellation();
    const request = JSON.stringify({ command, params });
    const message = { door: this.#door, request, inputs, sympy };
    const settled = new AbortController();
    try {
      return await new Promise((resolve, reject) => {
        const job = { message, options, resolve, reject };
        signal?.addEventListener("abort", () => this.#cancel(job), { signal: settled.signal });
        this.#waiting.push(job);
        this.#advance();
      });
    } finally {
      settled.abort();
    }
  }

  /**
   * Calls the listener now and at every change, until the returned function is called.
   * @param {(status: Status) => void} listener
   */
  subscribe(listener) {
    this.#listeners.add(listener);
    listener(this.#status);
    return () => void this.#listeners.delete(listener);
  }

  /** Ends Python at once, with the call that it is busy with, and starts another. */
  restart() {
    if (this.#status.state !== "ready") return this.retry();
    this.#running?.reject(cancellation());
    this.#start("Restarting Python…");
  }

  /** Loads Python again after a failure. */
  retry() {
    if (this.#status.state === "failed") this.#start("Downloading Python…", "afresh", "retry");
  }

  /**
   * @param {string} message
   * @param {...("afresh" | "retry")} flags They reach the worker in its name. With "afresh" it
   *   ignores the snapshot, and with "retry" it distrusts the browser's cache.
   */
  #start(message, ...flags) {
    this.#stop();
    this.#startedAt = performance.now();
    this.#announce({ state: "loading", fraction: 0, message });
    try {
      const script = new URL("./worker/main.js", import.meta.url);
      const name = [this.#door, ...flags].join(" ");
      this.#listenTo(new Worker(script, { type: "module", name }));
    } catch {
      this.#fail(NO_WORKER);
    }
  }

  /** @param {Worker} worker */
  #listenTo(worker) {
    worker.onmessage = (event) => this.#receive(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#recover();
    };
    this.#worker = worker;
    const starting = this.#status;
    setTimeout(() => this.#status === starting && this.#fail(NO_WORKER), SILENCE_MS);
  }

  #stop() {
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
    }
    this.#worker = this.#running = null;
    this.#isResuming = false;
  }

  /** @param {Status} status */
  #announce(status) {
    this.#status = status;
    for (const listener of [...this.#listeners]) {
      try {
        listener(status);
      } catch (error) {
        reportError(error); // One view's fault must not stall the others' calls.
      }
    }
    this.#advance();
  }

  #advance() {
    const { state, message } = this.#status;
    if (state === "failed") {
      const error = new EngineError({ kind: "unavailable", message });
      for (const job of this.#waiting.splice(0)) job.reject(error);
    } else if (state === "ready" && !this.#running) {
      this.#running = this.#waiting.shift() ?? null;
      if (this.#running) this.#worker?.postMessage(this.#running.message);
    }
  }

  /** @param {FromWorker} data */
  #receive(data) {
    switch (data.type) {
      case "loading":
        return this.#announce({ state: "loading", fraction: data.fraction, message: data.message });
      case "resuming":
        return this.#watchResuming();
      case "ready":
        this.#isResuming = false;
        this.#graceMs = Math.max(GRACE_MS.least, 2 * (performance.now() - this.#startedAt));
        return this.#announce({ state: "ready", fraction: 1, message: "Python is ready." });
      case "failed":
        return this.#isResuming ? this.#recover() : this.#fail(data.message);
      case "crashed":
        return this.#recover();
      case "progress": {
        const options = this.#running?.options;
        if (!options?.signal?.aborted) options?.onProgress?.(data.progress);
        return;
      }
      case "answer":
        if (data.error?.traceback) console.error(data.error.traceback);
        if (data.error) this.#running?.reject(new EngineError(data.error));
        else this.#running?.resolve({ result: data.result, files: data.files });
        this.#running = null;
        return this.#advance();
    }
  }

  /** @param {Job} job */
  #cancel(job) {
    job.reject(cancellation());
    this.#waiting = this.#waiting.filter((other) => other !== job);
    if (this.#running !== job) return;
    setTimeout(
      () => {
        if (this.#running === job) this.restart();
      },
      Math.min(this.#graceMs, GRACE_MS.most),
    );
  }

  #watchResuming() {
    const worker = this.#worker;
    this.#isResuming = true;
    setTimeout(() => this.#worker === worker && this.#isResuming && this.#recover(), RESUME_MS);
  }

  /**
   * Replaces a broken worker by an ordinary start, in case a snapshot was at fault. An ordinary
   * start that never got ready is not repeated: it would fail the same way for ever.
   */
  #recover() {
    if (this.#isResuming) return this.#start(this.#status.message, "afresh");
    if (this.#status.state !== "ready") return this.#fail(NO_WORKER);
    this.#running?.reject(new EngineError({ kind: "crashed", message: CRASHED }));
    this.#start("Restarting Python…", "afresh");
  }

  /** @param {string} message */
  #fail(message) {
    this.#stop();
    this.#announce({ state: "failed", fraction: 0, message });
  }
}
