/** The page's one state, kept in step with the address bar and the browser's history. */

import { isTooLarge, readLink, writeLink } from "./link.js";
import { belongsToWorkbench, checkedState, sameState, StateError } from "./schema.js";

/** @typedef {import("./schema.js").State} State */

/**
 * How a change enters the history: as a new entry, in place of the current one, or as part of
 * a run of keystrokes that Back undoes as a whole.
 * @typedef {"push" | "replace" | "typing"} HistoryMode
 */

/** Browsers refuse to keep changing the address more than about three times a second. */
const ADDRESS_INTERVAL_MILLISECONDS = 350;
const TYPING_PAUSE_MILLISECONDS = 2000;

export class Store {
  /** @type {State} */
  state;
  /** @type {Set<(state: State, loaded: boolean) => void>} */
  #listeners = new Set();
  #example;
  #reportLink;
  #lastTyping = { key: "", time: 0 };
  #addressTimer = 0;
  #addressIsBehind = false;

  /**
   * @param {State} example It is used when a link or a file has no setting for the Workbench.
   * @param {(problem: string | null) => void} reportLink It is called with the reason why a link
   *   cannot be read, or with null to clear that message.
   */
  constructor(example, reportLink) {
    this.#example = example;
    this.#reportLink = reportLink;
    this.state = this.#readAddress();
    window.addEventListener("popstate", () => {
      this.#addressIsBehind = false;
      this.#lastTyping.key = "";
      this.#publish(this.#readAddress(), true);
    });
  }

  /**
   * @param {(state: State, loaded: boolean) => void} listener `loaded` is true when the state
   *   came from the history, a link or a file rather than from a control.
   */
  subscribe(listener) {
    this.#listeners.add(listener);
  }

  /**
   * Merge `changes` into the state; "" removes a key.
   * @param {State} changes
   * @param {HistoryMode} [mode]
   */
  update(changes, mode = "push") {
    const merged = Object.entries({ ...this.state, ...changes });
    const state = Object.fromEntries(merged.filter(([, value]) => value));
    if (sameState(state, this.state)) return;
    const edited = Object.keys(changes).find((key) => state[key] !== this.state[key]) ?? "";
    const typing = { key: mode === "typing" ? edited : "", time: Date.now() };
    const keepsTyping =
      typing.key === this.#lastTyping.key &&
      typing.time - this.#lastTyping.time < TYPING_PAUSE_MILLISECONDS;
    if (mode !== "replace") this.#lastTyping = typing;
    if (mode === "push" || (mode === "typing" && !keepsTyping)) this.#pushAddress(state);
    else this.#replaceAddress(state);
    this.#publish(state, false);
  }

  /**
   * Replace the whole state. The browser's Back button returns to the old one.
   * @param {State} opened
   */
  load(opened) {
    const state = this.#withExample(opened);
    this.#pushAddress(state);
    this.#publish(state, true);
  }

  /** Return the address of the current state, or null if the state is too large for a link. */
  link() {
    const fragment = writeLink(this.state);
    return isTooLarge(fragment) ? null : new URL(fragment, location.href).href;
  }

  /**
   * @param {State} state
   * @param {boolean} loaded
   */
  #publish(state, loaded) {
    this.state = state;
    for (const listener of this.#listeners) listener(state, loaded);
  }

  /** @param {State} state */
  #withExample(state) {
    return Object.keys(state).some(belongsToWorkbench) ? state : { ...this.#example, ...state };
  }

  #readAddress() {
    try {
      const kept = isTooLarge(location.hash) && history.state;
      const state = kept ? checkedState(Object.entries(kept)) : readLink(location.hash);
      this.#reportLink(null);
      return this.#withExample(state);
    } catch (error) {
      if (!(error instanceof StateError)) throw error;
      this.#reportLink(error.message);
      return this.#example;
    }
  }

  /** @param {State} state */
  #pushAddress(state) {
    if (this.#addressIsBehind) this.#writeAddress("replaceState", this.state);
    this.#writeAddress("pushState", state);
  }

  /** @param {State} state */
  #replaceAddress(state) {
    if (this.#addressTimer) {
      this.#addressIsBehind = true;
      return;
    }
    this.#writeAddress("replaceState", state);
    this.#addressTimer = window.setTimeout(() => {
      this.#addressTimer = 0;
      if (this.#addressIsBehind) this.#replaceAddress(this.state);
    }, ADDRESS_INTERVAL_MILLISECONDS);
  }

  /**
   * @param {"pushState" | "replaceState"} method
   * @param {State} state
   */
  #writeAddress(method, state) {
    const fragment = writeLink(state);
    this.#reportLink(null);
    try {
      // A state too large for the address goes in the history entry, so Back and Reload still work.
      history[method](isTooLarge(fragment) ? state : null, "", fragment);
      this.#addressIsBehind = false;
    } catch {
      // Safari and Firefox throw when changes come too fast. The next change catches up.
      this.#addressIsBehind = true;
    }
  }
}
