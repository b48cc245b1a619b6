/** The drawing: the registers in a line, their taps running down, and the outputs across them. */

import { svg } from "../ui/dom.js";
import { drawing, label, LINE_HEIGHT, MARGIN, paragraph } from "../ui/plot.js";

/**
 * @import { Circuit, Encoder } from "./answers.js"
 * @import { Palette } from "../ui/plot.js"
 */

const CELLS_Y = 42;
const HALF_HEIGHT = 10;
const FIRST_OUTPUT_Y = CELLS_Y + 40;
const OUTPUT_PITCH = 26;
const ARROW = 11;
const DIGIT_WIDTH = 7;
const REGISTER_GAP = 6;
const OUTPUT_LABEL_WIDTH = 34;
const NARROWEST_CAPTION = 420;

/**
 * @param {Encoder} encoder
 * @param {Circuit} circuit
 * @param {number} tick
 * @param {Palette} palette
 * @param {boolean} [captioned] for a file, which must explain itself
 */
export function circuitDrawing(encoder, circuit, tick, palette, captioned = false) {
  const half = Math.max(HALF_HEIGHT, (DIGIT_WIDTH * `${encoder.q - 1}`.length + 6) / 2);
  const [outColour, inColour] = [palette.series[1], palette.series[2]];
  const outputY = (/** @type {number} */ j) => FIRST_OUTPUT_Y + j * OUTPUT_PITCH;

  /** A wire or a box that carries a non-zero value has a colour, and is heavier. */
  const ink = (/** @type {number} */ value, /** @type {string} */ colour) =>
    value
      ? { stroke: colour, "stroke-width": 1.8 }
      : { stroke: palette.muted, "stroke-width": 0.8 };

  /**
   * @param {number} text
   * @param {number} x
   * @param {number} y
   * @param {Record<string, unknown>} style
   */
  function box(text, x, y, style) {
    const place = { x: x - half, y: y - HALF_HEIGHT, width: 2 * half, height: 2 * HALF_HEIGHT };
    const frame = svg("rect", { ...place, fill: palette.paper, ...style });
    return [frame, label(`${text}`, x, y + 4)];
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {number} y
   * @param {Record<string, unknown>} style
   */
  const arrow = (from, to, y, style) =>
    svg("path", { d: `M${from} ${y}H${to - 1}m-4 -3l4 3l-4 3`, fill: "none", ...style });

  let left = MARGIN - REGISTER_GAP;
  const columns = circuit.taps.flatMap((register, input) =>
    register.map((gains, delay) => {
      const x = left + (delay ? 0 : REGISTER_GAP) + half;
      left = x + half + ARROW;
      return { x, input, delay, gains, value: circuit.inputs[tick - delay]?.[input] ?? 0 };
    }),
  );
  const outputX = left + ARROW + half;

  const outputs = circuit.outputs[tick].map((value, j) => {
    const [y, style] = [outputY(j), ink(value, outColour)];
    const from = columns.find(({ gains }) => gains[j])?.x ?? left;
    return svg(
      "g",
      { "data-output": j },
      arrow(from, outputX - half, y, style),
      box(value, outputX, y, { ...style, stroke: "none", fill: palette.grid }),
      symbol("v", j, outputX + half + OUTPUT_LABEL_WIDTH / 2, y + 4),
    );
  });

  const cells = columns.map(({ x, input, delay, gains, value }) => {
    const style = ink(value, inColour);
    const last = gains.findLastIndex(Boolean);
    const held = delay ? style : { stroke: "none", fill: palette.grid };
    return svg(
      "g",
      null,
      last >= 0 && svg("path", { d: `M${x} ${CELLS_Y}V${outputY(last)}`, ...style }),
      delay
        ? arrow(x - half - ARROW, x - half, CELLS_Y, ink(0, inColour))
        : symbol("u", input, x, CELLS_Y - 20),
      svg("g", { "data-register": `${input}:${delay}` }, box(value, x, CELLS_Y, held)),
      gains.flatMap((gain, j) =>
        gain ? box(gain, x, outputY(j), { ...style, rx: HALF_HEIGHT }) : [],
      ),
    );
  });

  const moment = `${encoder.name}: the minimal encoder at time ${circuit.start + tick}.`;
  const description = `${moment} ${key(encoder)}`;
  const right = outputX + half + OUTPUT_LABEL_WIDTH;
  const width = captioned ? Math.max(right, NARROWEST_CAPTION) : right;
  const bottom = outputY(encoder.n - 1) + HALF_HEIGHT + MARGIN;
  const caption = captioned ? paragraph(description, bottom, width, { fill: palette.muted }) : [];
  const height = bottom + caption.length * LINE_HEIGHT + MARGIN;
  const name = "The encoder's shift registers";
  const parts = [...outputs, ...cells, ...caption];
  return drawing({ width, height, name, description, palette }, parts);
}

/** @param {Encoder} encoder */
export function key({ p, q }) {
  const numbers =
    p === q
      ? `All is modulo ${p}.`
      : `A number stands for the element of GF(${q}) whose coefficients of 1, a, a², … are its ` +
        `digits in base ${p}, so ${p} is a.`;
  return (
    "At each tick a coefficient enters at every u and leaves at every v. A square holds one for " +
    "a tick, then passes it on. A circle multiplies what comes down to it by its number, and " +
    `adds that to the line across. ${numbers}`
  );
}

/**
 * @param {string} letter
 * @param {number} index
 * @param {number} x
 * @param {number} y
 */
function symbol(letter, index, x, y) {
  const element = label("", x, y, { "font-size": 14 });
  element.append(
    svg("tspan", { "font-style": "italic" }, letter),
    svg("tspan", { dy: 3, "font-size": 10 }, index),
  );
  return element;
}
