/** The Stream tab: a text flows through a noisy channel, and is repaired on the way. */

import { EngineError } from "../engine/index.js";
import { sameState } from "../state/schema.js";
import { button, card, notice, scroller } from "../ui/controls.js";
import { fill, h, loadStyles } from "../ui/dom.js";
import { jobLine } from "../ui/job.js";
import { math } from "../ui/math.js";
import { counted } from "../ui/wording.js";
import { streamForm } from "./form.js";
import { streamGrid } from "./grid.js";
import { Player } from "./player.js";
import { streamResults } from "./results.js";
import { readSettings } from "./settings.js";

/** @import { Description, StreamEvent } from "./answers.js" */

const LEDE =
  "A text is sent over the code's nodes, one tick after another, and repaired as it arrives.";
const HINT = "Press a node to make it die, then lie, then recover.";
/** The opening example is shown this far in, so that there is something to see before Play. */
const OPENING_TICKS = 140;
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
  let openingTicks = Object.keys(context.state()).length ? 0 : OPENING_TICKS;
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
    openingTicks = 0;
    grid.clear({ n: 0, q: 0 });
    results.clear();
    fill(messages);
    if (form.setError(error)) return;
    fill(code);
    const remedy =
      error.parameter === "algorithm"
        ? button("Use a decoder that applies", () => change({ algorithm: "" }), { small: true })
        : button("Use the example", () => change({ code: "example" }), { small: true });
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
    player.load(settings.run, description.length, settings.damage);
    player.step(openingTicks);
    openingTicks = 0;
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
    for (const { decided } of events) decidedTicks += decided.length;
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
    panel.dataset.ticks = `${player.time}`;
  }

  /** @param {Error} error */
  function failed(error) {
    fill(messages, notice("bad", "The stream has stopped", error.message));
  }

  const edit = button("Change the code", context.showWorkbench, { small: true });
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
        h("p", { class: "row small muted stream-below" }, status, spoken, h("span", null, HINT)),
      ),
      card("What comes out", results.texts),
      h(
        "div",
        { class: "columns stream-columns" },
        card("Counters", scroller("The three ways compared", results.counters)),
        card("Settings", form.options),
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
