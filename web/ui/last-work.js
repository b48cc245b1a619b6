/** Remembers the visitor's latest work, so that the manual's link to the Workbench returns to it. */

import { readFile, writeFile } from "../state/file.js";
import { writeLink } from "../state/link.js";

/** The query by which the manual asks for the remembered work. */
const RESUME = "?resume";
/** Sites on one origin share their storage, so the key holds this site's path. */
const KEY = `dcc last work ${new URL(".", location.href).pathname}`;
const PAUSE_MILLISECONDS = 500;

/**
 * Stores the state after each pause in editing, and when the visitor turns to this page or away.
 * @param {import("../state/store.js").Store} store
 */
export function rememberWork(store) {
  let timer = 0;
  function save() {
    clearTimeout(timer);
    try {
      localStorage.setItem(KEY, writeFile({ ...store.state, tab: "" }));
    } catch {
      // Storage is full or switched off. The work is still in this tab and in its address.
    }
  }
  function saveSoon() {
    clearTimeout(timer);
    timer = window.setTimeout(save, PAUSE_MILLISECONDS);
  }
  saveSoon();
  store.subscribe(saveSoon);
  document.addEventListener("visibilitychange", save);
  for (const type of ["pagehide", "blur"]) window.addEventListener(type, save);
}

/** If the manual opened this page, puts the remembered work in the address for the store to read. */
export async function resumeWork() {
  if (location.search !== RESUME) return;
  history.replaceState(history.state, "", location.pathname + location.hash);
  if (location.hash) return;
  try {
    const state = await readFile(new Blob([localStorage.getItem(KEY) ?? ""]));
    history.replaceState(state, "", writeLink(state));
  } catch {
    // Nothing readable is remembered, so the page opens with its first example.
  }
}
