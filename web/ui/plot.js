/** What the plots and drawings share: colours, pens, axes, and saving as a file. */

import { svg } from "./dom.js";
import { download } from "./transfer.js";

/**
 * @typedef {typeof PRINT} Palette
 * @typedef {{at: (value: number) => number, ticks: [number, string][]}} Scale
 *   `at` places a value along an axis, as a fraction from 0 to 1.
 */

/** The palette of a saved drawing. It is fixed, so that the file looks the same everywhere. */
const PRINT = {
  font: "Helvetica, Arial, sans-serif",
  paper: "#ffffff",
  ink: "#1e2229",
  muted: "#5a606b",
  grid: "#e2e2e2",
  series: ["#86399b", "#b4500f", "#27509b", "#17735c", "#b0245a", "#5f6200"],
};

/** @type {Palette} */
export const SCREEN = {
  font: "inherit",
  paper: "var(--surface)",
  ink: "var(--ink)",
  muted: "var(--muted)",
  grid: "var(--line)",
  series: [4, 2, 1, 3, 5, 6].map((index) => `var(--series-${index})`),
};

const DASHES = ["7 3 1.5 3", "none", "6 3", "1.5 3", "10 3", "3 2"];
const MARKERS = [
  "M0 -4.2L4.2 0L0 4.2L-4.2 0z",
  "M-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0 -6.8 0z",
  "M-3 -3h6v6h-6z",
  "M0 -4L3.8 3H-3.8z",
  "M0 4L3.8 -3H-3.8z",
  "M-4 0L3 -3.8V3.8z",
];

export const LINE_HEIGHT = 18;
export const MARGIN = 8;
export const PANEL_HEIGHT = 262;
export const FRAME = { left: 62, top: 24, bottom: PANEL_HEIGHT - 48 };
// This keeps the markers at either end of the vertical axis clear of the frame.
const INSET = 8;
const MOST_TICKS = 8;
const NARROWEST = 280;
// SVG does not wrap text, so we break lines ourselves, with a generous width for each character.
const CHARACTER_WIDTH = 6.3;

/** @param {number} value */
export const round = (value) => Math.round(value * 10) / 10;

/**
 * Return the pen for the series at index `place`. Pens differ in marker and dashes too, so that a
 * plot can be read without colour.
 * @param {number} place
 * @param {Palette} palette
 */
export function pen(place, palette) {
  const [stroke, dashes, marker] = [palette.series, DASHES, MARKERS].map(
    // When the colours repeat, each is paired with other dashes and another marker.
    (styles, shift) => styles[(place + shift * Math.floor(place / styles.length)) % styles.length],
  );
  return {
    /** @param {string} d */
    line: (d) =>
      svg("path", { d, stroke, fill: "none", "stroke-width": 1.5, "stroke-dasharray": dashes }),
    /**
     * @param {number} x
     * @param {number} low
     * @param {number} high
     */
    whisker: (x, low, high) =>
      svg("path", {
        d: `M${x} ${low}V${high}m-2.5 0h5M${x} ${low}m-2.5 0h5`,
        stroke,
        fill: "none",
      }),
    /**
     * @param {number} x
     * @param {number} y
     */
    marker: (x, y) =>
      svg("path", {
        d: marker,
        transform: `translate(${x} ${y})`,
        stroke,
        "stroke-width": 1.4,
        fill: place % 2 ? stroke : palette.paper,
      }),
  };
}

/**
 * Return a scale for whole numbers, with room at both ends. Its `step` is the least distance
 * between two values, as a fraction of the axis.
 * @param {number[]} values in increasing order
 * @returns {Scale & {step: number}}
 */
export function wholeNumbers(values) {
  const distinct = [...new Set(values)];
  const first = distinct[0];
  const range = distinct[distinct.length - 1] - first;
  const gap = Math.min(range || 1, ...distinct.slice(1).map((value, i) => value - distinct[i]));
  const margin = Math.max(gap / 2, range / 25);
  const span = range + 2 * margin;
  /** @type {[number, string][]} */
  const ticks = [];
  for (const value of distinct) {
    const last = ticks.at(-1);
    if (!last || value - last[0] >= range / MOST_TICKS) ticks.push([value, `${value}`]);
  }
  return { at: (value) => (value - first + margin) / span, ticks, step: gap / span };
}

/**
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {Record<string, unknown>} [more]
 */
export function label(text, x, y, more = {}) {
  return svg("text", { x, y, "text-anchor": "middle", ...more }, text);
}

