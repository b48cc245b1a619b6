/** @import { Asset } from "../assets.js" */

export const SITE = new URL("../../../../", import.meta.url);
const STALLED_AFTER_MS = 60_000;

/** A file did not arrive whole. */
export class DownloadError extends Error {
  /**
   * @param {Asset} asset
   * @param {string} reason
   */
  constructor(asset, reason) {
    super(`${fileName(asset)}: ${reason}`);
  }
}

/** @param {Asset} asset */
export const urlOf = (asset) => new URL(asset.path, SITE).href;

/** @param {Asset} asset */
export const fileName = (asset) => asset.path.slice(asset.path.lastIndexOf("/") + 1);

/**
 * Starts a download at once. Reading the stream fails if the file is missing, short or stalled.
 * @param {Asset} asset
 * @param {(bytes: number) => void} onBytes
 * @returns {ReadableStream<Uint8Array>}
 */
export function download(asset, onBytes) {
  const stalled = new AbortController();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let watchdog;
  const stillAlive = () => {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => stalled.abort(), STALLED_AFTER_MS);
  };

  /** @param {ReadableStreamDefaultController<Uint8Array>} stream */
  async function copyTo(stream) {
    stillAlive();
    const cache = self.name.includes("retry") ? "reload" : "default";
    const response = await fetch(urlOf(asset), { cache, signal: stalled.signal });
    if (!response.ok || !response.body) {
      throw new DownloadError(asset, `the server answered ${response.status}`);
    }
    const reader = response.body.getReader();
    let received = 0;
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      stillAlive();
      received += part.value.length;
      onBytes(part.value.length);
      stream.enqueue(part.value);
    }
    if (received !== asset.size) throw new DownloadError(asset, "the file is damaged");
    stream.close();
  }

  return new ReadableStream({
    start(stream) {
      copyTo(stream)
        .catch((error) => {
          const failure =
            error instanceof DownloadError ? error : new DownloadError(asset, "no connection");
          stream.error(failure);
        })
        .finally(() => clearTimeout(watchdog));
    },
  });
}

/**
 * Collects a download. Unlike Response.arrayBuffer, it keeps the reason for a failure.
 * @param {ReadableStream<Uint8Array>} stream
 */
export async function bytesOf(stream) {
  /** @type {Uint8Array[]} */
  const parts = [];
  await stream.pipeTo(new WritableStream({ write: (part) => void parts.push(part) }));
  return joined(parts);
}

/** @param {Uint8Array[]} parts */
export function joined(parts) {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}
