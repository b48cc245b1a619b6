/** The file as the damaged nodes give it, beside the file as it was recovered. */

import { scroller } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { decodePicture, drawBitmap, toBitmap } from "./bitmap.js";
import { splitFile } from "./cluster.js";

/** @import { CallOptions, Engine } from "./answers.js" */
/** @import { Cluster, Faults } from "./cluster.js" */
/**
 * @typedef {{note: string,
 *   damaged: (faults: Faults, signal: AbortSignal) => Promise<HTMLElement>,
 *   recovered: (content: Blob) => Promise<HTMLElement | null>}} Preview
 */

const TEXT_BYTES = 4096;
const DAMAGED = "Read as it is";
const RECOVERED = "Recovered";

/**
 * How to show a file: as a picture, as text, or not at all.
 * @param {Engine} engine
 * @param {File} file
 * @param {Cluster} cluster the shards of `file`
 * @param {boolean} isBitmap whether `file` is one of our own uncompressed pictures
 * @param {CallOptions} options
 * @returns {Promise<Preview | null>}
 */
export async function preparePreview(engine, file, cluster, isBitmap, options) {
  const picture = await decodePicture(file);
  if (!picture) return (await isText(file)) ? textPreview(cluster) : null;
  const { k, m } = cluster.file;
  const pixels = isBitmap
    ? cluster
    : await splitFile(engine, toBitmap(picture), { name: "pixels", k, m }, options);
  return {
    note: isBitmap
      ? ""
      : "A compressed picture rarely opens once damaged, so the first view is read from an " +
        "uncompressed copy, split and damaged in the same way. The second is your file.",
    async damaged(faults, signal) {
      const bytes = await pixels.readUncorrected(faults, pixels.file.size, signal);
      return labelled(drawBitmap(bytes, picture.canvas), "The picture without correction");
    },
    recovered: recoveredPicture,
  };
}

/** @param {Blob} content */
export async function recoveredPicture(content) {
  const picture = await decodePicture(content);
  return picture && labelled(picture.canvas, "The recovered picture");
}

/**
 * @param {Preview} preview
 * @param {HTMLElement} damaged
 * @param {HTMLElement | null} recovered
 */
export function sideBySide(preview, damaged, recovered) {
  const nothing = h("p", { class: "storage-nothing muted" }, "No file, rather than a wrong one.");
  return [
    h(
      "div",
      { class: "storage-pair" },
      h("figure", null, h("figcaption", null, DAMAGED), damaged),
      h("figure", null, h("figcaption", null, RECOVERED), recovered ?? nothing),
    ),
    h(
      "p",
      { class: "muted small" },
      "The first view trusts the data nodes and does not use the parity nodes. ",
      preview.note,
    ),
  ];
}

/**
 * @param {Cluster} cluster
 * @returns {Preview}
 */
function textPreview(cluster) {
  return {
    note: cluster.file.size > TEXT_BYTES ? "Both show the start of the file." : "",
    damaged: async (faults, signal) =>
      excerpt(DAMAGED, await cluster.readUncorrected(faults, TEXT_BYTES, signal)),
    recovered: async (content) => excerpt(RECOVERED, await start(content)),
  };
}

/** @param {Blob} file */
async function start(file) {
  return new Uint8Array(await file.slice(0, TEXT_BYTES).arrayBuffer());
}

/** @param {Uint8Array} bytes which may end in the middle of a character */
function decode(bytes) {
  return new TextDecoder().decode(bytes, { stream: true });
}

/** @param {Blob} file */
async function isText(file) {
  return file.size > 0 && !/[\0\ufffd]/.test(decode(await start(file)));
}

/**
 * @param {string} label
 * @param {Uint8Array} bytes
 */
function excerpt(label, bytes) {
  const text = decode(bytes).replace(/[^\P{C}\n\r\t]|\ufffd/gu, "·");
  return scroller(`${label}: text`, h("pre", null, text));
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {string} label
 */
function labelled(canvas, label) {
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", label);
  return canvas;
}
