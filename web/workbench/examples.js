/** The opening sentence and the current family's examples. */

import { sameState } from "../state/schema.js";
import { familyOf } from "../ui/choices.js";
import { fill, h } from "../ui/dom.js";
import { prose } from "../ui/math.js";
import { exampleChanges, wordInputs } from "./inputs.js";

const LEDE =
  "These codes spread a message over $n$ nodes so that it survives when some are lost, or return " +
  "wrong data without saying so. Each symbol is a stream in time, a function of $z$, and checks " +
  "built from derivatives or substitutions find the faulty nodes.";

/**
 * @param {import("../state/store.js").Store} store
 * @param {import("./answers.js").Preset[]} presets
 * @param {HTMLElement} offer The button that starts the guide.
 * @returns {import("./parts.js").Section}
 */
export function examplesSection(store, presets, offer) {
  const chips = presets.map(({ title, state }) => {
    const onclick = () => store.update(exampleChanges(store.state, state));
    return h("button", { type: "button", class: "chip", onclick }, title);
  });
  const groups = [...new Set(presets.map(({ group }) => group))].map((group) =>
    h(
      "div",
      { class: "chips", role: "group", "aria-label": `Examples: ${group}` },
      h("span", { class: "muted small", "aria-hidden": true }, group),
      chips.filter((_, index) => presets[index].group === group),
    ),
  );
  const note = h("p", { class: "example-note" });
  let noted = -1;

  return {
    element: h(
      "div",
      { id: "examples", class: "stack" },
      h("div", { class: "opening" }, h("p", { class: "lede" }, prose(LEDE)), offer),
      h("div", { class: "row" }, groups),
      note,
    ),
    sync(state) {
      chips.forEach(
        (chip, index) => (chip.hidden = familyOf(presets[index].state) !== familyOf(state)),
      );
      for (const group of groups) group.hidden = !group.querySelector(".chip:not([hidden])");
      const inputs = wordInputs(state);
      const active = presets.findIndex((preset) => sameState(wordInputs(preset.state), inputs));
      chips.forEach((chip, index) => chip.setAttribute("aria-pressed", `${index === active}`));
      // A note that no longer applies keeps its space, so that the page does not move during an
      // edit.
      note.classList.toggle("withdrawn", active < 0);
      if (active < 0 || active === noted) return;
      noted = active;
      fill(note, prose(presets[active].note));
    },
  };
}
