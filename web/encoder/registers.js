/** The card with the shift registers and their clock, or a summary of a large encoder. */

import { button, card, notice, scroller } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { term } from "../ui/help.js";
import { math } from "../ui/math.js";
import { downloadSvg, SCREEN } from "../ui/plot.js";
import { counted, notesView } from "../ui/wording.js";
import { circuitDrawing, key } from "./circuit.js";
import { DEGREE_HELP, fact } from "./parts.js";

/**
 * @import { Child } from "../ui/dom.js"
 * @import { Circuit, Encoder } from "./answers.js"
 */

const TICKS_LISTED = 6;
const SMALLEST_SCALE = 0.85;

/** @param {import("../ui/context.js").TabContext} context */
export function registersCard(context) {
  const body = h("div", { class: "stack" });
  return {
    element: card("Shift registers", body),
    /** @param {Encoder} encoder */
    show(encoder) {
      const { circuit, k, n, cells } = encoder;
      const summary =
        `With ${counted(k, "input")}, ${cells} cells and ${n} outputs, this encoder is too large to draw. ` +
        "A shorter or simpler code gives one that you can clock.";
      fill(
        body,
        notesView(encoder.notes),
        facts(encoder),
        circuit
          ? [...clocked(encoder, circuit), source(circuit, context)]
          : h("p", { class: "muted" }, k ? summary : "The zero code has no encoder."),
      );
    },
  };
}

/** @param {Encoder} encoder */
function facts({ q, n, k, degree, cells, registers }) {
  const lengths = registers.map(([length, count]) => `${count} of length ${length}`).join(", ");
  return h(
    "dl",
    { class: "encoder-facts" },
    fact(term("Rate", "At each tick $k$ scalars go in and $n$ come out."), `${k}/${n}`),
    fact(
      term(
        "Registers",
        "One for each input. In a minimal encoder their lengths are the Forney indices.",
      ),
      lengths || "none",
    ),
    fact(
      term("Degree", DEGREE_HELP),
      cells > degree ? `${degree}, so this encoder is not minimal` : degree,
    ),
    fact(
      term(
        "States",
        "The ways to fill the cells. A Viterbi decoder follows all those of a minimal encoder.",
      ),
      math(`${q}^{${cells}}`),
    ),
  );
}

/**
 * @param {Encoder} encoder
 * @param {Circuit} circuit
 */
function clocked(encoder, circuit) {
  const last = circuit.inputs.length - 1;
  let tick = 0;
  const picture = scroller("The circuit");
  const history = scroller("The latest ticks");
  const status = h("span", { role: "status" });
  const forward = button("Clock", () => go(tick + 1), {
    kind: "primary",
    help: "One tick: every scalar moves a cell to the right, and the next ones enter.",
  });
  const back = button("Back", () => go(tick - 1));
  const reset = button("Reset", () => go(0));
  const save = () =>
    downloadSvg("dcc-encoder.svg", (ink) => circuitDrawing(encoder, circuit, tick, ink, true));

  /** @param {number} wanted */
  function go(wanted) {
    tick = Math.max(0, Math.min(last, wanted));
    forward.setAttribute("aria-disabled", `${tick === last}`);
    for (const each of [back, reset]) each.setAttribute("aria-disabled", `${tick === 0}`);
    const end = circuit.cut
      ? " The clock stops here; the stream goes on."
      : " All cells are empty.";
    status.textContent = `Time ${circuit.start + tick}.${tick === last ? end : ""}`;
    const drawn = circuitDrawing(encoder, circuit, tick, SCREEN);
    drawn.style.minWidth = `${SMALLEST_SCALE * drawn.viewBox.baseVal.width}px`;
    fill(picture, drawn);
    fill(history, ticksTable(circuit, tick));
  }

  go(0);
  const download = button("Download SVG", save, { small: true, name: "Download SVG: circuit" });
  return [
    h("div", { class: "row encoder-tools" }, forward, back, reset, status, download),
    picture,
    h("p", { class: "muted small" }, key(encoder)),
    history,
  ];
}

/**
 * @param {Circuit} circuit
 * @param {number} tick
 */
function ticksTable({ inputs, outputs, start }, tick) {
  /**
   * @param {(letter: string, scalars: number[][], index: number) => Child | Child[]} content
   * @param {"th" | "td"} tag
   */
  const cells = (tag, content) =>
    Object.entries({ u: inputs, v: outputs }).flatMap(([letter, scalars]) =>
      scalars[0].map((_, i) =>
        h(tag, { scope: tag === "th" && "col", class: !i && "first" }, content(letter, scalars, i)),
      ),
    );
  const ticks = [...inputs.keys()].slice(0, tick + 1).slice(-TICKS_LISTED);
  const head = cells("th", (letter, _, i) => [letter, h("sub", null, i)]);
  const rows = ticks.map((t) =>
    h(
      "tr",
      { "aria-current": t === tick && "step" },
      h("th", { scope: "row" }, start + t),
      cells("td", (_, scalars, i) => scalars[t][i]),
    ),
  );
  const time = h("th", { scope: "col" }, term("Time", "Time $t$ holds the coefficients of $z^t$."));
  return h(
    "table",
    { class: "data encoder-ticks" },
    h("thead", null, h("tr", null, time, head)),
    h("tbody", null, rows),
  );
}

/**
 * Say where the inputs come from, and why the outputs may differ from the Workbench's codeword.
 * @param {Circuit} circuit
 * @param {import("../ui/context.js").TabContext} context
 */
function source({ ownMessage, sameEncoder: same, fault }, context) {
  const instead = "A single 1 is clocked through instead.";
  if (fault) return notice("warn", "The Workbench's message cannot be read", fault, instead);
  if (!ownMessage) return notice("info", null, `The Workbench has no message. ${instead}`);
  const adopt = () => context.setWorkbench({ encoder: "polynomial" });
  return h(
    "p",
    { class: "row muted small" },
    same
      ? "The inputs are the Workbench's message, and the outputs its codeword."
      : "The inputs are the Workbench's message. It encodes with another matrix, so its codeword differs.",
    !same && button("Use this encoder there", adopt, { small: true }),
  );
}
