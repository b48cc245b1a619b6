/** The Workbench's fourth card, Decoded, which shows the decoder's result. */

import { DECODERS } from "../ui/choices.js";
import { sameState } from "../state/schema.js";
import { button, notice, scroller } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { math, prose } from "../ui/math.js";
import { counted } from "../ui/wording.js";
import { decoderChoice, OUTCOMES } from "./decoders.js";
import { decoderInputs } from "./inputs.js";
import { meterView } from "./meter.js";
import { nodeRow, wordCaption } from "./nodes.js";
import { awaited, card, errand, redraw } from "./parts.js";
import { valueView } from "./value.js";

/** @typedef {import("./answers.js").Decoding} Decoding */
/** @typedef {import("./answers.js").State} State */

/**
 * @param {import("../state/store.js").Store} store
 * @param {HTMLElement} meter
 * @param {import("./answers.js").Pacing} flow
 * @returns {import("./parts.js").Section & {offer: (decoders: string[]) => void}}
 */
export function decodedSection(store, meter, flow) {
  const choice = decoderChoice(store, flow);
  const sympy = sympyCheck(store);
  const verdictBox = awaited();
  verdictBox.id = "verdict";
  verdictBox.setAttribute("role", "status");
  const resultBox = h("div", { class: "stack" });

  /**
   * @param {Decoding} decoding
   * @param {State} inputs
   */
  function render({ verdict, capacity, diagnosis, result }, inputs) {
    redraw(meter, meterView(capacity));
    verdictBox.dataset.outcome = verdict.kind;
    const explained = diagnosis ? diagnosisView(diagnosis) : [];
    redraw(
      verdictBox,
      notice(
        OUTCOMES[verdict.kind].tone,
        verdict.title,
        h("p", null, prose(verdict.text)),
        explained,
      ),
    );
    resultBox.hidden = !result;
    redraw(
      resultBox,
      result && [
        h(
          "div",
          { class: "word" },
          wordCaption("decoded.codeword", inputs),
          nodeRow("Decoded codeword", result.nodes),
        ),
        h(
          "div",
          { class: "value-pair" },
          valueView(result.message, inputs, { display: false }),
          valueView(result.error, inputs, { display: false }),
        ),
      ],
    );
  }

  /** @param {NonNullable<Decoding["diagnosis"]>} diagnosis */
  function diagnosisView({ text, relations, remedies }) {
    const equations = relations.map((latex) => h("div", { class: "relation" }, math(latex)));
    const offers = remedies.map(({ algorithm, sure }) => {
      const { title, help } = DECODERS[algorithm];
      const label = `${sure ? "Switch to" : "Try"} “${title}”`;
      return button(label, () => store.update({ algorithm }), { small: true, help });
    });
    return [
      text,
      equations.length > 0 && scroller("Dependence among the errors", equations),
      offers.length > 0 && h("div", { class: "row" }, offers),
    ];
  }

  return {
    element: card(
      { id: "decoded", title: "Decoded", number: 4, tools: [sympy.start] },
      choice.element,
      verdictBox,
      sympy.report,
      resultBox,
    ),
    offer: choice.offer,
    sync(state) {
      choice.sync?.(state);
      sympy.sync(state);
    },
    queries: [
      {
        name: "decode",
        inputs: decoderInputs,
        regions: [verdictBox, resultBox, meter],
        render,
        urgent: true,
      },
      ...(choice.queries ?? []),
    ],
  };
}

/** @param {import("../state/store.js").Store} store */
function sympyCheck(store) {
  const report = h("div", { id: "sympy-report", class: "value-status", role: "status" });
  /** @type {State} */
  let checked = {};

  async function check() {
    checked = decoderInputs(store.state);
    const doing = "Checking with SymPy, which is loaded on first use…";
    /** @type {import("./answers.js").Checks | undefined} */
    const answer = await errand(report, "check", checked, { doing, sympy: true });
    if (!answer) return;
    const failed = answer.checks.filter(({ passed }) => !passed).length;
    const subject = answer.decoded
      ? "the decoder's arithmetic"
      : "the code; there is no decoding to check";
    const lines = answer.checks.map(({ name, passed, detail }) =>
      h(
        "li",
        null,
        passed ? "✓ " : "✕ Failed: ",
        name,
        detail && h("span", { class: "muted" }, ` ${detail}`),
      ),
    );
    fill(
      report,
      notice(
        failed ? "bad" : "ok",
        failed ? `SymPy disagrees on ${counted(failed, "point")}` : `SymPy confirms ${subject}`,
        h("ul", { class: "checks small" }, lines),
      ),
    );
  }

  return {
    start: button("Check with SymPy", check, {
      small: true,
      help: "Verifies the code and this result with the arithmetic of SymPy, an independent library.",
    }),
    report,
    /** @param {State} state */
    sync(state) {
      if (!sameState(checked, decoderInputs(state))) fill(report);
    },
  };
}
