/** The meter of correction capacity. */

import { h } from "../ui/dom.js";
import { counted } from "./parts.js";

/** Past this many units the meter is a plain bar. */
const MOST_SEGMENTS = 40;

/** @param {import("./answers.js").Capacity | null} capacity null if the damage is unknown */
export function meterView(capacity) {
  if (!capacity)
    return h("p", { class: "muted small" }, "The damage is unknown, and past the decoder's reach.");
  const { errors, rank, erasures, used, available, by_rank: byRank } = capacity;
  const over = used > available;
  const summary = `${used} of ${available}${over ? ", exceeded" : ""}`;
  const whole = Math.max(used, available, 1);
  const track = h(
    "div",
    {
      class: "meter-track",
      role: "meter",
      "aria-label": "Correction capacity used",
      "aria-valuemin": 0,
      "aria-valuemax": whole,
      "aria-valuenow": used,
      "aria-valuetext": summary,
    },
    part("spent", Math.min(used, available)),
    part("free", available - used),
    part("excess", used - available),
  );
  if (whole <= MOST_SEGMENTS) track.style.setProperty("--segments", `${whole}`);
  const counts = byRank ? `2 × rank ${rank}` : `2 × ${counted(errors, "error")}`;
  const aside = byRank ? `The errors touch ${counted(errors, "node")}.` : `Rank weight ${rank}.`;
  return h(
    "div",
    { class: "meter", dataset: { over } },
    h("span", null, "Capacity used"),
    track,
    h("strong", null, summary),
    h("p", { class: "muted small" }, `${counts} + ${counted(erasures, "erasure")}. ${aside}`),
  );
}

/**
 * @param {string} kind
 * @param {number} units
 */
function part(kind, units) {
  if (units <= 0) return null;
  const element = h("span", { class: kind });
  element.style.flex = `${units}`;
  return element;
}
