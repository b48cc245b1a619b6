/** Pictures as uncompressed BMP files, which can still be drawn however damaged they are. */

import { h } from "../ui/dom.js";

// A row is then three bytes longer than a stripe of seven nodes, so each node is a slanted band.
export const PICTURE_WIDTH = 596;
const HEADER_BYTES = 54;

/**
 * @param {number} width
 * @param {number} height
 */
export function blankCanvas(width, height) {
  const canvas = h("canvas", { width, height });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("This browser cannot draw pictures.");
  return context;
}

/**
 * The picture in a file, scaled to fit the page; null if it holds none.
 * @param {Blob} file
 */
export async function decodePicture(file) {
  const picture = await createImageBitmap(file).catch(() => null);
  if (!picture) return null;
  const scale = PICTURE_WIDTH / Math.max(picture.width, picture.height);
  const [width, height] = [picture.width, picture.height].map((side) =>
    Math.max(1, Math.round(side * scale)),
  );
  const context = blankCanvas(width, height);
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0, width, height);
  picture.close();
  return context;
}

/** @param {CanvasRenderingContext2D} context */
export function toBitmap(context) {
  const { width, height } = context.canvas;
  const bytes = new Uint8Array(HEADER_BYTES + rowBytes(width) * height);
  const header = new DataView(bytes.buffer);
  bytes.set([0x42, 0x4d]);
  const fields = { 2: bytes.length, 10: HEADER_BYTES, 14: 40, 18: width, 22: height };
  for (const [at, value] of Object.entries(fields)) header.setUint32(Number(at), value, true);
  header.setUint16(26, 1, true);
  header.setUint16(28, 24, true);
  const { data } = context.getImageData(0, 0, width, height);
  forEachColour(width, height, (inFile, inImage) => (bytes[inFile] = data[inImage]));
  return new Blob([bytes], { type: "image/bmp" });
}

/**
 * Draws the bytes of a bitmap whose size is known, ignoring a header that may be ruined.
 * @param {Uint8Array} bytes
 * @param {{width: number, height: number}} size
 */
export function drawBitmap(bytes, { width, height }) {
  const context = blankCanvas(width, height);
  const image = context.createImageData(width, height);
  image.data.fill(255);
  forEachColour(width, height, (inFile, inImage) => (image.data[inImage] = bytes[inFile]));
  context.putImageData(image, 0, 0);
  return context.canvas;
}

/** @param {number} width */
function rowBytes(width) {
  return Math.ceil((3 * width) / 4) * 4;
}

/**
 * A BMP goes from the bottom row up, in the order blue, green, red.
 * @param {number} width
 * @param {number} height
 * @param {(inFile: number, inImage: number) => void} visit
 */
function forEachColour(width, height, visit) {
  for (let y = 0; y < height; y++) {
    const row = HEADER_BYTES + (height - 1 - y) * rowBytes(width);
    for (let x = 0; x < width; x++) {
      for (let colour = 0; colour < 3; colour++) {
        visit(row + 3 * x + 2 - colour, 4 * (y * width + x) + colour);
      }
    }
  }
}
