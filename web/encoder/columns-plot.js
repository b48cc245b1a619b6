/** Plots the column distances and their upper bound. */

import { svg } from "../ui/dom.js";
import {
  axes,
  drawing,
  legend,
  LINE_HEIGHT,
  MARGIN,
  PANEL_HEIGHT,
  paragraph,
  pen,
  wholeNumbers,
} from "../ui/plot.js";
import { columnDistances, freeDistance } from "./parts.js";

/** @import { Distances } from "./answers.js" */

const LEGEND_ENTRY_WIDTH = 156;
const MOST_LINES = 6;
const PENS = { exact: 1, bound: 2, atLeast: 3 };

/**
 * @param {Distances} distances
 * @param {number} width
 * @param {import("../ui/plot.js").Palette} palette
 * @param {boolean} [captioned] Whether to add the caption that a downloaded file needs.
 */
export function columnsPlot(distances, width, palette, captioned = false) {
  const { columns, laterColumns, columnBounds } = distances;
  const times = [...columnBounds.keys()];
  const { x, y, elements } = axes({
    width,
    along: wholeNumbers(times),
    up: fromZero(Math.max(...columnBounds)),
    names: ["Time j", "Non-zero scalars"],
    palette,
  });

  /** @type {[name: string, pen: number, points: number[][]][]} */
  const all = [
    ["Upper bound", PENS.bound, [...columnBounds.entries()]],
    ["Column distance", PENS.exact, [...columns.entries()]],
    ["At least", PENS.atLeast, times.slice(columns.length).map((j) => [j, laterColumns])],
  ];
  const shown = all.filter(([, , points]) => points.length);
  const series = shown.map(([name, place, points]) => {
    const draw = pen(place, palette);
    const line = draw.line(`M${points.map(([j, d]) => `${x(j)} ${y(d)}`).join("L")}`);
    const markers = points.map(([j, d]) =>
      svg("g", null, svg("title", null, `${name} at time ${j}: ${d}`), draw.marker(x(j), y(d))),
    );
    return svg("g", { "data-series": name }, line, markers);
  });

  const key = legend(
    shown.map(([name, place]) => [name, pen(place, palette)]),
    width,
    LEGEND_ENTRY_WIDTH,
  );
  const top = key.height - LINE_HEIGHT;
  const panel = svg("g", { transform: `translate(0 ${top})` }, elements, series);
  const description =
    `${distances.name}. Column distances: ${columnDistances(distances)}. Free distance: ` +
    `${freeDistance(distances)}. Generalised Singleton bound: ${distances.singleton}.`;
  const bottom = top + PANEL_HEIGHT - MARGIN;
  const caption = captioned ? paragraph(description, bottom, width, { fill: palette.muted }) : [];
  const height = bottom + caption.length * LINE_HEIGHT + MARGIN;
  const name = "The column distances and their bound";
  return drawing({ width, height, name, description, palette }, [
    ...key.entries,
    panel,
    ...caption,
  ]);
}

/**
 * @param {number} highest
 * @returns {import("../ui/plot.js").Scale}
 */
function fromZero(highest) {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(highest / MOST_LINES)));
  const step = decade * ([1, 2, 5].find((m) => m * decade * MOST_LINES >= highest) ?? 10);
  const count = Math.ceil(highest / step);
  const values = Array.from({ length: count + 1 }, (_, i) => i * step);
  return { at: (value) => value / (count * step), ticks: values.map((v) => [v, `${v}`]) };
}
