/** Draws the encoder's circuit: registers in a line, taps running down, and outputs across them. */

import { svg } from "../ui/dom.js";
import { drawing, label, LINE_HEIGHT, MARGIN, paragraph } from "../ui/plot.js";

/**
 * @import { Circuit, Encoder } from "./answers.js"
 * @import { Palette } from "../ui/plot.js"
 */

/** The y coordinate of the top line, which is a recursive encoder's feedback or else the cells. */
const TOP_Y = 42;
const FEEDBACK_HEIGHT = 36;
const HALF_HEIGHT = 10;
const CELLS_TO_OUTPUTS = 40;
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
 * @param {boolean} [captioned] Whether to add the caption that a downloaded file needs.
 */
export function circuitDrawing(encoder, circuit, tick, palette, captioned = false) {
  const half = Math.max(HALF_HEIGHT, (DIGIT_WIDTH * `${encoder.q - 1}`.length + 6) / 2);
  const [outColour, inColour] = [palette.series[1], palette.series[2]];
  const cellsY = TOP_Y + (isRecursive(circuit) ? FEEDBACK_HEIGHT : 0);
  const outputY = (/** @type {number} */ j) => cellsY + CELLS_TO_OUTPUTS + j * OUTPUT_PITCH;

  /** A wire or a box that carries a non-zero value has a colour, and is heavier. */
  const ink = (/** @type {number} */ value, /** @type {string} */ colour) =>
    value
      ? { stroke: colour, "stroke-width": 1.8 }
      : { stroke: palette.muted, "stroke-width": 0.8 };

  /**
   * @param {number | string} text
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
      return { x, input, delay, gains, value: circuit.entering[tick - delay]?.[input] ?? 0 };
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

  /** A register's feedback runs to the left above its cells, and is added to its input. */
  const loops = circuit.feedback.map((gains, input) => {
    const [first, ...held] = columns.filter((column) => column.input === input);
    const tapped = held.filter(({ delay }) => gains[delay]);
    if (!tapped.length) return symbol("u", input, first.x, cellsY - 20);
    const style = ink(0, inColour);
    const entering = circuit.inputs[tick][input];
    const name = symbol("u", input, first.x - half, TOP_Y - 20);
    name.setAttribute("text-anchor", "start");
    name.append(svg("tspan", { dy: -3, "font-size": 12 }, ` = ${entering}`));
    const [from, to] = [Math.max(...tapped.map(({ x }) => x)), first.x + half + 1];
    const down = `M${first.x} ${TOP_Y}V${cellsY - HALF_HEIGHT - 1}m-3 -4l3 4l3 -4`;
    return svg(
      "g",
      { "data-feedback": input },
      name,
      svg("path", { d: `M${from} ${TOP_Y}H${to}m4 -3l-4 3l4 3${down}`, fill: "none", ...style }),
      box("+", first.x, TOP_Y, { ...ink(entering, inColour), rx: HALF_HEIGHT }),
      tapped.flatMap(({ x, delay, value }) => [
        svg("path", { d: `M${x} ${cellsY}V${TOP_Y}`, ...ink(value, inColour) }),
        ...box(gains[delay], x, TOP_Y, { ...ink(value, inColour), rx: HALF_HEIGHT }),
      ]),
    );
  });

  const cells = columns.map(({ x, input, delay, gains, value }) => {
    const style = ink(value, inColour);
    const last = gains.findLastIndex(Boolean);
    const held = delay ? style : { stroke: "none", fill: palette.grid };
    return svg(
      "g",
      null,
      last >= 0 && svg("path", { d: `M${x} ${cellsY}V${outputY(last)}`, ...style }),
      delay > 0 && arrow(x - half - ARROW, x - half, cellsY, ink(0, inColour)),
      svg("g", { "data-register": `${input}:${delay}` }, box(value, x, cellsY, held)),
      gains.flatMap((gain, j) =>
        gain ? box(gain, x, outputY(j), { ...style, rx: HALF_HEIGHT }) : [],
      ),
    );
  });

  const moment = `${encoder.name}: the ${encoder.cells === encoder.degree ? "minimal " : ""}encoder at time ${circuit.start + tick}.`;
  const description = `${moment} ${key(encoder)}`;
  const right = outputX + half + OUTPUT_LABEL_WIDTH;
  const width = captioned ? Math.max(right, NARROWEST_CAPTION) : right;
  const bottom = outputY(encoder.n - 1) + HALF_HEIGHT + MARGIN;
  const caption = captioned ? paragraph(description, bottom, width, { fill: palette.muted }) : [];
  const height = bottom + caption.length * LINE_HEIGHT + MARGIN;
  const name = "The encoder's shift registers";
  const parts = [...outputs, ...loops, ...cells, ...caption];
  return drawing({ width, height, name, description, palette }, parts);
}

/** @param {Circuit} circuit */
export function isRecursive({ feedback }) {
  return feedback.some((gains) => gains.some(Boolean));
}

/**
 * Return the sentences that explain the drawing.
 * @param {Encoder} encoder
 */
export function key({ p, q, circuit }) {
  const loop =
    circuit && isRecursive(circuit)
      ? "The line above a register is its feedback, which is added to its input. "
      : "";
  const numbers =
    p === q
      ? `All is modulo ${p}.`
      : `A number stands for the element of GF(${q}) whose coefficients of 1, a, a², … are its ` +
        `digits in base ${p}, so ${p} is a.`;
  return (
    "At each tick a scalar enters at every u and leaves at every v. A square holds one for " +
    "a tick, then passes it on. A circle multiplies what comes down to it by its number, and " +
    `adds that to the line across. ${loop}${numbers}`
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
