/** The Experiments tab: how often each decoder corrects, refuses and miscorrects. */

import { EngineError, isCancelled } from "../engine/index.js";
import { button, card } from "../ui/controls.js";
import { fill, h, loadStyles } from "../ui/dom.js";
import { settingsForm } from "./form.js";
import { resultsView } from "./results.js";
import { runBar } from "./run-bar.js";
import { fromState, PRESETS, sameRun, switchedTo } from "./settings.js";

/**
 * @import { Offers, Plan, Report } from "./answers.js"
 * @import { Settings } from "./settings.js"
 */

// A link can name a code that is slow to build, so checking the settings stops after this time.
const PLANNING_MS = 10_000;

/**
 * @param {HTMLElement} container
 * @param {import("../ui/context.js").TabContext} context
 */
export async function mount(container, context) {
  await loadStyles(new URL("./view.css", import.meta.url));
  const { engine } = context;
  let settings = fromState(context.state());
  /** @type {Plan | null} */
  let plan = null;
  /** @type {{report: Report, settings: Settings} | null} */
  let latest = null;
  /** @type {Offers | null} */
  let offers = null;
  let failure = "";
  let hasPython = false;
  let planning = new AbortController();
  /** @type {AbortController | null} */
  let running = null;

  const form = settingsForm({
    onChange: change,
    onSends: (sends) => change(switchedTo(settings, sends, offers)),
    onUseWorkbench: () => change(context.code()),
  });
  const bar = runBar(() => (running ? stop() : run()));
  const results = resultsView(change);
  const why = h("p", { class: "experiment-why" });
  const presets = PRESETS.map((preset) =>
    button(preset.title, () => {
      change(preset.settings);
      if (!running) run();
      // On a narrow screen the results are below the settings.
      if (resultsCard.getBoundingClientRect().top > innerHeight) resultsCard.scrollIntoView();
    }),
  );

  const settingsCard = card("Settings", form.element);
  settingsCard.addEventListener("keydown", runOnEnter);
  const resultsCard = card("Results", bar.element, results.element, bar.commandLine);

  /** @param {Settings} wanted */
  function reportFor(wanted) {
    return latest && sameRun(latest.settings, wanted) ? latest.report : null;
  }

  function render() {
    const report = reportFor(settings);
    const preset = PRESETS.findIndex((preset) => sameRun(preset.settings, settings));
    presets.forEach((choice, index) => choice.setAttribute("aria-current", `${index === preset}`));
    fill(why, PRESETS[preset]?.why ?? "Your own settings.");
    bar.show({ plan, report, running: running !== null, failure });
    results.show(latest?.report ?? null, settings, report !== null);
  }

  /**
   * Change the settings and record them in the history. Back undoes a run of keystrokes as a whole.
   * @param {Settings} changes
   * @param {boolean} [typing]
   */
  function change(changes, typing = false) {
    const next = { ...settings, ...changes };
    // The changed keys come first, because the store takes the first that differs as the typed one.
    context.setState({ ...changes, ...next }, { push: true, typing });
    adopt(next);
  }

  /** @param {Settings} next */
  function adopt(next) {
    const isOtherRun = !sameRun(settings, next);
    settings = next;
    form.show(settings);
    if (isOtherRun) {
      running?.abort();
      running = null;
      check();
    }
    render();
  }

  /** Asks Python what the settings mean, so that a mistake is marked as it is typed. */
  async function check() {
    planning.abort();
    plan = null;
    if (!hasPython) return;
    const attempt = (planning = new AbortController());
    setTimeout(() => attempt.abort(), PLANNING_MS);
    try {
      plan = await engine.call("experiments.plan", settings, { signal: attempt.signal });
      complain(null);
    } catch (error) {
      if (isCancelled(error)) return;
      complain(error);
    }
    render();
    // If the code is invalid, its field was marked above, and every choice stays on offer.
    const { signal } = attempt;
    const answer = await engine.call("experiments.offers", settings, { signal }).catch(() => null);
    if (attempt === planning) form.offer((offers = answer));
  }

  /**
   * Run the experiment in short calls to Python, so that the plot grows and other tabs stay usable.
   */
  async function run() {
    const { signal } = (running = new AbortController());
    const started = settings;
    complain(null);
    render();
    try {
      do {
        const checkpoint = reportFor(started)?.checkpoint ?? "";
        latest = {
          report: await engine.call("experiments.advance", { ...started, checkpoint }, { signal }),
          settings: started,
        };
        plan = latest.report;
        render();
      } while (latest.report.done < latest.report.total);
    } catch (error) {
      if (signal.aborted) return;
      // Python was restarted during a call, so continue from the last checkpoint.
      if (isCancelled(error)) return run();
      complain(error);
    }
    stop();
  }

  function stop() {
    running?.abort();
    running = null;
    render();
  }

  /** @param {unknown} error */
  function complain(error) {
    if (error !== null && !(error instanceof EngineError)) throw error;
    failure = form.blame(error) ? "Correct the marked setting first." : (error?.message ?? "");
  }

  fill(
    container,
    h(
      "div",
      { class: "stack experiments" },
      h("h2", null, "Experiments"),
      h(
        "p",
        { class: "lede" },
        "Send many random words or frames through a noisy channel, and count how each decoder fares.",
      ),
      h("div", { class: "row", role: "group", "aria-label": "Ready-made runs" }, presets),
      why,
      h("div", { class: "columns experiment-columns" }, settingsCard, resultsCard),
    ),
  );

  /** @param {KeyboardEvent} event */
  function runOnEnter({ key, target }) {
    if (key === "Enter" && target instanceof HTMLInputElement && !running) run();
  }

  context.onState((state) => adopt(fromState(state)));
  engine.subscribe(({ state }) => {
    if (state === "failed") hasPython = false;
    if (state !== "ready" || hasPython) return;
    hasPython = true;
    check();
  });
  form.show(settings);
  render();
}
