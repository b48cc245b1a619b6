/** The Stream tab: a text flows through a noisy channel, and is repaired on the way. */

import { EngineError } from "../engine/index.js";
import { sameState } from "../state/schema.js";
import { button, card, notice, scroller } from "../ui/controls.js";
import { fill, h, loadStyles } from "../ui/dom.js";
import { jobLine } from "../ui/job.js";
import { copyText } from "../ui/transfer.js";
import { math } from "../ui/math.js";
import { counted } from "../ui/wording.js";
import { streamForm } from "./form.js";
import { streamGrid } from "./grid.js";
import { Player } from "./player.js";
import { streamResults } from "./results.js";
import { readSettings } from "./settings.js";

/** @import { Description, StreamEvent } from "./answers.js" */

const LEDE =
  "A text becomes scalars: digits from 0 to q − 1. Each node sends one in every tick of the " +
  "clock, and the decoder repairs them as they arrive.";
const HINT = "Press a node to make it die, then lie, then recover.";
/** The example opens after one whole text and so many ticks, so its gain shows before Play. */
const OPENING_TICKS = 24;
const OVERLOADED = "The decoder was overloaded, and lost its place for a while. ";
/** @type {Record<string, string>} */
const ADVICE = {
  window: `${OVERLOADED}It counts whole nodes, so try sequential for scattered errors.`,
  sequential: `${OVERLOADED}Past its limit, a block code loses fewer ticks. Try less damage.`,
  viterbi: "The damage was past this code's power. Try less of it.",
};
const ADVICE_TICKS = 100;
const STEP_MS = 150;

/**
 * @param {HTMLElement} panel
 * @param {import("../ui/context.js").TabContext} context
 */
