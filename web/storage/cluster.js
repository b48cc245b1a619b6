/** The shards of one file, and what the nodes return once some are lost, corrupted or forged. */

/** @import { CallOptions, Engine, StoredFile } from "./answers.js" */
/** @typedef {"corrupted" | "forged" | "erased"} Fault */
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
  /** @type {{file: StoredFile, names: string[], headerBytes: number, trailerBytes: number}} */
  const { file, names, headerBytes, trailerBytes } = result;
  const byName = new Map(files.map((shard) => [shard.name, shard]));
  const nodes = names.map((name) => {
    const sound = /** @type {File} */ (byName.get(name));
    const body = noise(sound.size - headerBytes - trailerBytes);
    const corrupted = new Blob([sound.slice(0, headerBytes), body, sound.slice(-trailerBytes)]);
    return { sound, corrupted, forged: /** @type {Blob | undefined} */ (undefined) };
  });

  /**
   * What a node that is not lost returns. A forgery needs Python, so it is made on first use.
   * @param {number} node
   * @param {Fault | undefined} fault
   * @param {CallOptions} options
   * @returns {Promise<Blob>}
   */
  async function shard(node, fault, options) {
    const held = nodes[node];
    if (fault !== "forged") return fault === "corrupted" ? held.corrupted : held.sound;
    held.forged ??= (
      await engine.callWithFiles("storage.forge", {}, [held.sound], options)
    ).files[0];
    return held.forged;
  }

  /**
   * What all the nodes return, given their faults at the time of the call.
   * @param {Faults} wanted
   * @param {CallOptions} options
   */
  async function shards(wanted, options) {
    const faults = new Map(wanted);
    const present = [];
    for (const [node, name] of names.entries()) {
      const fault = faults.get(node);
      if (fault !== "erased")
        present.push({ node, name, content: await shard(node, fault, options) });
    }
    return present;
  }

  /**
   * The start of the file, read from the nodes with no correction.
   * @param {Faults} faults
   * @param {number} length
   * @param {AbortSignal} signal
   */
  async function readUncorrected(faults, length, signal) {
    const present = await shards(faults, { signal, onProgress() {} });
    const { files } = await engine.callWithFiles(
      "storage.read_uncorrected",
      { file, length, nodes: present.map(({ node }) => node) },
      present.map(({ content }) => content),
      { signal },
    );
    return new Uint8Array(await files[0].arrayBuffer());
  }

  return { file, names, shardBytes: nodes[0].sound.size, shard, shards, readUncorrected };
}

/** @param {number} size */
function noise(size) {
  const block = new Blob([crypto.getRandomValues(new Uint8Array(Math.min(size, NOISE_BYTES)))]);
  return new Blob(Array(Math.ceil(size / NOISE_BYTES)).fill(block)).slice(0, size);
}
