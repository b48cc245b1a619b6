/** Getting things out of the page: downloads, the clipboard, and a word of confirmation. */

import { byId, h } from "./dom.js";

const TOAST_MILLISECONDS = 3500;
const DOWNLOAD_MILLISECONDS = 60_000;
let toastTimer = 0;

/** @param {string} text shown briefly, and read out by screen readers */
export function announce(text) {
  const toast = byId("toast");
  toast.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => toast.replaceChildren(), TOAST_MILLISECONDS);
}

/**
 * @param {string} name
 * @param {BlobPart} content
 * @param {string} [type]
 */
export function download(name, content, type = "application/octet-stream") {
  const href = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/**
 * @param {string} text
 * @param {string} [confirmation]
 */
export async function copyText(text, confirmation = "Copied.") {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Plain HTTP has no clipboard API, and Safari refuses it some time after the click.
    if (!copyBySelection(text)) {
      download("copied.txt", text, "text/plain");
      announce("The browser refused the clipboard, so the text was saved as a file.");
      return;
    }
  }
  announce(confirmation);
}

/** @param {string} text */
function copyBySelection(text) {
  const focused = document.activeElement;
  const area = h("textarea", { class: "visually-hidden", readonly: true }, text);
  (focused ?? document.body).after(area);
  area.select();
  const copied = document.execCommand("copy");
  area.remove();
  if (focused instanceof HTMLElement) focused.focus();
  return copied;
}