export async function mount(panel, context) {
  await loadStyles(new URL("./view.css", import.meta.url));
  let settings = readSettings(context);
  /** @type {Description | null} */
  let description = null;
  let isOpening = !Object.keys(context.state()).length && settings.source === "example";
  let lastFailureAt = -Infinity;
  let decidedTicks = 0;

  const player = new Player(context.engine, { show, changed: showStatus, failed });
  const form = streamForm(change);
  const grid = streamGrid(({ dead, lying }) => change({ dead: `${dead}`, lying: `${lying}` }));
  const results = streamResults();
  const job = jobLine();
  const code = scroller("The code");
  const messages = h("div", { class: "stack", role: "alert" });
  const remarks = h("div", { class: "stack" });
  const status = h("span", { class: "stream-status" });
  const hint = h("span");
  const spoken = h("span", { class: "visually-hidden", role: "status" });
  const play = button("Play", () => (player.isPlaying ? player.pause() : resume(Infinity)), {
    kind: "primary",
  });
  const buttons = [play, button("Step", () => resume(1)), button("Start again", startAgain)];

  /** @type {import("./form.js").Change} */
  function change(changes, typing = false) {
    context.setState(changes, { push: true, typing });
    update();
  }

  function update() {
    const before = settings;
    settings = readSettings(context);
    showSettings();
    if (!sameState(before.run, settings.run)) describe();
    else if (JSON.stringify(before.damage) !== JSON.stringify(settings.damage))
      player.setDamage(settings.damage);
  }

  function showSettings() {
    form.show(settings, context.state().seed ?? "");
    grid.showNodes(settings.damage);
    player.speed = settings.speed;
    const { ignored, damage, source } = settings;
    const chosen = settings.run.algorithm;
    const n = description?.n ?? Infinity;
    const absent = [...damage.dead, ...damage.lying].filter((node) => node >= n);
    const toExample = () => change({ code: "example", algorithm: "" });
    const forget = () =>
      change({
        dead: `${damage.dead.filter((node) => node < n)}`,
        lying: `${damage.lying.filter((node) => node < n)}`,
      });
    fill(
      remarks,
      ignored.length > 0 &&
        notice(
          "warn",
          null,
          `These settings cannot be read, and are ignored: ${ignored.join("; ")}.`,
        ),
      description &&
        chosen &&
        chosen !== description.algorithm &&
        notice(
          "info",
          null,
          `The decoder “${chosen.slice(0, 30)}” does not apply to this code, so ${description.algorithm} is used.`,
        ),
      absent.length > 0 &&
        notice(
          "info",
          null,
          `Faulty nodes that this code does not have: ${absent.join(", ")}.`,
          button("Forget them", forget, { small: true }),
        ),
      description?.note &&
        source === "workbench" &&
        notice(
          "info",
          null,
          description.note,
          button("Use the example", toExample, { small: true }),
        ),
    );
  }

  function describe() {
    player.unload();
    description = null;
    showStatus();
    job.run("Preparing the decoder", ask, (answer) => {
      description = answer;
      if (answer) startAgain();
      showSettings();
    });
  }

  /**
   * @param {{signal: AbortSignal}} options
   * @returns {Promise<Description | null>} null if the settings are refused
   */
  async function ask({ signal }) {
    try {
      const answer = await context.engine.call("stream.describe", settings.run, { signal });
      form.setError(null);
      return answer;
    } catch (error) {
      if (!(error instanceof EngineError && error.kind === "invalid-input")) throw error;
      refuse(error);
      return null;
    }
  }

  /** @param {EngineError} error */
  function refuse(error) {
    player.pause();
    isOpening = false;
    grid.clear({ n: 0, q: 0 });
    results.clear();
    fill(messages);
    if (form.setError(error)) return;
    fill(code);
    const remedy = button("Use the example", () => change({ code: "example" }), { small: true });
    fill(messages, notice("bad", "This stream cannot be sent", error.message, remedy));
  }

  function startAgain() {
    if (!description) return;
    fill(messages);
    fill(code, math(description.latex));
    form.showDecoders(description);
    grid.clear(description);
    results.clear();
    decidedTicks = 0;
    lastFailureAt = -Infinity;
    player.load(settings.run, description.length, settings.damage);
    if (isOpening) player.step(description.length + OPENING_TICKS);
    isOpening = false;
    showStatus();
  }

  /** @param {number} ticks Infinity plays on */
  function resume(ticks) {
    if (!description) return;
    fill(messages);
    if (ticks === Infinity) return player.play();
    if (player.isPlaying) player.pause();
    player.step(ticks);
  }

  /** @param {StreamEvent[]} events */
  function show(events) {
    grid.show(events, player.isPlaying ? (1000 * events.length) / player.speed : STEP_MS);
    results.show(events);
    for (const { time, decided } of events) {
      decidedTicks += decided.length;
      if (decided.some(({ outcome }) => outcome !== "right")) lastFailureAt = time;
    }
    showStatus();
  }

  function showStatus() {
    const label = player.isPlaying ? "Pause" : "Play";
    if (play.textContent !== label) play.textContent = label;
    for (const each of buttons) each.setAttribute("aria-disabled", `${!description}`);
    const delay = player.time - decidedTicks;
    const words = `${counted(player.time, "tick")} sent. Decoder's delay: ${counted(delay, "tick")}.`;
    status.textContent = description ? `${words}${player.isWaiting ? " Searching…" : ""}` : "";
    // A screen reader hears where the stream stands when it stops, and not at every tick.
    if (!player.isPlaying) spoken.textContent = status.textContent;
    const advice =
      player.time - lastFailureAt < ADVICE_TICKS && ADVICE[description?.algorithm ?? ""];
    if (hint.textContent !== (advice || HINT)) hint.textContent = advice || HINT;
    hint.classList.toggle("stream-advice", Boolean(advice));
    panel.dataset.ticks = `${player.time}`;
  }

  /** @param {Error} error */
  function failed(error) {
    fill(messages, notice("bad", "The stream has stopped", error.message));
  }

  function chooseCode() {
    context.setState({ code: "workbench" });
    context.showWorkbench();
    update();
  }

  function copyLink() {
    const link = context.link();
    if (link) return copyText(link, "Link copied.");
    fill(messages, notice("warn", null, "The Workbench holds too much for a link."));
  }

  const edit = button("Choose a code in the Workbench", chooseCode, { small: true });
  const share = h("div", null, button("Copy link", copyLink, { small: true }));
  fill(
    panel,
    h(
      "div",
      { class: "stack stream" },
      h("h2", null, "Stream"),
      h("p", { class: "lede" }, LEDE),
      h("div", { class: "row stream-code" }, form.source, code, edit, job.element),
      messages,
      remarks,
      card(
        "The channel",
        form.text,
        h("div", { class: "row stream-tools" }, buttons, form.sliders),
        grid.element,
        h("p", { class: "row small muted stream-below" }, status, spoken, hint),
      ),
      card("What comes out", results.texts),
      h(
        "div",
        { class: "columns stream-columns" },
        card("Counters", scroller("The three ways compared", results.counters)),
        card("Settings", form.options, share),
      ),
    ),
  );

  context.onState(update);
  context.onWorkbench(update);
  // Python answers one call at a time, so a hidden tab must not keep it busy.
  new MutationObserver(() => panel.hidden && player.pause()).observe(panel, {
    attributeFilter: ["hidden"],
  });
  results.clear();
  showSettings();
  describe();
}
