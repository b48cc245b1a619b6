/** The meter that compares the damage with what the decoder can correct. */

import { h } from "../ui/dom.js";
import { term } from "../ui/help.js";
import { prose } from "../ui/math.js";
import { focusKey } from "./parts.js";

/** A meter with more units than this is drawn as one bar, without segments. */
const MOST_SEGMENTS = 40;

/** @param {import("./answers.js").Capacity} capacity */
export function meterView({ label = "", used, available, detail, help = "" }) {
  const caption = h("p", { class: "muted small" }, prose(detail));
  if (used === undefined || available === undefined) return caption;
  const over = used > available;
  const summary = `${used} of ${available}${over ? ", exceeded" : ""}`;
  const whole = Math.max(used, available, 1);
  const track = h(
    "div",
    {
      class: "meter-track",
      role: "meter",
      "aria-label": label,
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
  return h(
    "div",
    { class: "meter", dataset: { over } },
    focusKey("capacity", term(label, help)),
    track,
    h("strong", null, summary),
    caption,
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
