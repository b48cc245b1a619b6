/** A group of check boxes whose value is the chosen names, with commas between. */

import { h } from "../ui/dom.js";
import { explained } from "../ui/help.js";

/**
 * @typedef {[value: string, label: import("../ui/dom.js").Child[], help: string, heading?: string]}
 *   Choice A heading stands before the first choice that has it.
 */

/**
 * @param {string} legend
 * @param {Choice[]} options
 * @param {(value: string) => void} onChange
 */
export function checkboxes(legend, options, onChange) {
  const boxes = options.map(([value]) => h("input", { type: "checkbox", value }));
  const labels = options.map(([, label, help], index) =>
    explained(h("label", null, boxes[index], h("span", null, label)), help),
  );
  const chosen = () => boxes.filter((box) => box.checked).map((box) => box.value);
  const complaint = h("div", { class: "field-error", role: "alert", hidden: true });
  /** @type {string[] | undefined} */
  let offered;

  /** A box that does not apply stays while it is ticked or has the focus, so it can be cleared. */
  function hideUnoffered() {
    boxes.forEach((box, index) => {
      const isInUse = box.checked || box === document.activeElement;
      labels[index].hidden = !isInUse && offered?.includes(box.value) === false;
    });
  }

  return {
    element: h(
      "fieldset",
      { class: "experiment-choices", onchange: () => onChange(chosen().join(",")) },
      h("legend", null, legend),
      h(
        "div",
        { class: "row" },
        options.flatMap(([, , , heading], index) => [
          heading !== options[index - 1]?.[3] && h("span", { class: "experiment-kind" }, heading),
          labels[index],
        ]),
      ),
      complaint,
    ),
    /** @param {string} text */
    setValue(text) {
      for (const box of boxes) box.checked = text.split(",").includes(box.value);
      hideUnoffered();
    },
    /** @param {string[]} [values] those that apply; without them, all do */
    offer(values) {
      offered = values;
      hideUnoffered();
    },
    /** @param {import("../ui/controls.js").FieldError | null} error */
    setError(error) {
      complaint.hidden = !error;
      complaint.textContent = error?.message ?? "";
    },
  };
}
