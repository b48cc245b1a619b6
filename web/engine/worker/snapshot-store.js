// Keeps one snapshot of Python in the browser's cache storage. The browser that uses a snapshot
// also makes it, so it costs no download.

import { joined, SITE } from "./downloads.js";

/**
 * @import { Snapshot } from "./snapshot.js"
 *
 * @typedef {object} Index The sizes of a snapshot's parts, which are stored one after the other.
 * @property {number} header
 * @property {number} memorySize
 * @property {[address: number, size: number][]} memory
 * @property {[path: string, size: number][]} files
 */

// Sites on one origin see each other's caches, so the name holds the site's address.
const CACHE = `dcc snapshot ${SITE}`;
const KEY = new URL("snapshot", SITE);
// This module's address names the deployment. Python's memory also records what the browser can do.
const MADE_FOR = encodeURI(`${import.meta.url} ${navigator.userAgent}`);
// WebKit reads the whole snapshot before it answers, which on a busy machine takes seconds.
const LOOKUP_MS = 10_000;

/** Cache storage exists only over HTTPS and on localhost. */
export const CAN_STORE = "caches" in self;

/**
 * The stored snapshot, still unread, if this deployment made it in this browser.
 * @returns {Promise<Response | null>}
 */
export async function findSnapshot() {
  try {
    const timeout = new Promise((resolve) => setTimeout(resolve, LOOKUP_MS));
    const stored = await Promise.race([caches.match(KEY, { cacheName: CACHE }), timeout]);
    return stored?.headers.get("Made-For") === MADE_FOR ? stored : null;
  } catch {
    return null;
  }
}

/**
 * @param {Response} stored
 * @returns {Promise<Snapshot>} rejects if the snapshot is damaged
 */
export async function readSnapshot(stored) {
  const bytes = new Uint8Array(await stored.arrayBuffer());
  if (checksum(bytes) !== stored.headers.get("Checksum")) throw new Error("Damaged snapshot.");
  let at = 0;
  const take = (/** @type {number} */ size) => bytes.subarray(at, (at += size));
  /** @type {Index} */
  const index = JSON.parse(new TextDecoder().decode(take(bytes.indexOf(0x0a) + 1)));
  return {
    header: take(index.header),
    memorySize: index.memorySize,
    memory: index.memory.map(([address, size]) => [address, take(size)]),
    files: index.files.map(([path, size]) => [path, take(size)]),
  };
}

/** @param {Snapshot} snapshot takes the place of any earlier one */
export async function writeSnapshot({ header, memorySize, memory, files }) {
  /** @type {Index} */
  const index = {
    header: header.length,
    memorySize,
    memory: memory.map(([address, bytes]) => [address, bytes.length]),
    files: files.map(([path, bytes]) => [path, bytes.length]),
  };
  const line = new TextEncoder().encode(`${JSON.stringify(index)}\n`);
  const bytes = joined([line, header, ...[...memory, ...files].map(([, part]) => part)]);
  const headers = { "Made-For": MADE_FOR, Checksum: checksum(bytes) };
  await (await caches.open(CACHE)).put(KEY, new Response(bytes, { headers }));
}

/**
 * A check against accidental damage. SHA-256 would take a large share of the start.
 * @param {Uint8Array} bytes from the start of their buffer
 */
function checksum(bytes) {
  const words = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
  let sum = 0;
  for (let at = 0; at < words.length; at++) {
    sum = Math.imul(sum ^ words[at], 0x9e3779b1);
    sum ^= sum >>> 15;
  }
  return `${bytes.length} ${sum} ${bytes.subarray(words.byteLength)}`.trim();
}
