/** The Workbench's first card, Code, in which the user chooses the code. */

import { pick } from "../state/schema.js";
import { familyOf } from "../ui/choices.js";
import { codeForm } from "../ui/code-form.js";
import { fold, notice } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { explained, term } from "../ui/help.js";
import { prose } from "../ui/math.js";
import { counted, notesView } from "../ui/wording.js";
import { codeInputs, exampleChanges, isExample } from "./inputs.js";
import { awaited, card, focusKey, redraw } from "./parts.js";
import { valueView } from "./value.js";

/** @typedef {import("./answers.js").Code} Code */
/** @typedef {import("./answers.js").State} State */

const SIZES =
  "The number of nodes $n$, the number of message symbols $k$, and the fewest nodes in which two codewords differ.";
const LENGTHS =
  "The numbers of nodes that this field allows each family; a code can also be shortened to fewer.";

/**
 * Build the Code card, and the card at the foot of the page that shows the code's algebra.
 * @param {import("../state/store.js").Store} store
 * @param {import("./answers.js").Preset[]} presets
 * @param {(code: Code) => void} oncode It is called with each code that is shown.
 * @returns {import("./parts.js").Section & {algebra: HTMLElement}}
 */
export function codeSection(store, presets, oncode) {
  const form = codeForm((changes, typed) => {
    if (typed) store.update(changes, "typing");
    else store.update(intoFamily(store.state, changes, presets));
  });
  const more = fold("", form.rare);
  const lengths = h("p", { id: "lengths", class: "muted small" });
  const summary = awaited();
  const definition = awaited();
  const values = h("div", { class: "stack" });
  /** The names of the values that the user has unfolded. They stay open when the code changes. */
  const unfolded = new Set();
  let rareWereSet = false;

  /**
   * @param {import("./answers.js").Value} value
   * @param {State} inputs
   */
  function onDemand(value, inputs) {
    const box = fold(value.title);
    explained(/** @type {HTMLElement} */ (box.firstChild), value.help);
    const show = (/** @type {boolean} */ load) =>
      box.children.length === 1 && box.append(valueView(value, inputs, { load }));
    box.addEventListener("toggle", () => {
      unfolded[box.open ? "add" : "delete"](value.name);
      if (box.open) show(true);
    });
    box.open = unfolded.has(value.name);
    // The fold stays open after an edit, but its value may be costly, so it waits for a click.
    if (box.open) show(false);
    return box;
  }

  /** @param {State} state */
  function sync(state) {
    form.show(state);
    const rare = familyOf(state).parameters.filter((each) => each.rare);
    const titles = rare.map(({ title }) => title.replace(/ for$/, "").toLowerCase());
    const caption = [titles.slice(0, -1).join(", "), titles.at(-1)].filter(Boolean).join(" and ");
    fill(more.children[0], caption[0].toUpperCase() + caption.slice(1));
    const rareAreSet = rare.some(({ name }) => state[name]);
    if (rareAreSet && !rareWereSet) more.open = true;
    rareWereSet = rareAreSet;
    lengths.hidden = !familyOf(state).reed_solomon;
    const besideLength = form.fields().get("n")?.element.closest(".stack") ?? form.rare;
    if (!besideLength.contains(lengths)) besideLength.append(lengths);
  }

  return {
    element: card(
      { id: "code", title: "Code", number: 1, tools: [form.chooser] },
      form.common,
      summary,
      more,
    ),
    algebra: card({ id: "algebra", title: "The algebra of this code" }, definition, values),
    sync,
    field(key) {
      const field = form.fields().get(key);
      if (field && more.contains(field.element)) more.open = true;
      return field;
    },
    queries: [
      {
        name: "lengths",
        inputs: (state) => pick(state, (key) => key === "q"),
        regions: [lengths],
        wanted: (state) => familyOf(state).reed_solomon,
        render(/** @type {Record<string, number[]>} */ families) {
          const lists = Object.entries(families).map(([name, all]) => `${name} ${all.join(", ")}`);
          redraw(
            lengths,
            focusKey("lengths", term("Full lengths", LENGTHS)),
            `: ${lists.join("; ")}.`,
          );
        },
      },
      {
        name: "code",
        inputs: codeInputs,
        regions: [summary, definition, values],
        render(/** @type {Code} */ code, inputs) {
          oncode(code);
          redraw(summary, inBrief(code), notesView(code.notes), offsetWarning(code, inputs));
          const facts = code.facts.map((fact) => valueView(fact, inputs, { display: false }));
          redraw(
            definition,
            h("p", { class: "reading" }, prose(code.definition)),
            facts.length > 0 && h("div", { class: "value-pair" }, facts),
            valueView(code.generator, inputs),
          );
          fill(
            values,
            code.more.map((value) => onDemand(value, inputs)),
          );
        },
      },
    ],
  };
}

/**
 * Return the changes that switch to another family of codes. An unedited example is replaced by the
 * new family's first example. The user's own work stays, and takes from that example only the
 * required parameters that it lacks.
 * @param {State} state
 * @param {State} changes
 * @param {import("./answers.js").Preset[]} presets
 */
function intoFamily(state, changes, presets) {
  const family = familyOf(changes);
  const example = presets.find((preset) => familyOf(preset.state) === family)?.state ?? {};
  if (isExample(state, presets)) return exampleChanges(state, example);
  const required = family.parameters.filter((each) => each.default === null && !changes[each.name]);
  return { ...changes, ...pick(example, (key) => required.some(({ name }) => name === key)) };
}

/** @param {Code} code */
function inBrief({ n, k, q, design, distance }) {
  let power = k > 0 ? "For its distance, ask below for a codeword of least weight." : "";
  if (design && !design.corrects) power = "It promises no correction.";
  else if (distance !== null) {
    const [errors, erasures] = [Math.floor((distance - 1) / 2), distance - 1];
    const both = `${counted(errors, "error")} or ${counted(erasures, "erasure")}`;
    power = design ? `It corrects ${both}.` : `Counted in whole nodes, it corrects ${both}.`;
  }
  const sizes = [n, k, distance].filter((size) => size !== null).join(", ");
  const symbols = `Every symbol is a fraction of polynomials in $z$. Their coefficients, the scalars, are from the field of ${q} elements.`;
  return h(
    "p",
    null,
    "The ",
    focusKey("sizes", term(`$[${sizes}]$`, SIZES, "Sizes")),
    " code over ",
    focusKey("symbols", term(`$\\mathbb{F}_{${q}}(z)$`, symbols, "Symbols")),
    ` spreads ${counted(k, "symbol")} over ${counted(n, "node")}. ${power}`,
  );
}

/**
 * @param {Code} code
 * @param {State} inputs
 */
function offsetWarning({ design, distance, witness }, inputs) {
  if (!witness || !design || distance === null) return null;
  const { d } = design;
  return notice(
    "warn",
    distance < d
      ? `The true distance is ${distance}, not ${d}`
      : `The true distance is ${distance}`,
    `With an offset nothing is corrected. This codeword has weight ${distance}:`,
    valueView(witness, inputs, { display: false }),
  );
}
