/** Pieces that the Workbench's cards share. */

import { engine, EngineError, isCancelled } from "../engine/index.js";
import { button, notice, selectField, textField } from "../ui/controls.js";
import { fill, h, uniqueId } from "../ui/dom.js";
import { prose } from "../ui/math.js";

/** @typedef {import("../state/store.js").Store} Store */
/** @typedef {import("../state/schema.js").State} State */
/** @typedef {import("../ui/dom.js").Child} Child */

const MOST_NOTES = 3;

/**
 * A field on which a mistake can be marked.
 * @typedef {Pick<import("../ui/controls.js").TextField, "input" | "complaint" | "setError">
 *   & {owner?: string, reveal?: () => void}} MarkableField `owner` is what the field belongs
 *   to, such as "Node 3", and `reveal` opens that.
 */

/**
 * A card of the Workbench.
 * @typedef {object} Section
 * @property {HTMLElement} element
 * @property {(state: State) => void} [sync] brings its controls in line with the state
 * @property {import("./flow.js").Query[]} [queries]
 * @property {(key: string) => MarkableField | undefined} [field]
 *   the field that a key is typed in, brought into view
 */

/**
 * @param {{id: string, title: string, number?: number, tools?: Child[]}} heading
 * @param {...(Child | Child[])} children
 */
export function card({ id, title, number, tools = [] }, ...children) {
  const titleId = uniqueId("title");
  return h(
    "section",
    { id, class: "card stack", "aria-labelledby": titleId },
    h(
      "div",
      { class: "card-head" },
      number && h("span", { class: "card-number", "aria-hidden": true }, number),
      h("h2", { id: titleId }, title),
      h("span", { class: "badge out-of-date" }, "out of date"),
      h("div", { class: "row card-tools" }, tools),
    ),
    ...children,
  );
}

/** A place for an answer that has not come yet. */
export function awaited(className = "stack") {
  return h("div", { class: className }, h("p", { class: "muted awaited" }, "Not computed yet."));
}

/** @param {string[]} notes on what was skipped or doubted. They may quote the user's text. */
export function notesView(notes) {
  const sentences = notes
    .slice(0, MOST_NOTES)
    .map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`);
  const rest = notes.length > MOST_NOTES && `And ${notes.length - MOST_NOTES} more.`;
  return (
    notes.length > 0 &&
    h("div", { class: "notes small", role: "status" }, notice("warn", null, sentences, rest))
  );
}

/** Fields that each edit one key of the state. */
export class BoundFields {
  /** @type {Map<string, import("../ui/controls.js").TextField>} */
  texts = new Map();
  /** @type {((state: State) => void)[]} */
  #syncs = [];
  #store;

  /** @param {Store} store */
  constructor(store) {
    this.#store = store;
  }

  /**
   * @param {string} key
   * @param {string} label with its mathematics between dollar signs
   * @param {Omit<Parameters<typeof textField>[0], "label">} [options]
   */
  text(key, label, options) {
    const oninput = (/** @type {string} */ text) => this.#store.update({ [key]: text }, "typing");
    const field = textField({ label: prose(label), oninput, ...options });
    field.input.name = key;
    this.texts.set(key, field);
    this.#syncs.push((state) => field.setValue(state[key] ?? ""));
    return field;
  }

  /**
   * @param {string} key
   * @param {string} label
   * @param {import("../ui/controls.js").Options} options the first is the default
   * @param {{help?: string, onchange?: (value: string) => void}} [more]
   */
  select(key, label, options, more) {
    const onchange = (/** @type {string} */ value) => this.#store.update({ [key]: value });
    const field = selectField({ label, options, onchange, ...more });
    field.input.name = key;
    this.#syncs.push((state) => field.setValue(state[key] ?? options[0][0]));
    return field;
  }

  /** @param {State} state */
  sync(state) {
    for (const sync of this.#syncs) sync(state);
  }
}

/**
 * Redraw inside `container`; focus returns to the new element with the same `data-focus`.
 * @param {HTMLElement} container
 * @param {...(Child | Child[])} children
 */
export function redraw(container, ...children) {
  const focused = document.activeElement;
  const key =
    focused instanceof HTMLElement && container.contains(focused) && focused.dataset.focus;
  const hadFocus = container.contains(focused);
  fill(container, ...children);
  if (!hadFocus || container.contains(document.activeElement)) return;
  const twin = key && container.querySelector(`[data-focus="${CSS.escape(key)}"]`);
  if (!twin) container.tabIndex = -1;
  (twin instanceof HTMLElement ? twin : container).focus({ preventScroll: true });
}

/**
 * @template {HTMLElement} Control
 * @param {string} key by which `redraw` finds the control again
 * @param {Control} control
 */
export function focusKey(key, control) {
  control.dataset.focus = key;
  return control;
}

/** Requests made by a click that are still running. */
const errands = new Set();

/** An edit must not wait behind work on the values that it replaces. */
export function cancelErrands() {
  for (const controller of errands) controller.abort();
}

/** @type {Set<HTMLElement>} the error messages of failed requests, while they are shown */
const errandFailures = new Set();

/** Remove those messages, when what caused them may have changed. */
export function dismissErrandFailures() {
  for (const message of errandFailures) message.remove();
  errandFailures.clear();
}

/**
 * Ask Python for something outside the flow, with a way to cancel shown in `status`.
 * @param {HTMLElement} status
 * @param {string} command
 * @param {State} inputs
 * @param {{doing?: string, sympy?: boolean}} [options]
 * @returns {Promise<any>} the answer, or undefined if cancelled or refused
 */
export async function errand(status, command, inputs, { doing = "Computing…", sympy } = {}) {
  const controller = new AbortController();
  const cancel = button("Cancel", () => controller.abort(), { small: true });
  errands.add(controller);
  fill(status, h("span", { class: "row errand" }, h("span", { class: "muted" }, doing), cancel));
  try {
    const answer = await engine.call(`workbench.${command}`, inputs, {
      signal: controller.signal,
      sympy,
    });
    fill(status);
    return answer;
  } catch (error) {
    if (!isCancelled(error) && !(error instanceof EngineError)) throw error;
    const message =
      error instanceof EngineError && h("span", { class: "field-error" }, error.message);
    if (message) errandFailures.add(message);
    redraw(status, message);
    return undefined;
  } finally {
    errands.delete(controller);
  }
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** A seed that differs from the last, and is the same for everyone who clicks as often. */
export function nextSeed(seed = "0") {
  return /^\d{1,9}$/.test(seed) ? `${Number(seed) + 1}` : "1";
}
