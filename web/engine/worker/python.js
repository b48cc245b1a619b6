// Starts Pyodide and installs wheels in it.
import assets from "../assets.js";
import { bytesOf, download, fileName, urlOf } from "./downloads.js";
import { loadPyodideFrom } from "./loader.js";

/**
 * @import { PyodideAPI } from "pyodide"
 * @import { Asset } from "../assets.js"
 */

const DOWNLOAD_SHARE = 0.7;
const WASM_TYPE = "application/wasm";

/**
 * The ordinary start: downloads Pyodide, starts Python and installs dcc_core.
 * @param {(fraction: number, message: string) => void} report
 * @param {boolean} forSnapshot prepares Pyodide for having its memory copied
 * @returns {Promise<PyodideAPI>}
 */
export async function startPython(report, forSnapshot) {
  const onBytes = downloadMeter(report);
  const [wasm, wasmCopy] = download(assets.wasm, onBytes).tee();
  const library = bytesOf(download(assets.standardLibrary, onBytes));
  const core = bytesOf(download(assets.core, onBytes));
  const downloaded = Promise.all([wasmCopy.pipeTo(new WritableStream()), library, core]);
  const loaded = loadPyodideFrom(compile(wasm), library, { _makeSnapshot: forSnapshot });

  const [pyodide] = await Promise.all([loaded, downloaded]).catch(async (error) => {
    await downloaded; // A failed download is the cause, if there is one.
    throw error;
  });
  report(0.9, "Installing dcc_core…");
  await install(pyodide, [[assets.core, await core]]);
  // The wheel holds a zip and a .pth file that names it (tools/pyodide_compiler.py).
  const site = pyodide.pyimport("site");
  site.addsitedir(site.getsitepackages()[0]);
  return pyodide;
}

/** Compiles Pyodide's WebAssembly by the quickest way, which reports no progress. */
export async function compileStoredWasm() {
  const response = await fetch(urlOf(assets.wasm));
  const hasType = response.headers.get("Content-Type") === WASM_TYPE;
  return hasType ? WebAssembly.compileStreaming(response) : compile(response.body);
}

/** @param {ReadableStream<Uint8Array> | null} wasm */
function compile(wasm) {
  return WebAssembly.compileStreaming(
    new Response(wasm, { headers: { "Content-Type": WASM_TYPE } }),
  );
}

/** @param {PyodideAPI} pyodide */
export async function installSympy(pyodide) {
  const wheels = assets.sympy.map(
    async (asset) =>
      /** @type {[Asset, Uint8Array]} */ ([asset, await bytesOf(download(asset, () => {}))]),
  );
  await install(pyodide, await Promise.all(wheels));
}

/** @param {(fraction: number, message: string) => void} report */
function downloadMeter(report) {
  const { wasm, standardLibrary, core } = assets;
  const total = wasm.size + standardLibrary.size + core.size;
  let received = 0;
  let reported = 0;
  return (/** @type {number} */ bytes) => {
    received += bytes;
    const fraction = Math.min(received / total, 1);
    if (fraction < 1 && fraction - reported < 0.02) return;
    reported = fraction;
    report(DOWNLOAD_SHARE * fraction, fraction < 1 ? "Downloading Python…" : "Starting Python…");
  };
}

/**
 * @param {PyodideAPI} pyodide
 * @param {[Asset, Uint8Array][]} wheels
 */
async function install(pyodide, wheels) {
  const paths = wheels.map(([asset, bytes]) => {
    const path = `/tmp/${fileName(asset)}`;
    pyodide.FS.writeFile(path, bytes);
    return path;
  });
  const requirements = pyodide.toPy(paths.map((path) => `emfs:${path}`));
  // The wheels are pinned together, so there is nothing to resolve and no index to ask.
  await pyodide.pyimport("micropip").install.callKwargs(requirements, { deps: false });
  requirements.destroy();
  for (const path of paths) pyodide.FS.unlink(path);
}
