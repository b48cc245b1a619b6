// Calls Pyodide's own loader with files that we have fetched ourselves.
import assets from "../assets.js";
import { DownloadError, urlOf } from "./downloads.js";

/** Pyodide's scripts. They are needed however Python starts, so their download begins at once. */
const scripts = Promise.all([load(assets.loader), load(assets.glue)]);
scripts.catch(() => {}); // The failure is reported where they are awaited.

/**
 * Left alone, loadPyodide reports no progress and never returns when its WebAssembly fails to
 * load. It has no option for either, so while it runs, its two requests and its instantiation are
 * answered from our arguments.
 * @param {Promise<WebAssembly.Module>} wasm
 * @param {Promise<Uint8Array<ArrayBuffer>>} library the zip of the standard library
 * @param {{onModule?: (emscripten: any) => Promise<void>} & Record<string, unknown>} options
 *   `onModule` runs once the WebAssembly is instantiated. The others go to loadPyodide.
 * @returns {Promise<import("pyodide").PyodideAPI>}
 */
export async function loadPyodideFrom(wasm, library, { onModule, ...options }) {
  wasm.catch(() => {}); // The failure is reported where it is awaited.
  /** @type {[typeof import("pyodide"), {default: any}]} */
  const [{ loadPyodide }, glue] = await scripts;
  const folder = new URL(".", urlOf(assets.wasm)).href;
  const { fetch } = self;
  const { instantiateStreaming } = WebAssembly;
  self.fetch = async (url) =>
    new Response(String(url) === urlOf(assets.wasm) ? null : await library);
  try {
    return await new Promise((resolve, reject) => {
      WebAssembly.instantiateStreaming = (_, imports) => {
        const instantiated = wasm.then(async (module) => ({
          module,
          instance: await WebAssembly.instantiate(module, imports),
        }));
        instantiated.catch(reject);
        return instantiated;
      };
      loadPyodide({
        indexURL: folder,
        stdLibURL: urlOf(assets.standardLibrary),
        async createPyodideModule(settings) {
          const emscripten = await glue.default(settings);
          await onModule?.(emscripten);
          return emscripten;
        },
        // With no packages listed, nothing can be fetched from Pyodide's own servers.
        lockFileContents: { info: assets.pyodideInfo, packages: {} },
        packageBaseUrl: folder,
        ...options,
      }).then(resolve, reject);
    });
  } finally {
    self.fetch = fetch;
    WebAssembly.instantiateStreaming = instantiateStreaming;
  }
}

/** @param {import("../assets.js").Asset} asset */
function load(asset) {
  return import(urlOf(asset)).catch((error) => {
    throw error instanceof TypeError ? new DownloadError(asset, "it did not arrive") : error;
  });
}
