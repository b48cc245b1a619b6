/** How each decoder, and the block code, is drawn. */

import { DECODERS } from "../ui/choices.js";
import { svg } from "../ui/dom.js";
import { pen } from "../ui/plot.js";

/**
 * @import { Palette } from "../ui/plot.js"
 * @typedef {ReturnType<typeof pen>} Pen
 */

/**
 * A decoder keeps its pen from figure to figure, unless another one here has the same colour.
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
 * A broad line without markers or bars, since the block code's rate is not sampled.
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
