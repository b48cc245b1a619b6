/** The fields that describe a code, built from dcc_core's table of families. */

import catalogue from "../catalogue.js";
import { CODE_KEYS } from "../state/schema.js";
import { familyOf, parametersGiven } from "./choices.js";
import { selectField, textField } from "./controls.js";
import { fill, h } from "./dom.js";
import { explained } from "./help.js";
import { prose } from "./math.js";

/**
 * @import { Family, Parameter } from "../catalogue.js"
 * @import { State } from "../state/schema.js"
 * @import { TextField } from "./controls.js"
 */

/**
 * These parameters are kept when the family changes. A length or an α seldom suits two families.
 */
const PORTABLE = ["q", "d", "modulus"];
/** These parameters are pasted with line breaks, which a one-line field would turn into spaces. */
const LISTS = ["elements", "generator_matrix", "octal"];

/**
 * Build the form. The caller places `chooser`, `common` and `rare`, and calls `show` after every
 * change.
 * @param {(changes: State, typed: boolean) => void} onchange It gets the field that was typed in,
 *   or all the code's keys when another family is chosen.
 * @param {{maxLength?: number}} [options]
 */
export function codeForm(onchange, { maxLength } = {}) {
  const offered = catalogue.families;
  const [common, rare] = [h("div", { class: "stack" }), h("div", { class: "stack" })];
  /** @type {Map<string, TextField>} */
  let fields = new Map();
  /** @type {Family | undefined} */
  let family;
  /** @type {State} */
  let values = {};
  const nameInState = (/** @type {string} */ name) => (name === offered[0].name ? "" : name);

  const chooser = selectField({
    label: "Family",
    options: offered.map(({ name, title }) => [name, title]),
    onchange(name) {
      const { parameters } = familyOf({ family: name });
      const kept = PORTABLE.filter((key) => parameters.some((each) => each.name === key));
      const changes = CODE_KEYS.map((key) => [key, kept.includes(key) ? (values[key] ?? "") : ""]);
      onchange({ ...Object.fromEntries(changes), family: nameInState(name) }, false);
    },
  });
  chooser.input.name = "family";

  /** @param {Parameter} parameter */
  function fieldFor({ name, title, symbol, help, kind, default: placeholder }) {
    const field = textField({
      label: prose(symbol ? `${title} $${symbol}$` : title),
      help,
      numeric: kind === "int",
      multiline: LISTS.includes(name),
      placeholder: placeholder ?? "",
      // The family is stored too, or emptying the field that implies it would switch to another.
      oninput: (text) =>
        onchange(
          { [name]: text, family: values.family || nameInState(familyOf(values).name) },
          true,
        ),
    });
    field.input.name = name;
    if (LISTS.includes(name)) {
      field.input.setAttribute("rows", name === "generator_matrix" ? "2" : "1");
      field.element.style.gridColumn = "1 / -1";
    }
    if (maxLength) field.input.maxLength = maxLength;
    fields.set(name, field);
    return field;
  }

  /** @param {Parameter[]} parameters */
  function build(parameters) {
    fields = new Map();
    for (const box of [common, rare]) {
      const group = parameters.filter((each) => each.rare === (box === rare)).map(fieldFor);
      // The fields are narrow, so their error messages go below them, at the form's full width.
      fill(
        box,
        h(
          "div",
          { class: "fields" },
          group.map(({ element }) => element),
        ),
        group.map(({ complaint }) => complaint),
      );
    }
  }

  return {
    chooser: explained(chooser.element, () => family?.help ?? ""),
    common,
    rare,
    /** @param {State} shown */
    show(shown) {
      values = shown;
      const parameters = parametersFor(values);
      const missing = parameters.some(({ name }) => !fields.has(name));
      const typing = [...fields.values()].some(({ input }) => input === document.activeElement);
      const spare = fields.size > parameters.length && !typing;
      if (familyOf(values) !== family || missing || spare) build(parameters);
      family = familyOf(values);
      chooser.setValue(family.name);
      for (const [name, field] of fields) field.setValue(values[name] ?? "");
    },
    /** The current family's text fields, by parameter. */
    fields: () => fields,
  };
}

/**
 * Return the family's parameters, followed by any others that a link or a file has set. Those need
 * fields too, so that the user can clear them.
 * @param {State} values
 */
function parametersFor(values) {
  return [...familyOf(values).parameters, ...parametersGiven(values)].filter(
    ({ name }, index, all) => all.findIndex((each) => each.name === name) === index,
  );
}
