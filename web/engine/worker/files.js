// Carries files between the page and Python without copying them into WebAssembly memory,
// which never shrinks.

/** @import { PyodideAPI } from "pyodide" */

const INPUTS = "/tmp/inputs";
const OUTPUTS = "/tmp/outputs";

/**
 * A dropped folder cannot be read, nor can a file that changed on disk after it was chosen.
 * Met in the middle of a call, either would bring Pyodide down.
 * @param {Blob} blob
 */
export function isUnreadable(blob) {
  try {
    new FileReaderSync().readAsArrayBuffer(blob.slice(0, 1));
    return false;
  } catch {
    return true;
  }
}

/**
 * Runs `work` with the blobs as read-only files in one folder, and collects what it leaves in
 * another.
 * @template T
 * @param {PyodideAPI} pyodide
 * @param {Blob[]} blobs
 * @param {(inputs: string, outputs: string) => T} work
 * @returns {{value: T, files: File[]}}
 */
export function withFiles(pyodide, blobs, work) {
  /** @type {any} Emscripten's own types leave out most of its file system. */
  const fs = pyodide.FS;
  fs.mkdirTree(INPUTS);
  fs.mkdirTree(OUTPUTS);
  const named = blobs.map((data, index) => ({ name: String(index), data }));
  fs.mount(fs.filesystems.WORKERFS, { blobs: named }, INPUTS);
  fs.mount(fs.filesystems.MEMFS, {}, OUTPUTS);
  try {
    const value = work(INPUTS, OUTPUTS);
    const names = /** @type {string[]} */ (fs.readdir(OUTPUTS));
    const files = names
      .filter((name) => fs.isFile(fs.stat(`${OUTPUTS}/${name}`).mode))
      .sort()
      .map((name) => {
        const file = new File([fs.readFile(`${OUTPUTS}/${name}`)], name);
        fs.unlink(`${OUTPUTS}/${name}`);
        return file;
      });
    return { value, files };
  } finally {
    fs.unmount(INPUTS);
    fs.unmount(OUTPUTS);
  }
}
