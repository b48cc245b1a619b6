/** The card that shows the steps of the decoder's trace, one by one or all at once. */

import { DECODERS } from "../ui/choices.js";
import { button, notice, scroller, segmented } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { term } from "../ui/help.js";
import { math, prose } from "../ui/math.js";
import { onRequest } from "./decoders.js";
import { decoderInputs } from "./inputs.js";
import { nodeRow } from "./nodes.js";
import { awaited, card, focusKey, redraw } from "./parts.js";
import { valueView } from "./value.js";

/** @typedef {import("./answers.js").Explanation} Explanation */
/** @typedef {import("./answers.js").State} State */
/** @typedef {import("./answers.js").Step} Step */

/** After any of these steps, a decoder knows which nodes are wrong. */
const LOCATING_STEPS = ["positions", "wrong_scalars", "error"];

/** @type {Record<string, string>} */
const HIGHLIGHTS = {
  rho_N: "Any zeros of $\\rho_N$ are highlighted.",
  locator_values: "Any zeros are highlighted.",
  H_rho: "The rows of $H_\\rho$ that are not unit vectors are highlighted.",
};

/**
 * @param {import("../state/store.js").Store} store
 * @param {import("./answers.js").Pacing} flow
 * @returns {import("./parts.js").Section}
 */
export function stepsSection(store, { unasked, rerun }) {
  const request = onRequest(() => unasked().steps, decoderInputs);
  const region = awaited();
  const go = (/** @type {string} */ step) => store.update({ step }, "replace");
  const pace = segmented({
    label: "Show the steps",
    options: [
      ["one", "One by one", "Shows one step, and what the decoder knows after it."],
      ["all", "All at once", "Shows the whole calculation."],
    ],
    onchange: (value) => go(value === "all" ? value : ""),
  });
  /** @type {{explanation: Explanation, inputs: State} | null} */
  let shown = null;
  let drawnStep = "";

  function draw() {
    if (!shown) return;
    const { explanation, inputs } = shown;
    const { steps, failure, algorithm, tracedAs } = explanation;
    drawnStep = store.state.step ?? "";
    const whose =
      tracedAs !== algorithm
        ? `This decoder takes shortcuts, so these are the steps of ${DECODERS[tracedAs].known_as}, which gives the same answer.`
        : `${DECODERS[algorithm].aka} on the received word.`;
    const symbols = explanation.notation.map(({ symbol, name, help }) =>
      focusKey(name, term(`$${symbol}$`, help, name)),
    );
    const byline = h(
      "p",
      { class: "row muted small notation" },
      h("span", null, `${whose} Notation:`),
      symbols,
    );
    const ending = failure && notice("bad", "The decoder stops here", h("p", null, prose(failure)));
    const stages = stagesOf(steps);
    const views = (/** @type {number} */ index, alone = false) =>
      stages[index].map((step) => stepView(step, index + 1, inputs, alone));
    if (drawnStep === "all" || !stages.length) {
      const articles = stages.flatMap((_, index) => views(index));
      redraw(region, byline, h("div", { class: "all-steps" }, articles), ending);
      return;
    }
    const at = Math.max(
      0,
      stages.findIndex((stage) => stage.some(({ key }) => key === drawnStep)),
    );
    redraw(
      region,
      byline,
      h(
        "div",
        { class: "stepper" },
        stepList(stages, at, go),
        h(
          "div",
          { class: "stack" },
          h(
            "div",
            { class: "row" },
            move("Previous", stages[at - 1]?.[0]),
            move("Next", stages[at + 1]?.[0]),
            h("span", { class: "muted small" }, `Step ${at + 1} of ${stages.length}`),
          ),
          views(at, true),
          at === stages.length - 1 && ending,
          knowledge(explanation, stages.slice(0, at + 1).flat()),
        ),
      ),
    );
  }

  /**
   * @param {string} word
   * @param {import("./answers.js").Step | undefined} target
   */
  function move(word, target) {
    const kind = word === "Next" ? "primary" : undefined;
    const control = button(`${word} step`, () => target && go(target.key), { kind, small: true });
    control.setAttribute("aria-disabled", `${!target}`);
    return focusKey(word, control);
  }

  function skip() {
    // Keep the button that is already there, because replacing it would lose a click in progress.
    if (!shown && region.querySelector("button")) return;
    shown = null;
    const ask = button("Compute the steps", () => {
      request.ask(store.state);
      rerun();
    });
    const warning =
      "This word is large, and exact intermediate values can take a while. You can cancel.";
    redraw(
      region,
      h("div", { class: "row" }, focusKey("Next", ask), h("p", { class: "muted" }, warning)),
    );
  }

  const element = card(
    { id: "steps", title: "How the decoder works", tools: [pace.element] },
    region,
  );
  return {
    element,
    sync(state) {
      pace.setValue(state.step === "all" ? "all" : "one");
      if ((state.step ?? "") !== drawnStep) draw();
    },
    queries: [
      {
        name: "explain",
        inputs: decoderInputs,
        regions: [region],
        wanted: request.wanted,
        skip,
        render(explanation, inputs) {
          shown = { explanation, inputs };
          draw();
        },
      },
    ],
  };
}

