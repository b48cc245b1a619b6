/** Pieces that the Workbench's cards share. */

import { engine, EngineError, isCancelled } from "../engine/index.js";
import { button, selectField, textField } from "../ui/controls.js";
import { fill, h, uniqueId } from "../ui/dom.js";
import { prose } from "../ui/math.js";

/** @typedef {import("../state/store.js").Store} Store */
/** @typedef {import("../state/schema.js").State} State */
/** @typedef {import("../ui/dom.js").Child} Child */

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
 * @property {(state: State) => void} [sync] Updates the card's controls from the state.
 * @property {import("./flow.js").Query[]} [queries]
 * @property {(key: string) => MarkableField | undefined} [field]
 *   Returns the field in which a key is typed, and unfolds it if it is hidden.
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

/** Return a placeholder for an answer that has not come yet. */
export function awaited(className = "stack") {
  return h("div", { class: className }, h("p", { class: "muted awaited" }, "Not computed yet."));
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
   * @param {string} label Its mathematics stands between dollar signs.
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
   * @param {import("../ui/controls.js").Options} options The first is the default.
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
 * Replace the children of `container`. If one had the focus, the new element with the same
 * `data-focus` gets it.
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
 * @param {string} key The name by which `redraw` finds the control again, to restore the focus.
 * @param {Control} control
 */
export function focusKey(key, control) {
  control.dataset.focus = key;
  return control;
}

/** The errands that are still running. An errand is a request to Python that a click started. */
const errands = new Set();

/** Cancel every errand, so that an edit does not wait behind work on the old values. */
export function cancelErrands() {
  for (const controller of errands) controller.abort();
}

/**
 * The error messages of failed errands that are on the page.
 * @type {Set<HTMLElement>}
 */
const errandFailures = new Set();

/** Remove the error messages of failed errands. Call it when their cause may have changed. */
export function dismissErrandFailures() {
  for (const message of errandFailures) message.remove();
  errandFailures.clear();
}

/**
 * Send Python a single request, such as an export, and show a Cancel button in `status` meanwhile.
 * @param {HTMLElement} status
 * @param {string} command
 * @param {State} inputs
 * @param {{doing?: string, sympy?: boolean}} [options]
 * @returns {Promise<any>} The answer, or undefined if the request was cancelled or refused.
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

/** Return the next seed. Seeds count up, so the same clicks give everyone the same draws. */
export function nextSeed(seed = "0") {
  return /^\d{1,9}$/.test(seed) ? `${Number(seed) + 1}` : "1";
}
