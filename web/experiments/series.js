/** The pens with which the decoders and the block code are drawn. */

import { DECODERS } from "../ui/choices.js";
import { svg } from "../ui/dom.js";
import { pen } from "../ui/plot.js";

/**
 * @import { Palette } from "../ui/plot.js"
 * @typedef {ReturnType<typeof pen>} Pen
 */

/**
 * Give each decoder a pen. It has the same one in every figure, unless another decoder in this
 * figure has that colour.
 * @param {string[]} algorithms
 * @param {Palette} palette
 * @returns {Map<string, Pen>}
 */
export function decoderPens(algorithms, palette) {
  const free = new Set(palette.series.keys());
  const pens = new Map();
  for (const [own, name] of Object.keys(DECODERS).entries()) {
    if (!algorithms.includes(name)) continue;
    const colour = own % palette.series.length;
    const place = free.has(colour) ? colour : ([...free][0] ?? own);
    free.delete(place);
    pens.set(name, pen(place, palette));
  }
  return new Map(algorithms.map((name) => [name, pens.get(name)]));
}

/**
 * Return the block code's pen: a broad line without markers or error bars, since its rate is exact.
 * @param {Palette} palette
 * @returns {Pen}
 */
export function blockCodePen(palette) {
  const style = { stroke: palette.muted, "stroke-width": 3.5, "stroke-opacity": 0.75 };
  return {
    line: (d) => svg("path", { d, fill: "none", "stroke-linecap": "round", ...style }),
    whisker: () => svg("path"),
    marker: () => svg("path"),
  };
}
