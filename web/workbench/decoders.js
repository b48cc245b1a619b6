/** The choice of decoder. Each decoder has a card that shows its outcome on the current word. */

import { sameState } from "../state/schema.js";
import { DECODERS } from "../ui/choices.js";
import { button, fold } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { explained } from "../ui/help.js";
import { wordInputs } from "./inputs.js";

/** @typedef {import("./answers.js").State} State */

export const OUTCOMES = /** @type {const} */ ({
  clean: { tone: "ok", words: "✓ nothing to correct" },
  corrected: { tone: "ok", words: "✓ corrects" },
  decoded: { tone: "info", words: "finds a codeword" },
  miscorrected: { tone: "warn", words: "! wrong message" },
  refused: { tone: "bad", words: "✕ refuses" },
});

const MOST_POSITIONS_LISTED = 4;

/**
 * Decide when optional work runs: at once if it is light, and otherwise after a call of `ask`.
 * @param {() => boolean} isLight
 * @param {(state: State) => State} inputs When these change, the user must ask again.
 */
export function onRequest(isLight, inputs) {
  /** @type {State | null} */
  let askedFor = null;
  return {
    wanted: (/** @type {State} */ state) =>
      isLight() || (askedFor !== null && sameState(askedFor, inputs(state))),
    ask(/** @type {State} */ state) {
      askedFor = inputs(state);
    },
  };
}

/**
 * @param {import("../state/store.js").Store} store
 * @param {import("./answers.js").Pacing} flow
 * @returns {import("./parts.js").Section & {offer: (decoders: string[]) => void}} `offer` takes
 *   the names of the decoders that apply to the code.
 */
export function decoderChoice(store, { unasked, rerun }) {
  const request = onRequest(() => unasked().comparison, wordInputs);
  let offered = Object.keys(DECODERS);
  /**
   * Return the decoder in use. If the chosen one does not apply to the code, the choice is kept but
   * Python uses the first that does.
   */
  const inUse = (/** @type {State} */ { algorithm }) =>
    offered.includes(algorithm) ? algorithm : offered[0];
  const compareAll = button(
    "Compare all decoders on this word",
    () => {
      request.ask(store.state);
      cards.find(({ radio }) => radio.checked)?.radio.focus();
      compareAll.hidden = true;
      rerun();
    },
    { small: true },
  );
  compareAll.hidden = true;

  const cards = Object.entries(DECODERS).map(
    ([algorithm, { title, aka, help, in_time: inTime }]) => {
      const onchange = () => store.update({ algorithm });
      const radio = h("input", { type: "radio", name: "algorithm", value: algorithm, onchange });
      const outcome = h("span", { class: "decoder-outcome" });
      const detail = h(
        "span",
        { class: "decoder-detail" },
        h("span", { class: "muted" }, aka, " "),
        outcome,
      );
      const element = explained(
        h(
          "label",
          { class: "decoder", dataset: { algorithm } },
          radio,
          h("strong", null, title, " "),
          detail,
        ),
        help,
      );
      const isShown = () => offered.includes(algorithm) && (!inTime || timeFold.open);
      /** @type {import("./flow.js").Query} */
      const query = {
        name: `compare ${algorithm}`,
        inputs: (state) => ({ ...wordInputs(state), algorithm }),
        regions: [outcome],
        last: true,
        wanted: (state) => inUse(state) === algorithm || (isShown() && request.wanted(state)),
        skip() {
          fill(outcome, h("span", { class: "muted small" }, "not run"));
          if (isShown()) compareAll.hidden = false;
        },
        render(/** @type {import("./answers.js").Comparison} */ { kind, positions }) {
          const { tone, words } = OUTCOMES[kind];
          const few = positions.length <= MOST_POSITIONS_LISTED;
          const where =
            kind === "corrected" && (few ? positions.join(", ") : `${positions.length} nodes`);
          fill(
            outcome,
            h("span", { class: "badge", dataset: { kind: tone } }, words, where && ` ${where}`),
          );
          if (request.wanted(store.state)) compareAll.hidden = true;
        },
      };
      return { algorithm, inTime, radio, element, query };
    },
  );

  const grid = (/** @type {boolean} */ ofTime) =>
    h(
      "div",
      { class: "decoders" },
      cards.filter(({ inTime }) => inTime === ofTime).map(({ element }) => element),
    );
  // The decoders in time can be slow, so they are compared only while this fold is open.
  const timeFold = fold("Decoders in time, for errors that move from node to node", grid(true));
  timeFold.id = "decoders-in-time";
  let openedByPage = false;
  timeFold.addEventListener("toggle", () => {
    if (timeFold.open && !openedByPage) rerun();
    openedByPage = false;
  });
  const substitute = h("p", { class: "muted small", hidden: true });
  let timeWasRelevant = false;

  /** @param {State} state */
  function sync(state) {
    const chosen = inUse(state);
    for (const { algorithm, radio, element } of cards) {
      element.hidden = !offered.includes(algorithm);
      radio.checked = algorithm === chosen;
    }
    substitute.hidden = chosen === (state.algorithm ?? chosen);
    if (!substitute.hidden) {
      const [wanted, used] = [DECODERS[state.algorithm].aka, DECODERS[chosen].known_as];
      fill(substitute, `${wanted} does not apply to this code, so ${used} is used.`);
    }
    timeFold.hidden = !offered.some((name) => DECODERS[name].in_time);
    const hasChoiceByNode = offered.filter((name) => !DECODERS[name].in_time).length > 1;
    const timeIsRelevant = DECODERS[chosen].in_time || state.view === "time" || !hasChoiceByNode;
    const opens = DECODERS[chosen].in_time || (timeIsRelevant && !timeWasRelevant);
    if (opens && !timeFold.open) timeFold.open = openedByPage = true;
    timeWasRelevant = timeIsRelevant;
  }

  return {
    element: h(
      "div",
      { class: "decoder-choice" },
      h("div", { role: "radiogroup", "aria-label": "Decoder" }, grid(false), timeFold),
      substitute,
      compareAll,
    ),
    sync,
    offer(decoders) {
      offered = decoders;
      sync(store.state);
    },
    queries: cards.map(({ query }) => query),
  };
}
