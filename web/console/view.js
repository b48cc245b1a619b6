/** The Python tab. Its worker is its own, so nothing typed here reaches the other tabs' Python. */

import { Engine } from "../engine/client.js";
import { EngineError, isCancelled } from "../engine/errors.js";
import { button, notice } from "../ui/controls.js";
import { fill, h, loadStyles } from "../ui/dom.js";
import { term } from "../ui/help.js";
import { commandLine } from "./command-line.js";
import { transcript } from "./transcript.js";

const EXAMPLES = ["result.message", "code.generator", "code.check_matrix", "help(code)"];
const NAMES = {
  code: "The Workbench's code, which can encode and decode.",
  received: "The word that reaches the Workbench's decoder.",
  result: "What the Workbench's decoder returned, or the DecodingFailure that it raised.",
};

/**
 * @param {HTMLElement} container
 * @param {import("../ui/context.js").TabContext} context
 */
export async function mount(container, context) {
  await loadStyles(new URL("./view.css", import.meta.url));
  const python = new Engine("console");
  const log = transcript();
  const line = commandLine({ run, complete: (source) => ask("complete", source), stop: restart });
  const status = h("span", { class: "muted small", role: "status" });
  const failure = h("div", { role: "alert" });
  const action = button("Run", () => (running ? restart() : line.submit()), { kind: "primary" });
  const element = h("div", { class: "console stack" });
  /** @type {AbortController | null} */
  let running = null;
  /** @type {import("../engine/client.js").Status | undefined} */
  let engineStatus;

  /**
   * Sends one request to Python. A failure is shown, and then the answer is null.
   * @param {"run" | "complete"} command
   * @param {string} source
   * @param {AbortSignal} [signal]
   */
  async function ask(command, source, signal) {
    const workbench = context.workbench();
    /**
     * @param {{asksForSympy?: boolean}} params
     * @param {boolean} [sympy]
     */
    const call = (params, sympy) =>
      python.call(
        command,
        { source, workbench, ...params },
        { signal, sympy, onProgress: ({ detail }) => log.add(detail) },
      );
    try {
      const answer = await call({ asksForSympy: true });
      if (!answer.needsSympy) return answer;
      return await call({}, true).catch((error) => {
        if (error.kind !== "unavailable" || engineStatus?.state === "failed") throw error;
        // The name may be the visitor's own, such as a variable called `sympy_result`.
        log.add({ kind: "note", text: `${error.message} The command runs without it.` });
        return call({});
      });
    } catch (error) {
      if (isCancelled(error)) return null;
      if (!(error instanceof EngineError)) throw error;
      if (engineStatus?.state !== "failed") log.add({ kind: "error", text: error.message });
      return null;
    }
  }

  /** @param {string} source */
  async function run(source) {
    const echo = log.add({ kind: "command", text: source });
    running = new AbortController();
    showState();
    const answer = await ask("run", source, running.signal);
    running = null;
    showState();
    if (answer?.unfinished) echo.remove();
    return !answer?.unfinished;
  }

  function restart() {
    running?.abort();
    python.restart();
  }

  function showState() {
    const state = engineStatus?.state === "ready" && running ? "running" : engineStatus?.state;
    element.dataset.state = state;
    action.textContent = running ? "Stop" : "Run";
    const loading = state === "loading" ? (engineStatus?.message ?? "") : "";
    status.textContent = state === "running" ? "Running…" : loading;
  }

  python.subscribe((next) => {
    if (engineStatus?.state === "ready") {
      log.add({ kind: "note", text: "Python was restarted, so your variables are gone." });
    }
    engineStatus = next;
    const retry = button("Try again", () => python.retry());
    fill(
      failure,
      next.state === "failed" && notice("bad", "The console could not start", next.message, retry),
    );
    showState();
  });

  const quiet = /** @type {const} */ ({ kind: "quiet", small: true });
  const clears = "Start a new Python, without your variables.";
  fill(
    element,
    h("h2", null, "Python at hand"),
    introduction(),
    h(
      "div",
      { class: "row console-examples" },
      h("span", { class: "muted small" }, "Try"),
      EXAMPLES.map((source) => button(source, () => line.offer(source), { small: true })),
    ),
    failure,
    h("div", { class: "card console-screen" }, log.element, line.element),
    h(
      "div",
      { class: "row" },
      action,
      line.buttons,
      button("Clear", log.clear, { ...quiet, help: "Empty the screen, and keep your variables." }),
      button("Restart", restart, { ...quiet, help: clears }),
      status,
    ),
    line.hint,
  );
  fill(container, element);
  // Binding the names now spares the first command the wait.
  const follow = () => ask("run", "");
  context.onWorkbench(follow);
  follow();
}

function introduction() {
  const [code, received, result] = Object.entries(NAMES).map(([name, sentence]) =>
    term(h("code", null, name), sentence),
  );
  return h(
    "p",
    { class: "muted" },
    [code, ", ", received, " and ", result, " follow the Workbench, and "],
    h("a", { href: "manual/api.html", target: "_blank" }, "the library"),
    " is imported. Nothing you do here changes the other tabs.",
  );
}
