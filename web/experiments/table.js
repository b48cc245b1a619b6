/** The figure's numbers as tables. */

import { DECODERS } from "../ui/choices.js";
import { scroller } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { interval, KINDS } from "./kinds.js";
import { percent } from "./scales.js";

/**
 * @param {import("./groups.js").Group} group
 * @param {import("./answers.js").Axis} axis
 * @param {import("./answers.js").Plan["unit"]} unit
 */
export function table({ title, axisLabel, rows }, axis, unit) {
  const { measures, show } = KINDS[unit];
  const compared = measures.filter((measure) => measure.ofBlockCode);
  const headings = [
    axisLabel,
    "Decoder",
    unit === "word" ? "Words" : "Frames",
    ...measures.map((measure) => measure.title),
    ...compared.map((measure) => `Block code’s ${measure.title.toLowerCase()}`),
  ];
  const head = headings.map((text) => h("th", { scope: "col" }, text));
  const body = rows.map((row) =>
    h(
      "tr",
      null,
      h("th", { scope: "row" }, show(row[axis])),
      h("th", { scope: "row" }, DECODERS[row.algorithm].aka),
      h("td", null, row.trials),
      measures.map((measure) => measuredCell(measure.of(row))),
      compared.map(({ ofBlockCode }) => h("td", null, ofBlockCode && percent(ofBlockCode(row)))),
    ),
  );
  return scroller(
    title,
    h(
      "table",
      { class: "data" },
      h("caption", null, title),
      h("thead", null, h("tr", null, head)),
      h("tbody", null, body),
    ),
  );
}

/** @param {import("./kinds.js").Rate} measured */
function measuredCell(measured) {
  const rate = `${percent(measured.rate)} (${interval(measured)})`;
  return h(
    "td",
    null,
    h("b", null, measured.hits),
    " ",
    h("span", { class: "muted experiment-rate" }, rate),
  );
}
