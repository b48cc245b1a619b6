/** The fields that describe a run. */

import { MAX_TAB_VALUE_LENGTH } from "../state/schema.js";
import { CHANNELS, DECODERS } from "../ui/choices.js";
import { codeForm } from "../ui/code-form.js";
import { button, fold, textField } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { explained } from "../ui/help.js";

/**
 * @import { FieldError } from "../ui/controls.js"
 * @import { Settings } from "./settings.js"
 *
 * @typedef {[value: string, label: import("../ui/dom.js").Child[], help: string]} Choice
 *
 * @typedef {object} Field
 * @property {HTMLElement} element
 * @property {(text: string) => void} setValue
 * @property {(error: FieldError | null) => void} setError
 */

/**
 * @param {(changes: Settings, typing?: boolean) => void} onChange
 * @param {() => void} onUseWorkbench
 */
export function settingsForm(onChange, onUseWorkbench) {
  /** @type {Map<string, Field>} */
  const fields = new Map();
  const code = codeForm(onChange, { decodable: true, maxLength: MAX_TAB_VALUE_LENGTH });

  /**
   * @param {string} key
   * @param {Parameters<typeof textField>[0]} options
   */
  function text(key, options) {
    const field = textField({ ...options, oninput: (value) => onChange({ [key]: value }, true) });
    field.input.maxLength = MAX_TAB_VALUE_LENGTH;
    fields.set(key, field);
    return field.element;
  }

  /**
   * @param {string} key
   * @param {string} legend
   * @param {Choice[]} options
   */
  function choices(key, legend, options) {
    const field = checkboxes(legend, options, (value) => onChange({ [key]: value }));
    fields.set(key, field);
    return field.element;
  }

  const rarelyUsed = fold(
    "More settings",
    h(
      "div",
      { class: "stack" },
      text("erasures", {
        label: "Added erasures",
        help: "Symbols lost from every word, besides what the channel does.",
        numeric: true,
        placeholder: "0",
      }),
      code.rare,
    ),
  );
  const element = h(
    "div",
    { class: "stack" },
    code.chooser,
    code.common,
    h(
      "div",
      { class: "fields" },
      text("counts", {
        label: "Error counts",
        help: "How much damage each word takes; if blank, up to one past the decoders’ reach.",
        placeholder: "0 to reach + 1",
        hint: "Such as 0-4",
      }),
      text("degrees", {
        label: "Error degrees",
        help: "The highest power of $z$ in an error: how long it lasts in time.",
        placeholder: "2",
        hint: "Such as 0,2,5",
      }),
      text("trials", {
        label: "Words per point",
        help: "More words give narrower intervals, and take longer.",
        numeric: true,
        placeholder: "100",
      }),
      text("seed", {
        label: "Seed",
        help: "The same seed draws the same words, here and with the command.",
        numeric: true,
        placeholder: "0",
      }),
    ),
    choices(
      "channels",
      "Channels",
      Object.entries(CHANNELS).map(([channel, { name, help }]) => [channel, [name], help]),
    ),
    choices(
      "algorithms",
      "Decoders",
      Object.values(DECODERS).map(({ name, title, aka, help }) => [
        name,
        [title, " ", h("span", { class: "muted small" }, aka)],
        help,
      ]),
    ),
    rarelyUsed,
    h("div", null, button("Use the Workbench’s code", onUseWorkbench, { small: true })),
  );

  /** The code's fields come and go with its family. */
  const allFields = () => new Map([...fields, ...code.fields()]);

  return {
    element,
    /** @param {Settings} settings */
    show(settings) {
      code.show(settings);
      for (const [key, field] of allFields()) {
        field.setValue(settings[key]);
        if (settings[key] && rarelyUsed.contains(field.element)) rarelyUsed.open = true;
      }
    },
    /**
     * Marks the field at fault and clears the others. Returns whether there is such a field.
     * @param {(FieldError & {parameter: string | null}) | null} error
     */
    blame(error) {
      const shown = allFields();
      for (const [key, field] of shown) field.setError(error?.parameter === key ? error : null);
      const field = shown.get(error?.parameter ?? "");
      if (field && rarelyUsed.contains(field.element)) rarelyUsed.open = true;
      return Boolean(field);
    },
  };
}

/**
 * Check boxes whose value is the chosen names with commas between.
 * @param {string} legend
 * @param {Choice[]} options
 * @param {(value: string) => void} onChange
 * @returns {Field}
 */
function checkboxes(legend, options, onChange) {
  const boxes = options.map(([value]) => h("input", { type: "checkbox", value }));
  const chosen = () => boxes.filter((box) => box.checked).map((box) => box.value);
  const complaint = h("div", { class: "field-error", role: "alert", hidden: true });
  return {
    element: h(
      "fieldset",
      { class: "experiment-choices", onchange: () => onChange(chosen().join(",")) },
      h("legend", null, legend),
      h(
        "div",
        { class: "row" },
        options.map(([, label, help], index) =>
          explained(h("label", null, boxes[index], h("span", null, label)), help),
        ),
      ),
      complaint,
    ),
    setValue(text) {
      for (const box of boxes) box.checked = text.split(",").includes(box.value);
    },
    setError(error) {
      complaint.hidden = !error;
      complaint.textContent = error?.message ?? "";
    },
  };
}
