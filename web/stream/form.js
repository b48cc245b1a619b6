/** The controls for the tab's settings. */

import catalogue from "../catalogue.js";
import { button, segmented, selectField, textField } from "../ui/controls.js";
import { h, uniqueId } from "../ui/dom.js";
import { explained } from "../ui/help.js";
import { DEFAULTS, MOST, SAMPLES, SPEEDS } from "./settings.js";

/**
 * @import { Description } from "./answers.js"
 * @import { Settings } from "./settings.js"
 * @typedef {(changes: Record<string, string>, typing?: boolean) => void} Change
 */

/** @param {Change} change */
export function streamForm(change) {
  const text = textField({
    label: "Text to send",
    multiline: true,
    oninput: (value) => change({ text: value, cleared: value ? "" : "1" }, true),
  });
  const samples = Object.entries(SAMPLES).map(([name, sample]) =>
    button(name, () => change({ text: sample, cleared: "" }), { small: true }),
  );
  const source = segmented({
    label: "Code",
    options: [
      ["workbench", "The Workbench's code"],
      ["example", "Example", "A code with free distance 18: $q = 7$, $d = 5$ and $δ(z) = z$."],
    ],
    onchange: (code) => change({ code, algorithm: "" }),
  });
  const inTime = catalogue.decoders.filter(({ in_time }) => in_time);
  const algorithm = selectField({
    label: "Decoder",
    options: inTime.map(({ name, title, help }) => [name, name, `${title}. ${help}`]),
    onchange: (name) => change({ algorithm: name }),
  });
  const speed = selectField({
    label: "Ticks a second",
    options: SPEEDS.map((ticks) => [`${ticks}`, `${ticks}`]),
    onchange: (ticks) => change({ speed: ticks }),
  });
  const seed = textField({
    label: "Seed",
    help: "The same seed gives the same damage, so a link repeats the run.",
    numeric: true,
    placeholder: DEFAULTS.seed,
    oninput: (value) => change({ seed: value }, true),
  });
  const sliders = {
    error: slider("error", "Wrong scalars", "The probability that a scalar arrives wrong.", change),
    loss: slider("loss", "Lost scalars", "The probability that a scalar does not arrive.", change),
  };

  return {
    source: source.element,
    sliders: [sliders.error.element, sliders.loss.element],
    text: h(
      "div",
      { class: "row stream-input" },
      text.element,
      h("div", { class: "row", role: "group", "aria-label": "Samples" }, samples),
    ),
    options: h("div", { class: "fields" }, algorithm.element, speed.element, seed.element),
    /**
     * @param {Settings} settings
     * @param {string} typedSeed
     */
    show(settings, typedSeed) {
      text.setValue(settings.run.text);
      seed.setValue(typedSeed);
      source.setValue(settings.source);
      speed.setValue(`${settings.speed}`);
      sliders.error.setValue(settings.damage.error);
      sliders.loss.setValue(settings.damage.loss);
    },
    /** @param {Description} description */
    showDecoders({ algorithm: chosen, algorithms }) {
      for (const option of algorithm.input.options) {
        option.disabled = !algorithms.includes(option.value);
        option.text = option.disabled ? `${option.value} (code too large)` : option.value;
      }
      algorithm.setValue(chosen);
    },
    /**
     * @param {{message: string, parameter?: string | null} | null} error
     * @returns {boolean} whether one of these fields shows it
     */
    setError(error) {
      text.setError(error?.parameter === "text" ? error : null);
      seed.setError(error?.parameter === "seed" ? error : null);
      return error?.parameter === "text" || error?.parameter === "seed";
    },
  };
}

/**
 * @param {keyof typeof MOST} key
 * @param {string} label
 * @param {string} help
 * @param {Change} change
 */
function slider(key, label, help, change) {
  const id = uniqueId("slider");
  const input = h("input", { id, type: "range", min: 0, step: 0.005 });
  const shown = h("span", { "aria-hidden": true });
  input.addEventListener("input", () => change({ [key]: input.value }, true));
  const caption = explained(h("label", { for: id }, label), help, input);
  return {
    element: h("div", { class: "stream-slider" }, caption, shown, input),
    /** @param {number} probability */
    setValue(probability) {
      input.max = `${Math.max(MOST[key], probability, +input.max)}`;
      input.value = `${probability}`;
      shown.textContent = `${+(100 * probability).toPrecision(4)}%`;
      input.setAttribute("aria-valuetext", shown.textContent);
    },
  };
}
