/** The controls that all tabs share. */

import { fill, h, uniqueId } from "./dom.js";
import { explained } from "./help.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {{message: string, position?: number | null, length?: number | null}} FieldError */
/** @typedef {import("./help.js").Sentence} Sentence */
/** @typedef {readonly (readonly [value: string, label: string, help?: string])[]} Options */
/** @typedef {ReturnType<typeof textField>} TextField */

const EXCERPT_MARGIN = 24;
/** Laying out more than this in a field stalls the page. */
const MOST_SHOWN = { characters: 200_000, lines: 5000 };

/**
 * @param {Child | Child[]} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {{kind?: "primary" | "quiet", small?: boolean, name?: string, help?: Sentence}} [options]
 *   `name` is read out in place of a label that is unclear on its own.
 */
export function button(label, onclick, { kind, small, name, help } = {}) {
  const classes = ["button", kind, small && "small"].filter(Boolean).join(" ");
  const props = { type: "button", class: classes, "aria-label": name, onclick };
  return explained(h("button", props, label), help);
}

/**
 * @param {{label: Child | Child[], hint?: string, help?: Sentence, value?: string,
 *   placeholder?: string, numeric?: boolean, multiline?: boolean,
 *   oninput?: (value: string) => void}} options
 */
export function textField(options) {
  const { label, hint, help, value = "", placeholder, numeric, multiline, oninput } = options;
  const id = uniqueId("field");
  const input = h(multiline ? "textarea" : "input", {
    id,
    placeholder,
    inputmode: numeric && "numeric",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-describedby": hint ? `${id}-error ${id}-hint` : `${id}-error`,
    oninput() {
      withhold("");
      oninput?.(input.value);
    },
  });
  input.value = value;
  /** Text that the field stands for without showing it. */
  let withheld = "";
  const withhold = (/** @type {string} */ text) => {
    if (!text && !withheld) return;
    withheld = text;
    input.placeholder = text ? "too long to show; type to replace" : (placeholder ?? "");
  };
  const complaint = h("div", {
    id: `${id}-error`,
    class: "field-error",
    role: "alert",
    hidden: true,
  });
  const element = h(
    "div",
    { class: "field" },
    explained(h("label", { for: id }, label), help, input),
    input,
    hint && h("p", { id: `${id}-hint`, class: "muted small" }, hint),
    complaint,
  );
  return {
    element,
    input,
    complaint,
    /** @param {string} text */
    setValue(text) {
      // Assigning even the same text would move the caret.
      if ((withheld || input.value) === text) return;
      const { characters, lines } = MOST_SHOWN;
      withhold(text.length > characters || text.split(/\r\n?|\n/).length > lines ? text : "");
      input.value = withheld ? "" : text;
    },
    /** @param {FieldError | null | undefined} error */
    setError(error) {
      input.setAttribute("aria-invalid", `${Boolean(error)}`);
      complaint.hidden = !error;
      fill(complaint, error?.message, error && excerpt(withheld || input.value, error));
    },
  };
}

/**
 * The text around a mistake, with the mistake marked.
 * @param {string} text
 * @param {FieldError} error
 */
function excerpt(text, { position, length }) {
  if (position === null || position === undefined) return null;
  // Python counts code points, where JavaScript strings count UTF-16 units.
  const characters = Array.from(text);
  const end = position + Math.min(length || 1, 2 * EXCERPT_MARGIN);
  const start = Math.max(0, position - EXCERPT_MARGIN);
  const marked = characters.slice(position, end).join("");
  return h(
    "code",
    null,
    start > 0 && "…",
    characters.slice(start, position).join(""),
    // A blank cell is marked at the tab or the line break that ends it, which cannot be seen.
    marked.trim() ? h("mark", null, marked) : [h("mark", null, "␣"), marked],
    characters.slice(end, end + EXCERPT_MARGIN).join(""),
    end + EXCERPT_MARGIN < characters.length && "…",
  );
}

/**
 * Its help is `help`, then that of the chosen option.
 * @param {{label: Child | Child[], options: Options, help?: string, value?: string,
 *   onchange?: (value: string) => void}} options
 */
export function selectField({ label, options, help, value, onchange }) {
  const id = uniqueId("field");
  const input = h(
    "select",
    { id, onchange: () => onchange?.(input.value) },
    options.map(([choice, text]) =>
      h("option", { value: choice, selected: choice === value }, text),
    ),
  );
  const caption = h("label", { for: id }, label);
  if (help || options.some((option) => option[2])) {
    const sentences = () => [help, options[input.selectedIndex]?.[2]].join(" ").trim();
    explained(caption, sentences, input);
  }
  return {
    element: h("div", { class: "field" }, caption, input),
    input,
    /** @param {string} choice */
    setValue(choice) {
      input.value = choice;
    },
  };
}

/**
 * A row of radio buttons.
 * @param {{label: string, options: Options, value?: string,
 *   onchange?: (value: string) => void}} options
 */
export function segmented({ label, options, value, onchange }) {
  const name = uniqueId("choice");
  const radios = options.map(([choice]) =>
    h("input", {
      type: "radio",
      name,
      value: choice,
      checked: choice === value,
      onchange: () => onchange?.(choice),
    }),
  );
  return {
    element: h(
      "div",
      { class: "segmented", role: "radiogroup", "aria-label": label },
      options.map(([, text, help], index) =>
        explained(h("label", null, radios[index], text), help),
      ),
    ),
    /** @param {string} choice */
    setValue(choice) {
      for (const radio of radios) radio.checked = radio.value === choice;
    },
  };
}

/**
 * @param {"ok" | "warn" | "bad" | "info"} kind
 * @param {Child} title
 * @param {...(Child | Child[])} children
 */
export function notice(kind, title, ...children) {
  return h(
    "div",
    { class: "notice", dataset: { kind } },
    title && h("p", { class: "notice-title" }, title),
    children
      .flat()
      .map((child) => (child && typeof child === "string" ? h("p", null, child) : child)),
  );
}

/**
 * @param {string} title
 * @param {...(Child | Child[])} children
 */
export function card(title, ...children) {
  return h(
    "section",
    { class: "card stack", "aria-label": title },
    h("h3", null, title),
    ...children,
  );
}

/**
 * @param {Child | Child[]} summary
 * @param {...(Child | Child[])} children
 */
export function fold(summary, ...children) {
  return h("details", { class: "fold" }, h("summary", null, summary), ...children);
}

/**
 * A box that scrolls when its content is too wide, by keyboard too.
 * @param {string} label
 * @param {...(Child | Child[])} children
 */
export function scroller(label, ...children) {
  const props = { class: "scroller", role: "group", "aria-label": label, tabindex: 0 };
  return h("div", props, ...children);
}
