/** The figure: a legend, a row of panels for each group, and a caption that stands alone. */

import { DECODERS } from "../ui/choices.js";
import { svg } from "../ui/dom.js";
import {
  downloadSvg,
  drawing,
  legend,
  LINE_HEIGHT,
  MARGIN,
  PANEL_HEIGHT,
  paragraph,
} from "../ui/plot.js";
import { OUTCOMES } from "./groups.js";
import { panel } from "./panel.js";
import { linearRates, logarithmicRates } from "./scales.js";
import { decoderPen } from "./series.js";

/**
 * @import { Report } from "./answers.js"
 * @import { Axis, Group } from "./groups.js"
 * @import { Palette } from "../ui/plot.js"
 *
 * @typedef {object} Content
 * @property {Report} report
 * @property {Group[]} groups
 * @property {Axis} axis
 * @property {boolean} logarithmic
 * @property {{number: number, parts: number}} part Which part of the run the groups are.
 */

const PRINT_WIDTH = 900;
const SIDE_BY_SIDE_FROM = 720;
const LEGEND_ENTRY_WIDTH = 160;

/**
 * @param {Content} content
 * @param {number} width
 * @param {Palette} palette
 */
export function figure({ report, groups, axis, logarithmic, part }, width, palette) {
  const rows = groups.flatMap((group) => group.rows);
  const algorithms = [...new Set(rows.map((row) => row.algorithm))];
  const bounds = rows.flatMap((row) => OUTCOMES.map(([o]) => row[`${o}_low`] || row[`${o}_high`]));
  const rates = logarithmic ? logarithmicRates(bounds) : linearRates();
  const columns = width >= SIDE_BY_SIDE_FROM ? OUTCOMES.length : 1;
  const panelWidth = Math.floor(width / columns);

  const key = legend(
    algorithms.map((each) => [DECODERS[each].aka, decoderPen(each, palette)]),
    width,
    LEGEND_ENTRY_WIDTH,
  );
  /** @type {SVGElement[]} */
  const parts = [...key.entries];
  let top = key.height;

  /**
   * @param {string} text
   * @param {Record<string, unknown>} style
   */
  function write(text, style) {
    const lines = paragraph(text, top, width, style);
    parts.push(...lines);
    top += lines.length * LINE_HEIGHT;
  }

  for (const group of groups) {
    write(group.title, { "font-size": 13, "font-style": "italic" });
    // Erasures, added or counted, move the capacity away from τ.
    const marksTau = axis === "count" && group.channel !== "erasure" && report.erasures === 0;
    const tau = marksTau ? report.tau : null;
    const options = { width: panelWidth, axis, rates, logarithmic, algorithms, tau, palette };
    OUTCOMES.forEach((outcome, index) => {
      const x = (index % columns) * panelWidth;
      const y = top + MARGIN + Math.floor(index / columns) * PANEL_HEIGHT;
      parts.push(svg("g", { transform: `translate(${x} ${y})` }, panel(group, outcome, options)));
    });
    top += MARGIN + (OUTCOMES.length / columns) * PANEL_HEIGHT;
  }
  write(caption(report, part), { fill: palette.muted });

  const height = top + MARGIN;
  const name = "Corrected, refused and miscorrected rates of each decoder";
  const description = `${caption(report, part)} Command: ${report.command}`;
  return drawing({ width, height, name, description, palette }, parts);
}

/** @param {Content} content */
export function downloadFigure(content) {
  const { number, parts } = content.part;
  const name = `dcc-experiment${parts > 1 ? `-part-${number}-of-${parts}` : ""}.svg`;
  downloadSvg(name, (palette) => figure(content, PRINT_WIDTH, palette));
}

/**
 * @param {Report} report
 * @param {Content["part"]} part
 */
function caption({ code, trials, seed, erasures, done, total }, { number, parts }) {
  const part = parts > 1 ? `Part ${number} of ${parts} of the run. ` : "";
  const words =
    done < total ? `Unfinished run: ${done} of ${total} words` : `${trials} words per point`;
  const added = erasures ? ` Added erasures: ${erasures}.` : "";
  return `${part}${code}.${added} ${words}, seed ${seed}. Bars are 95% Wilson intervals.`;
}
