/** Messages about the whole page: the state of Python, and a link that cannot be read. */

import { button, notice } from "./controls.js";
import { byId, fill, h } from "./dom.js";

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/**
 * @param {string} topic a later message on the same topic takes this one's place
 * @param {HTMLElement | null} message
 */
function post(topic, message) {
  shown.get(topic)?.remove();
  if (!message) return;
  shown.set(topic, message);
  byId("page-messages").append(message);
}

/** @param {string | null} problem */
export function reportLink(problem) {
  const instead = "The opening example is shown instead.";
  post("link", problem ? notice("bad", "This link cannot be opened", problem, instead) : null);
}

/** @param {import("../engine/client.js").Engine} engine */
export function showEngineStatus(engine) {
  const bar = h("progress", { "aria-label": "Starting Python" });
  const words = h("span", { role: "status" });
  fill(byId("engine-status"), words, bar);
  engine.subscribe(({ state, fraction, message }) => {
    bar.hidden = state !== "loading";
    bar.value = fraction;
    const labels = {
      loading: message,
      ready: "Live: Python runs in this page",
      failed: "Python is not running",
    };
    words.textContent = labels[state];
    const retry = button("Try again", () => engine.retry());
    post(
      "engine",
      state === "failed" ? notice("bad", "Python could not start", message, retry) : null,
    );
  });
}
