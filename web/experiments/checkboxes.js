/** A group of check boxes whose value is the chosen names, with commas between. */

import { h } from "../ui/dom.js";
import { explained } from "../ui/help.js";

/**
 * @typedef {[value: string, label: import("../ui/dom.js").Child[], help: string, heading?: string]}
 *   Choice Successive choices with the same heading are listed under it.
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

  /** Hide the boxes that do not apply. A ticked or focused one stays, so that it can be cleared. */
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
    /** @param {string[]} [values] The choices that apply. By default, all of them do. */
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
