/** The guide, a panel that explains the Workbench's cards in turn. It is loaded on first use. */

import { button } from "../ui/controls.js";
import { byId, fill, h, loadStyles } from "../ui/dom.js";
import { prose } from "../ui/math.js";
import { exampleChanges, isPasted } from "./inputs.js";
import { LESSONS } from "./lessons.js";
import { focusKey, redraw } from "./parts.js";

/** @import { Scene, Trial } from "./lessons.js" */

const NEEDS_A_TRANSMISSION =
  "The guide follows a message through a Reed-Solomon code that corrects errors, and the Workbench has none " +
  "to show. The browser's Back button returns to your work.";

/**
 * Create the guide. Opening it leaves the state alone; only its buttons make changes.
 * @param {HTMLElement} panel
 * @param {import("../state/store.js").Store} store
 * @param {import("./flow.js").Flow} flow
 * @param {{example: import("./answers.js").State, onclose: () => void}} options
 */
export async function createGuide(panel, store, flow, { example, onclose }) {
  await loadStyles(new URL("./guide.css", import.meta.url));
  let at = 0;
  const title = h("h2", { id: "guide-title", tabindex: -1 });
  const idea = h("p", { class: "guide-idea" });
  const now = h("p", { class: "guide-now", role: "status" });
  const trials = h("div", { class: "row" });
  const back = button("Previous", () => at > 0 && go(at - 1), { small: true });
  const next = button("Next", () => (LESSONS[at + 1] ? go(at + 1) : close()), {
    kind: "primary",
    small: true,
  });
  const element = h(
    "section",
    {
      id: "guide",
      "aria-label": "Guide",
      hidden: true,
      onkeydown: (/** @type {KeyboardEvent} */ { key }) => key === "Escape" && close(),
    },
    h(
      "div",
      { class: "guide-head" },
      title,
      button("Close", close, { kind: "quiet", small: true, name: "Close the guide" }),
    ),
    h(
      "div",
      { class: "guide-text", tabindex: 0, role: "group", "aria-labelledby": title.id },
      idea,
      now,
    ),
    h("div", { class: "guide-foot" }, trials, h("div", { class: "row" }, back, next)),
  );
  panel.append(element);
  // The styles use this height to keep scroll targets and the activity bar clear of the guide.
  const measure = () =>
    document.documentElement.style.setProperty("--guide-height", `${element.offsetHeight}px`);
  new ResizeObserver(measure).observe(element);

  /** @returns {Scene | null} */
  function scene() {
    const names = ["code", "transmit", "decode", "explain"];
    const [code, transmission, decoding, explanation] = names.map((name) => flow.answer(name));
    if (!code?.design?.corrects || !transmission || !decoding || isPasted(store.state)) return null;
    return {
      state: store.state,
      code,
      design: code.design,
      twist: code.twist,
      nodes: transmission.nodes,
      decoding,
      explanation,
    };
  }

  function draw() {
    if (element.hidden) return;
    const current = scene();
    /** @type {Trial} */
    const start = ["Open the first example", exampleChanges(store.state, example)];
    const told = current
      ? LESSONS[at].tell(current)
      : { idea: NEEDS_A_TRANSMISSION, now: "", trials: [start] };
    say(idea, told.idea);
    say(now, told.now);
    redraw(
      trials,
      told.trials.map(([label, changes, shownIn], index) => {
        const run = () => {
          store.update(changes);
          if (shownIn) byId(shownIn).scrollIntoView({ block: "start" });
        };
        return focusKey(`trial ${index}`, button(label, run, { small: true }));
      }),
    );
  }

  /** @param {string | null} card */
  function pointAt(card) {
    for (const lesson of LESSONS)
      byId(lesson.card).classList.toggle("guided", lesson.card === card);
  }

  /** @param {number} index */
  function go(index) {
    at = index;
    const { card, spot, title: name } = LESSONS[at];
    element.hidden = false;
    fill(title, name, " ", h("span", { class: "muted small" }, `${at + 1} of ${LESSONS.length}`));
    back.setAttribute("aria-disabled", `${at === 0}`);
    fill(next, LESSONS[at + 1] ? `Next: ${LESSONS[at + 1].title.toLowerCase()}` : "Finish");
    draw();
    pointAt(card);
    title.focus({ preventScroll: true });
    byId(card).scrollIntoView({ block: "start" });
    measure();
    if (spot) byId(card).querySelector(spot)?.scrollIntoView({ block: "nearest" });
  }

  function close() {
    element.hidden = true;
    pointAt(null);
    onclose();
  }

  return { start: () => go(0), draw };
}

/**
 * Show a sentence unless it is already there, because a screen reader would read it out again.
 * @param {HTMLElement} element
 * @param {string} sentence
 */
function say(element, sentence) {
  if (element.dataset.says !== sentence) fill(element, prose(sentence));
  element.dataset.says = sentence;
}
