/** The types of the bridge's storage answers, the call that joins shards, and this tab's limits. */

/**
 * @typedef {{id: string, name: string, size: number, sha256: string, k: number, m: number}}
 *   StoredFile
 * @typedef {{path: string, node: number | null, status: string, detail: string,
 *   forged: boolean}} ShardReport
 * @typedef {{file: StoredFile | null, shards: ShardReport[], recoverable: boolean,
 *   reason: string, missing: number[], faulty: number[], forged: number[],
 *   lost_files: string[]}} Report
 * @typedef {{report: Report | null, choices: StoredFile[], content: File | undefined}} Joined
 * @typedef {import("../engine/client.js").Engine} Engine
 * @typedef {import("../ui/job.js").CallOptions} CallOptions
 */

export const MAX_FILE_BYTES = 200e6;
export const MAX_SHARD_BYTES = 500e6;
export const MAX_SHARD_FILES = 2000;
export const MAX_NODES = 64;

/**
 * @param {Engine} engine
 * @param {{name: string, content: Blob}[]} shards
 * @param {CallOptions} options
 * @param {string} [select]
 * @returns {Promise<Joined>}
 */
export async function join(engine, shards, options, select) {
  const params = { names: shards.map(({ name }) => name), limit: MAX_SHARD_BYTES, select };
  const blobs = shards.map(({ content }) => content);
  const { result, files } = await engine.callWithFiles("storage.join", params, blobs, options);
  return { ...result, content: files[0] };
}

/** @param {number} bytes */
export function sizeText(bytes) {
  if (bytes < 1000) return bytes === 1 ? "1 byte" : `${bytes} bytes`;
  const [amount, unit] = bytes < 999_950 ? [bytes / 1e3, "kB"] : [bytes / 1e6, "MB"];
  return `${amount.toLocaleString("en", { maximumFractionDigits: 1 })}\u00a0${unit}`;
}
