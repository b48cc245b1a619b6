/** The shards of one file, and what the nodes return once some are lost or corrupted. */

/** @import { CallOptions, Engine, StoredFile } from "./answers.js" */
/** @typedef {"corrupted" | "erased"} Fault */
/** @typedef {Map<number, Fault>} Faults */
/** @typedef {Awaited<ReturnType<typeof splitFile>>} Cluster */

// The most that crypto.getRandomValues gives at once.
const NOISE_BYTES = 65_536;

/**
 * @param {Engine} engine
 * @param {Blob} content
 * @param {{name: string, k: number, m: number}} params
 * @param {CallOptions} options
 */
export async function splitFile(engine, content, params, options) {
  const { result, files } = await engine.callWithFiles("storage.split", params, [content], options);
  /** @type {{file: StoredFile, names: string[], headerBytes: number}} */
  const { file, names, headerBytes } = result;
  const byName = new Map(files.map((shard) => [shard.name, shard]));
  const nodes = names.map((name) => {
    const sound = /** @type {File} */ (byName.get(name));
    // The header stays as it was: nothing about the shard gives the damage away.
    const body = noise(sound.size - headerBytes);
    return { name, sound, corrupted: new Blob([sound.slice(0, headerBytes), body]) };
  });

  /** @param {Faults} faults */
  function shards(faults) {
    const all = nodes.map(({ name, sound, corrupted }, node) => ({
      node,
      name,
      content: faults.has(node) ? corrupted : sound,
    }));
    return all.filter(({ node }) => faults.get(node) !== "erased");
  }

  /**
   * The start of the file, read from the nodes with no correction.
   * @param {Faults} faults
   * @param {number} length
   * @param {AbortSignal} signal
   */
  async function readUncorrected(faults, length, signal) {
    const present = shards(faults);
    const { files } = await engine.callWithFiles(
      "storage.read_uncorrected",
      { file, length, nodes: present.map(({ node }) => node) },
      present.map(({ content }) => content),
      { signal },
    );
    return new Uint8Array(await files[0].arrayBuffer());
  }

  return { file, shardBytes: nodes[0].sound.size, shards, readUncorrected };
}

/** @param {number} size */
function noise(size) {
  const block = new Blob([crypto.getRandomValues(new Uint8Array(Math.min(size, NOISE_BYTES)))]);
  return new Blob(Array(Math.ceil(size / NOISE_BYTES)).fill(block)).slice(0, size);
}