/**
 * Draw the grid, ticks and axis names of one panel. The returned `x` and `y` turn values into
 * coordinates.
 * @param {{width: number, along: Scale, up: Scale, names: [string, string], palette: Palette,
 *   breakAt?: number}} options `breakAt` is the fraction at which the vertical axis is broken.
 */
export function axes({ width, along, up, names, palette, breakAt }) {
  const { left, top, bottom } = FRAME;
  const right = width - MARGIN;
  const x = (/** @type {number} */ value) => round(left + along.at(value) * (right - left));
  const height = (/** @type {number} */ share) =>
    round(bottom - INSET - share * (bottom - top - 2 * INSET));
  const y = (/** @type {number} */ value) => height(up.at(value));
  const gap = breakAt ? `V${height(breakAt) - 2}m-4 2l8 -4m-8 8l8 -4m-4 2` : "";
  const tickMarks = along.ticks.map(([value]) => `M${x(value)} ${bottom}v4`).join("");
  const elements = [
    ...up.ticks.flatMap(([value, text]) => [
      svg("path", { d: `M${left} ${y(value)}H${right}`, stroke: palette.grid }),
      label(text, left - 7, y(value) + 4, { "text-anchor": "end", "font-size": 11 }),
    ]),
    svg("path", {
      d: `M${left} ${top}${gap}V${bottom}H${right}${tickMarks}`,
      stroke: palette.muted,
      fill: "none",
    }),
    ...along.ticks.map(([value, text]) => label(text, x(value), bottom + 17, { "font-size": 11 })),
    label(names[0], round((left + right) / 2), bottom + 34),
    label(names[1], -(top + bottom) / 2, 13, { transform: "rotate(-90)" }),
  ];
  return { x, y, right, elements };
}

/**
 * @param {[name: string, draw: ReturnType<typeof pen>][]} series
 * @param {number} width
 * @param {number} entryWidth
 */
export function legend(series, width, entryWidth) {
  const perLine = Math.max(1, Math.floor((width - MARGIN) / entryWidth));
  const entries = series.map(([name, draw], index) => {
    const x = MARGIN + (index % perLine) * entryWidth;
    const y = 14 + Math.floor(index / perLine) * LINE_HEIGHT;
    const text = svg("text", { x: x + 42, y: y + 4 }, name);
    return svg("g", null, draw.line(`M${x} ${y}h36`), draw.marker(x + 18, y), text);
  });
  return { entries, height: 12 + Math.ceil(series.length / perLine) * LINE_HEIGHT };
}

/**
 * Break text into lines that fit `width`, and place them below `top`.
 * @param {string} text
 * @param {number} top
 * @param {number} width
 * @param {Record<string, unknown>} style
 */
export function paragraph(text, top, width, style) {
  const most = Math.floor((width - 2 * MARGIN) / CHARACTER_WIDTH);
  const lines = text.match(new RegExp(`\\S.{0,${most - 1}}(?= |$)|\\S{${most}}`, "g")) ?? [];
  return lines.map((line, index) =>
    svg("text", { x: MARGIN, y: top + (index + 1) * LINE_HEIGHT, ...style }, line),
  );
}

/**
 * @param {{width: number, height: number, name: string, description: string, palette: Palette}} _
 * @param {SVGElement[]} parts
 */
export function drawing({ width, height, name, description, palette }, parts) {
  return svg(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": name,
      "font-family": palette.font,
      "font-size": 12,
      fill: palette.ink,
    },
    svg("desc", null, description),
    svg("rect", { width, height, fill: palette.paper }),
    parts,
  );
}

/**
 * Save a drawing as a file that needs nothing from the page.
 * @param {string} name
 * @param {(palette: Palette) => SVGElement} draw
 */
export function downloadSvg(name, draw) {
  const markup = new XMLSerializer().serializeToString(draw(PRINT));
  download(name, `<?xml version="1.0" encoding="UTF-8"?>\n${markup}\n`, "image/svg+xml");
}

/**
 * Call `draw` whenever the box's width changes. Return a function that gives the width to draw at.
 * @param {HTMLElement} box
 * @param {() => void} draw
 */
export function followWidth(box, draw) {
  let drawnAt = 0;
  new ResizeObserver(() => {
    if (box.clientWidth && box.clientWidth !== drawnAt) requestAnimationFrame(draw);
  }).observe(box);
  return () => Math.max((drawnAt = box.clientWidth), NARROWEST);
}
