/** Draws one panel of the figure, which plots one measure for every decoder. */

import { DECODERS } from "../ui/choices.js";
import { svg } from "../ui/dom.js";
import { axes, FRAME, label, round } from "../ui/plot.js";
import { interval } from "./kinds.js";
import { settingScale, ZERO_BAND } from "./scales.js";
import { blockCodePen } from "./series.js";

/**
 * @import { Axis, BlockCodePoint } from "./answers.js"
 * @import { Group } from "./groups.js"
 * @import { Measure } from "./kinds.js"
 * @import { Pen } from "./series.js"
 *
 * @typedef {object} PanelOptions
 * @property {number} width
 * @property {Axis} axis
 * @property {(value: number) => string} show Writes a value of the axis.
 * @property {import("./scales.js").Scale} rates
 * @property {boolean} logarithmic
 * @property {Map<string, Pen>} pens The pen of each decoder.
 * @property {[at: number, point: BlockCodePoint][]} blockCode
 * @property {number | null} tau The capacity τ, which is marked if the horizontal axis reaches it.
 * @property {import("../ui/plot.js").Palette} palette
 */

const { left: LEFT, top: TOP, bottom: BOTTOM } = FRAME;
const WIDEST_DODGE = 8;

/**
 * @param {Group} group
 * @param {Measure} measure
 * @param {PanelOptions} options
 */
export function panel(group, measure, options) {
  const { axis, rates, pens, logarithmic, palette } = options;
  const along = settingScale([...new Set(group.rows.map((row) => row[axis]))], options.show);
  const { x, y, right, elements } = axes({
    width: options.width,
    along,
    up: rates,
    names: [group.axisLabel, measure.share],
    palette,
    breakAt: logarithmic ? ZERO_BAND / 2 : 0,
  });
  // Decoders often have equal rates, so their markers are shifted sideways to stay visible.
  const dodge = Math.min(WIDEST_DODGE, (0.7 * along.step * (right - LEFT)) / pens.size);

  /**
   * @param {[string, Pen]} decoder
   * @param {number} index
   */
  function series([algorithm, draw], index) {
    const shift = dodge * (index - (pens.size - 1) / 2);
    const points = group.rows
      .filter((row) => row.algorithm === algorithm)
      .map((row) => ({ at: round(x(row[axis]) + shift), ...measure.of(row) }));
    // A line across the break in a logarithmic axis would have a meaningless slope.
    const joins = (/** @type {number} */ i) =>
      i > 0 && !(logarithmic && (points[i].rate === 0) !== (points[i - 1].rate === 0));
    const line = points.map(({ at, rate }, i) => `${joins(i) ? "L" : "M"}${at} ${y(rate)}`);
    const marks = points.map((point) => {
      const count = `${point.hits} of ${point.whole} ${measure.title.toLowerCase()}`;
      return svg(
        "g",
        null,
        svg("title", null, `${DECODERS[algorithm].aka}: ${count} (${interval(point)})`),
        draw.whisker(point.at, y(point.low), y(point.high)),
        draw.marker(point.at, y(point.rate)),
      );
    });
    return svg("g", { "data-series": algorithm }, draw.line(line.join("")), marks);
  }

  /** @param {(point: BlockCodePoint) => number} rateOf */
  function blockCode(rateOf) {
    const places = options.blockCode
      .filter(([, point]) => !logarithmic || rates.at(rateOf(point)) >= ZERO_BAND)
      .map(([at, point]) => `${x(at)} ${y(rateOf(point))}`);
    if (!places.length) return null;
    // The curve starts with a line of no length, so that a single point shows as a dot.
    const curve = blockCodePen(palette).line(`M${[places[0], ...places].join("L")}`);
    return svg("g", { "data-block-code": "" }, svg("title", null, "Block code, exact"), curve);
  }

  /** @param {number} tau */
  function capacity(tau) {
    const at = x(tau + 0.5);
    if (at <= LEFT + 1 || at >= right - 1) return null;
    const box = { x: at, y: TOP, width: round(right - at), height: BOTTOM - TOP };
    return [
      svg("rect", { ...box, fill: palette.grid, "fill-opacity": 0.4 }),
      label("past τ", right, TOP - 8, { "text-anchor": "end", fill: palette.muted }),
    ];
  }

  const heading = { "text-anchor": "start", "font-weight": 700, "font-size": 13 };
  return svg(
    "g",
    { "data-outcome": measure.key },
    label(measure.title, LEFT, TOP - 8, heading),
    options.tau !== null && capacity(options.tau),
    elements,
    measure.ofBlockCode && blockCode(measure.ofBlockCode),
    [...pens].map(series),
  );
}
