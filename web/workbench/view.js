/** The Workbench tab. It lays out the cards, and connects them to the state and to Python. */

import { engine } from "../engine/index.js";
import { belongsToWorkbench, pick, sameState } from "../state/schema.js";
import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { channelSection } from "./channel.js";
import { codeSection } from "./code.js";
import { decodedSection } from "./decoded.js";
import { examplesSection } from "./examples.js";
import { Flow } from "./flow.js";
import { decoderInputs, encoderInputs, isExample } from "./inputs.js";
import { messageSection } from "./message.js";
import { cancelErrands, dismissErrandFailures, focusKey, redraw } from "./parts.js";
import { shareSection } from "./share.js";
import { stepsSection } from "./steps.js";

/** @typedef {import("./answers.js").State} State */

/**
 * @param {HTMLElement} panel
 * @param {import("../state/store.js").Store} store
 * @param {import("./answers.js").FirstScreen} firstScreen
 */
export function mountWorkbench(panel, store, { presets, answers }) {
  const meter = h("div", { id: "meter" });
  const code = codeSection(store, presets, ({ decoders }) => decoded.offer(decoders));
  const channel = channelSection(store, meter);
  const pacing = { unasked: channel.unasked, rerun: () => flow.run(store.state) };
  const guideOffer = button("Take the guide", startGuide, {
    help: "Five short steps through this page, for anyone who knows linear algebra.",
  });
  const examples = examplesSection(store, presets, guideOffer);
  const message = messageSection(store);
  const decoded = decodedSection(store, meter, pacing);
  const steps = stepsSection(store, pacing);
  const share = shareSection(store);
  const sections = [examples, code, message, channel, decoded, steps, share];
  const activity = h("div", { id: "activity", role: "status" });
  /**
   * The warning of a slow first encoding. It is kept until that encoding has finished.
   * @type {import("./answers.js").Forecast | null}
   */
  let forecast = null;
  /** @type {import("./flow.js").Query} */
  const forecastQuery = {
    name: "forecast",
    inputs: encoderInputs,
    regions: [],
    urgent: true,
    render(answer) {
      forecast = answer;
      if (isSlow) reportSlowWork();
    },
  };
  const [lengthsQuery, ...laterQueries] = sections.flatMap((section) => section.queries ?? []);
  // The possible lengths come first, so that they are shown even for a code that is refused. The
  // forecast comes next, so that its warning appears before the slow work starts.
  const flow = new Flow([lengthsQuery, forecastQuery, ...laterQueries], report);
  let isSlow = false;
  /** @type {import("./parts.js").MarkableField | undefined} */
  let marked;

  /** @type {ReturnType<typeof import("./guide.js").createGuide> | undefined} */
  let guide;
  let redrawGuide = () => {};

  let previous = store.state;
  /** Whether the message came from an example. It is false if the user typed the same text. */
  let messageIsExample = isExample(store.state, presets);
  message.field?.("message")?.input.addEventListener("input", () => (messageIsExample = false));
  let engineHasStarted = false;

  /** @param {import("./flow.js").Status} status */
  function report(status) {
    const { phase } = status;
    panel.dataset.phase = phase === "slow" ? "working" : phase;
    isSlow = phase === "slow";
    if (phase === "current") forecast = null;
    // A field keeps its error during a quick recomputation, so that it does not blink at each key.
    if (phase === "working") return;
    redrawGuide();
    marked?.setError(null);
    marked = undefined;
    if (status.phase === "failed") reportMistake(status.error);
    else if (phase === "cancelled")
      offer("Cancelled. Grey results are out of date.", "Compute again", pacing.rerun);
    else if (phase === "slow" && engineHasStarted) reportSlowWork();
    else redraw(activity);
  }

  function reportSlowWork() {
    const { warning, quicker } = forecast ?? {};
    const switchEncoder =
      quicker &&
      button("Use it", () => store.update({ encoder: quicker }), {
        small: true,
        name: `Use it: the ${quicker} encoder`,
      });
    offer(`Computing… ${warning ?? ""}`, "Cancel", () => flow.cancel(), switchEncoder);
  }

  async function startGuide() {
    const options = { example: presets[0].state, onclose: () => guideOffer.focus() };
    guide ??= import("./guide.js").then(({ createGuide }) =>
      createGuide(panel, store, flow, options),
    );
    try {
      const { start, draw } = await guide;
      redrawGuide = draw;
      start();
    } catch (error) {
      offer("The guide could not be loaded.", "Reload the page", () => location.reload());
      console.error(error);
    }
  }

  /**
   * @param {string} text
   * @param {string} [label]
   * @param {() => void} [action]
   * @param {import("../ui/dom.js").Child} [otherControl]
   */
  function offer(text, label, action, otherControl) {
    const control = action && focusKey("action", button(label, action, { small: true }));
    redraw(
      activity,
      h("div", { class: "activity-bar" }, h("span", null, text), otherControl, control),
    );
  }

  /** @param {import("../engine/index.js").EngineError} error */
  function reportMistake(error) {
    const key = error.parameter ?? "";
    if (key === "message" && messageIsExample && store.state.message) {
      // The example's message does not fit the new code. The user did not type it, so a random
      // message may replace it.
      store.update({ message: "" }, "replace");
      return;
    }
    const field = sections.map((section) => section.field?.(key)).find(Boolean);
    field?.setError(error);
    marked = field;
    if (field) {
      const text = `${field.owner ?? "A field"} has a mistake. Grey results are out of date.`;
      offer(text, "Go to it", () => goTo(field));
    } else if (error.kind === "invalid-input") offer(error.message);
    else if (error.kind === "unavailable") redraw(activity);
    else offer(error.message, "Compute again", pacing.rerun);
  }

  /**
   * @param {State} state
   * @param {boolean} [loaded] Whether the state came from the history, a link or a file.
   */
  function follow(state, loaded) {
    for (const section of sections) section.sync?.(state);
    const before = previous;
    previous = state;
    if (loaded || state.message !== before.message) messageIsExample = isExample(state, presets);
    if (!sameState(decoderInputs(before), decoderInputs(state))) {
      if (!sameState(encoderInputs(before), encoderInputs(state))) forecast = null;
      cancelErrands();
      dismissErrandFailures();
    }
    if (!sameState(computedFrom(before), computedFrom(state))) flow.run(state);
  }

  fill(
    panel,
    h(
      "div",
      { class: "workbench" },
      examples.element,
      h("div", { class: "setup" }, code.element, message.element),
      h("div", { class: "stage" }, channel.element, decoded.element),
      steps.element,
      share.element,
      code.algebra,
    ),
    activity,
  );
  follow(store.state);
  flow.preload(store.state, presets[0].state, answers);
  store.subscribe(follow);
  engine.subscribe(({ state }) => {
    if (state === "failed") engineHasStarted = false;
    if (state !== "ready" || engineHasStarted) return;
    engineHasStarted = true;
    dismissErrandFailures();
    flow.run(store.state);
  });
  // Run even before Python has started, because that marks the results that are out of date.
  if (!engineHasStarted) flow.run(store.state);
}

/**
 * Open whatever hides a field, put the caret in it, and scroll to its error.
 * @param {import("./parts.js").MarkableField} field
 */
function goTo({ input, complaint, reveal }) {
  reveal?.();
  input.closest("details")?.setAttribute("open", "");
  input.focus({ preventScroll: true });
  complaint.scrollIntoView({ block: "center" });
}

/**
 * Return the part of the state that Python's answers depend on.
 * @param {State} state
 */
function computedFrom(state) {
  return pick(state, (key) => belongsToWorkbench(key) && key !== "node" && key !== "step");
}
