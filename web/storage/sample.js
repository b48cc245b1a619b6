/** The sample picture: hills and a sailing boat at sunset, drawn on the spot. */

import { blankCanvas, PICTURE_WIDTH, toBitmap } from "./bitmap.js";

const WIDTH = PICTURE_WIDTH;
const HEIGHT = 340;
const SHORE = 232;
const SUN = 400;

export function samplePicture() {
  const context = blankCanvas(WIDTH, HEIGHT);
  band(context, 0, SHORE, ["#27407f", "#b65f8c", "#f79d65", "#ffd98a"]);
  context.fillStyle = "#fff4cf";
  context.arc(SUN, 140, 42, 0, 2 * Math.PI);
  context.fill();
  ["#9a5a86", "#63447a", "#35305c"].forEach((colour, depth) => hills(context, colour, depth));
  band(context, SHORE, HEIGHT, ["#e39a76", "#5a5c9a", "#1d2f5e"]);
  context.fillStyle = "#ffe6a8";
  for (let ripple = 0; ripple < 11; ripple++) {
    const half = 44 - 3 * ripple + 9 * Math.sin(2.4 * ripple);
    context.fillRect(SUN - half + 5 * Math.cos(3 * ripple), SHORE + 6 + 9 * ripple, 2 * half, 2);
  }
  context.fillStyle = "#fffaf0";
  context.fill(new Path2D("M170 172 V280 H108 Z M176 192 L218 280 H176 Z"));
  context.fillStyle = "#c8372d";
  context.fill(new Path2D("M100 286 H228 L206 306 H118 Z M171 170 V156 L194 163 Z"));
  return new File([toBitmap(context)], "sunset.bmp", { type: "image/bmp" });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number} top
 * @param {number} bottom
 * @param {string[]} colours
 */
function band(context, top, bottom, colours) {
  const gradient = context.createLinearGradient(0, top, 0, bottom);
  colours.forEach((colour, index) => gradient.addColorStop(index / (colours.length - 1), colour));
  context.fillStyle = gradient;
  context.fillRect(0, top, WIDTH, bottom - top);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} colour
 * @param {number} depth 0 for the farthest
 */
function hills(context, colour, depth) {
  context.fillStyle = colour;
  context.beginPath();
  context.moveTo(0, SHORE);
  for (let x = 0; x <= WIDTH; x += 2) {
    const swell = (26 - 6 * depth) * Math.sin(x / 83 + 3.1 + 2.2 * depth);
    context.lineTo(x, 156 + 27 * depth + swell + 7 * Math.sin(x / 29 + depth));
  }
  context.lineTo(WIDTH, SHORE);
  context.fill();
}