/** @param {Step} step */
const stageTitle = ({ value }) => value.title.split(":")[0];

/**
 * Group successive steps whose titles agree up to a colon, such as those of one round of Euclid's
 * algorithm.
 * @param {Step[]} steps
 */
function stagesOf(steps) {
  /** @type {Step[][]} */
  const stages = [];
  for (const step of steps) {
    const last = stages.at(-1);
    if (last && stageTitle(last[0]) === stageTitle(step)) last.push(step);
    else stages.push([step]);
  }
  return stages;
}

/**
 * @param {Step[][]} stages
 * @param {number} at
 * @param {(key: string) => void} go
 */
function stepList(stages, at, go) {
  const items = stages.map(([first], index) => {
    const { key } = first;
    const props = {
      type: "button",
      "aria-current": index === at && "step",
      onclick: () => go(key),
    };
    const number = h("span", { class: "step-number" }, index + 1);
    return h(
      "li",
      null,
      focusKey(
        `step ${key}`,
        h("button", props, number, " ", h("span", { class: "step-name" }, stageTitle(first))),
      ),
    );
  });
  return h("ol", { class: "step-list", "aria-label": "Steps" }, items);
}

/**
 * @param {Step} step
 * @param {number} number
 * @param {State} inputs
 * @param {boolean} alone Whether the step is shown by itself. Then even a large matrix is computed
 *   without a request.
 */
function stepView({ key, formula, why, value }, number, inputs, alone) {
  return h(
    "article",
    { class: "step stack", dataset: { step: key } },
    h("h3", null, `${number}. ${value.title}`),
    h("p", { class: "reading why" }, why),
    h(
      "div",
      { class: "formula" },
      scroller(`Formula: ${value.title}`, math(formula, { display: true })),
    ),
    valueView(value, inputs, { load: alone && !value.table && !value.formula }),
    key in HIGHLIGHTS && h("p", { class: "muted small" }, prose(HIGHLIGHTS[key])),
  );
}

/**
 * Draw the nodes with what the decoder knows about them after the steps in `taken`.
 * @param {Explanation} explanation
 * @param {Step[]} taken
 */
function knowledge({ n, erasures, positions }, taken) {
  const done = new Set(taken.map(({ key }) => key));
  const nodes = Array.from({ length: n }, (_, node) => {
    const located = LOCATING_STEPS.some((key) => done.has(key)) && positions.includes(node);
    /** @type {import("./nodes.js").NodeState} */
    let state = erasures.includes(node) ? "erased" : located ? "located" : "sent";
    if (state !== "sent" && done.has("codeword")) state = "repaired";
    return { state };
  });
  const label = "What the decoder knows so far";
  return h(
    "div",
    { class: "knowledge" },
    h("p", { class: "muted small" }, label),
    nodeRow(label, nodes),
  );
}
