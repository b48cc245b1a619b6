// A snapshot is a copy of a freshly started Python: its memory, its files, and the names of the
// JavaScript objects that it refers to. Pyodide's interface for this is private.

import { loadPyodideFrom } from "./loader.js";

/**
 * @import { PyodideAPI } from "pyodide"
 *
 * @typedef {object} Snapshot
 * @property {Uint8Array<ArrayBuffer>} header Pyodide's own record of the JavaScript objects.
 * @property {number} memorySize
 * @property {[address: number, bytes: Uint8Array<ArrayBuffer>][]} memory All the rest is zero.
 * @property {[path: string, bytes: Uint8Array<ArrayBuffer>][]} files
 */

const BLOCK_BYTES = 16_384;

/**
 * @param {any} pyodide started with `_makeSnapshot`; it must not have seen the visitor's input
 * @returns {Snapshot}
 */
export function takeSnapshot(pyodide) {
  // Pyodide refuses to copy its memory while this list has entries. Nothing of ours reads it.
  for (const name of Object.keys(pyodide.loadedPackages)) delete pyodide.loadedPackages[name];
  const held = Object.entries(objectsHeldByPython(pyodide));
  /** @param {unknown} object */
  const serializer = (object) => {
    const found = held.find(([, candidate]) => candidate === object);
    if (!found) throw new Error(`Python holds an unknown JavaScript object: ${object}`);
    return found[0];
  };
  const copy = pyodide.makeMemorySnapshot({ serializer });
  const memorySize = pyodide._module.HEAPU8.length;
  const files = filesIn(pyodide.FS, "/lib");
  return {
    header: copy.subarray(0, -memorySize),
    memorySize,
    // A getter, so that the search for zeros waits until the snapshot is stored.
    get memory() {
      return nonZeroStretches(copy.subarray(-memorySize));
    },
    files,
  };
}

/**
 * @param {Promise<WebAssembly.Module>} wasm
 * @param {Promise<Snapshot>} pending is read while the WebAssembly is compiled and instantiated
 * @returns {Promise<PyodideAPI>}
 */
export async function resumeFrom(wasm, pending) {
  pending.catch(() => {}); // The failure is reported where it is awaited.
  /** @type {any} */
  let api;
  // The standard library is among the snapshot's files.
  const pyodide = await loadPyodideFrom(wasm, Promise.resolve(new Uint8Array()), {
    // Pyodide would wait for a real snapshot before it did anything else.
    _loadSnapshot: new Uint8Array(),
    _snapshotDeserializer: (/** @type {string} */ name) =>
      objectsHeldByPython(api.public_api)[name],
    async onModule(emscripten) {
      const snapshot = await pending;
      restore(emscripten, snapshot);
      api = emscripten.API;
      // Given a header alone, Pyodide restores the JavaScript objects and leaves the memory as it is.
      api.restoreSnapshot = api.restoreSnapshot.bind(api, snapshot.header.slice());
      // Pyodide keeps these options for good, and with them this copy of its memory.
      snapshot.header.buffer.transfer?.(0);
    },
  });
  // Otherwise every start would draw the same numbers.
  pyodide.pyimport("random").seed();
  return pyodide;
}

/**
 * @param {any} emscripten Pyodide's module, before Python has run in it
 * @param {Snapshot} snapshot
 */
function restore(emscripten, { memorySize, memory, files }) {
  for (const [path, bytes] of files) {
    emscripten.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    emscripten.FS.writeFile(path, bytes);
  }
  const used = emscripten._sbrk(0);
  if (emscripten.HEAPU8.length < memorySize) emscripten.growMemory(memorySize);
  emscripten.HEAPU8.fill(0, 0, used);
  for (const [address, bytes] of memory) emscripten.HEAPU8.set(bytes, address);
}

/**
 * The JavaScript objects that micropip refers to, by name.
 * @param {any} pyodide
 * @returns {Record<string, unknown>}
 */
function objectsHeldByPython(pyodide) {
  const { install, loadBinaryFile } = pyodide._api;
  return { pyodide, loadPackage: pyodide.loadPackage, install, loadBinaryFile };
}

/**
 * @param {any} fs Emscripten's file system
 * @param {string} path
 * @returns {Snapshot["files"]}
 */
function filesIn(fs, path) {
  if (!fs.isDir(fs.stat(path).mode)) return [[path, fs.readFile(path)]];
  const names = /** @type {string[]} */ (fs.readdir(path)).filter((name) => !/^\.\.?$/.test(name));
  return names.flatMap((name) => filesIn(fs, `${path}/${name}`));
}

/**
 * About half of the memory is zero, and would only make the snapshot slower to read.
 * @param {Uint8Array<ArrayBuffer>} memory
 */
function nonZeroStretches(memory) {
  /** @type {Snapshot["memory"]} */
  const stretches = [];
  let start = 0;
  for (let at = 0; at <= memory.length; at += BLOCK_BYTES) {
    if (!isZero(memory.subarray(at, at + BLOCK_BYTES))) continue;
    if (at > start) stretches.push([start, memory.subarray(start, at)]);
    start = at + BLOCK_BYTES;
  }
  return stretches;
}

/** @param {Uint8Array} block */
function isZero(block) {
  const words = new Int32Array(block.buffer, block.byteOffset, block.length / 4);
  for (let at = 0; at < words.length; at++) if (words[at]) return false;
  return true;
}
