/** The object through which a tab other than the Workbench reaches Python and the page's state. */

import { CODE_KEYS, MAX_TAB_VALUE_LENGTH, sameState } from "../state/schema.js";
import { decoderInputs } from "../workbench/inputs.js";

/** @typedef {import("../state/schema.js").State} State */
/** @typedef {ReturnType<typeof tabContext>} TabContext */

/**
 * @param {string} tab
 * @param {import("../state/store.js").Store} store
 * @param {import("../engine/client.js").Engine} engine
 */
export function tabContext(tab, store, engine) {
  const prefix = `${tab}.`;
  let isSetting = false;

  /** The Workbench's code as typed; "" stands for a default. */
  function code() {
    return Object.fromEntries(CODE_KEYS.map((key) => [key, store.state[key] ?? ""]));
  }

  /**
   * The tab's own part of the state. It may come from a link, so it is untrusted.
   * @returns {Record<string, string>}
   */
  function state() {
    const own = Object.entries(store.state).filter(([key]) => key.startsWith(prefix));
    return Object.fromEntries(own.map(([key, value]) => [key.slice(prefix.length), value]));
  }

  /** All that the Workbench's answers follow from, as bridge/transmission.py reads it. */
  const workbench = () => decoderInputs(store.state);

  return {
    engine,
    code,
    workbench,
    /** @param {State} changes merged into the Workbench's state; "" removes a key, Back undoes */
    setWorkbench: (changes) => store.update(changes),
    /** @param {State} changes to the Workbench's code, which Experiments then gets as its own */
    adoptCode(changes) {
      const copied = Object.entries({ ...code(), ...changes }).map(([key, value]) => [
        `experiments.${key}`,
        value.slice(0, MAX_TAB_VALUE_LENGTH),
      ]);
      store.update({ ...changes, ...Object.fromEntries(copied) });
    },
    link: () => store.link(),
    showWorkbench: () => store.update({ tab: "" }),
    /**
     * A hidden tab is told when it is next shown, so that it never holds up an edit.
     * @param {(inputs: State) => void} listener called when `workbench()` has changed
     */
    onWorkbench(listener) {
      let known = workbench();
      store.subscribe((current) => {
        if (current.tab === tab && !sameState(known, workbench())) listener((known = workbench()));
      });
    },
    state,
    /**
     * @param {State} changes merged into the tab's state; "" removes a key
     * @param {{push?: boolean, typing?: boolean}} [options] `push` makes a new entry in the
     *   history. `typing` makes one entry for a run of changes to one key, as from a slider.
     */
    setState(changes, { push = false, typing = false } = {}) {
      const entries = Object.entries(changes).map(([key, value]) => [
        prefix + key,
        value.slice(0, MAX_TAB_VALUE_LENGTH),
      ]);
      isSetting = true;
      try {
        store.update(Object.fromEntries(entries), typing ? "typing" : push ? "push" : "replace");
      } finally {
        isSetting = false;
      }
    },
    /**
     * @param {(state: Record<string, string>) => void} listener called after Back or Open, and
     *   when another tab has changed this one's state
     */
    onState(listener) {
      let known = state();
      store.subscribe((_, loaded) => {
        const before = known;
        known = state();
        if (loaded || !(isSetting || sameState(before, known))) listener(state());
      });
    },
  };
}
