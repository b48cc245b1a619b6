// The worker that runs Python, so that no computation can freeze the page.
import { DownloadError } from "./downloads.js";
import { isUnreadable, withFiles } from "./files.js";
import { compileStoredWasm, installSympy, startPython } from "./python.js";
import { CAN_STORE, findSnapshot, readSnapshot, writeSnapshot } from "./snapshot-store.js";
import { resumeFrom, takeSnapshot } from "./snapshot.js";

/**
 * @import { PyodideAPI } from "pyodide"
 * @import { FromWorker, ToWorker } from "../protocol.js"
 */

// The page's first results are computed before a snapshot is written.
const WRITE_DELAY_MS = 300;

/** @param {FromWorker} message */
const post = (message) => self.postMessage(message);

/** @param {string} json */
const postProgress = (json) => post({ type: "progress", progress: JSON.parse(json) });

/**
 * @param {string} what
 * @param {unknown} error
 */
function loadingFailure(what, error) {
  if (error instanceof DownloadError) {
    return (
      `${what} could not be downloaded (${error.message}). Check your connection and try ` +
      "again. If that does not help, reload the page: the site may have been updated."
    );
  }
  const text = error instanceof Error ? error.message : String(error);
  return (
    `${what} could not start (${text.trim().split("\n").at(-1)}). Close other tabs to free ` +
    "memory and try again, or use a current version of Chrome, Firefox or Safari."
  );
}

/** @param {PyodideAPI} pyodide */
function serve(pyodide) {
  /** @type {Record<string, any>} */
  const doors = { worker: pyodide.pyimport("dcc_core.bridge.worker") };
  let hasSympy = false;

  /**
   * @param {ToWorker} call
   * @returns {Promise<FromWorker>}
   */
  async function respond({ door, request, inputs, sympy }) {
    const unreadable = inputs.find(isUnreadable);
    if (unreadable) {
      const name = unreadable instanceof File ? `“${unreadable.name}”` : "A file";
      const message = `${name} cannot be read: it is a folder, or it has changed. Choose it again.`;
      return { type: "answer", error: { kind: "invalid-input", message }, files: [] };
    }
    if (sympy && !hasSympy) {
      try {
        await installSympy(pyodide);
        hasSympy = true;
      } catch (error) {
        const message = loadingFailure("SymPy", error);
        return { type: "answer", error: { kind: "unavailable", message }, files: [] };
      }
    }
    doors[door] ??= pyodide.pyimport(`dcc_core.bridge.${door}`);
    const { value, files } = withFiles(pyodide, inputs, (inputFolder, outputFolder) =>
      doors[door].answer(request, inputFolder, outputFolder, postProgress),
    );
    return { type: "answer", ...JSON.parse(await value), files };
  }

  // The bridge turns every Python exception into an answer, so a throw means Pyodide is broken.
  self.onmessage = ({ data }) => respond(data).then(post, () => post({ type: "crashed" }));
  // In a coroutine, such as the console's commands, a fatal error rejects nothing.
  /** @type {any} */ (pyodide)._api.on_fatal = () => post({ type: "crashed" });
  post({ type: "ready" });
}

/**
 * Copies this Python before it has seen any input, so that later starts can resume from the copy.
 * @param {PyodideAPI} pyodide
 */
function keepSnapshot(pyodide) {
  /** @param {unknown} error */
  const warn = (error) => console.warn("Python's next start will be no quicker.", error);
  try {
    // The first call would import it anyway.
    pyodide.pyimport("dcc_core.bridge.workbench");
    const snapshot = takeSnapshot(pyodide);
    setTimeout(() => writeSnapshot(snapshot).catch(warn), WRITE_DELAY_MS);
  } catch (error) {
    warn(error);
  }
}

/** @param {string[]} flags the words of the worker's name, which client.js explains */
async function start(flags) {
  const stored = flags.includes("afresh") ? null : await findSnapshot();
  if (stored) {
    // If this fails or hangs, the page starts another worker afresh.
    post({ type: "resuming" });
    return serve(await resumeFrom(compileStoredWasm(), readSnapshot(stored)));
  }
  /** @type {(fraction: number, message: string) => void} */
  const report = (fraction, message) => post({ type: "loading", fraction, message });
  report(0, "Downloading Python…");
  // Preparing for a snapshot changes what `import js` gives, which the console's users would see.
  const keepsSnapshot = CAN_STORE && !flags.includes("console");
  const pyodide = await startPython(report, keepsSnapshot);
  serve(pyodide);
  if (keepsSnapshot) keepSnapshot(pyodide);
}

start(self.name.split(" ")).catch((error) =>
  post({ type: "failed", message: loadingFailure("Python", error) }),
);
