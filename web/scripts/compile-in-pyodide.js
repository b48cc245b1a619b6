// Usage: node compile-in-pyodide.js COMPILER.py JOB FOLDER (see tools/bytecode.py).
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { loadPyodide } from "pyodide";

const [compiler = "", job = "", folder = ""] = process.argv.slice(2);
const pyodide = await loadPyodide({
  stdLibURL: join(folder, "library.zip"),
  env: { PYTHONHASHSEED: "0" },
});
pyodide.FS.writeFile("/wheel.zip", readFileSync(join(folder, "wheel.zip")));
try {
  pyodide.runPython(readFileSync(compiler, "utf8"));
  pyodide.globals.get(job)();
  writeFileSync(join(folder, "result.zip"), pyodide.FS.readFile("/result.zip"));
} catch (error) {
  // Left uncaught, Node would print a megabyte of minified Pyodide before the message.
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
