/** Asks Python for distances, and caches the answers until a parameter other than α changes. */

import { pick, sameState } from "../state/schema.js";

/** @import { Distances } from "./answers.js" */

export class Searches {
  /**
   * The best answer so far for each α, keyed by its text.
   * @type {Map<string, {effort: number, distances: Distances}>}
   */
  #answers = new Map();
  /** @type {import("../state/schema.js").State} */
  #code = {};
  #engine;

  /** @param {import("../engine/client.js").Engine} engine */
  constructor(engine) {
    this.#engine = engine;
  }

  /**
   * @param {import("../state/schema.js").State} code
   * @returns {"nothing" | "alpha" | "more"} What has changed since the last call.
   */
  follow(code) {
    const before = this.#code;
    this.#code = code;
    if (sameState(before, code)) return "nothing";
    const [was, is] = [before, code].map((each) => pick(each, (key) => key !== "alpha"));
    if (sameState(was, is)) return "alpha";
    this.#answers = new Map();
    return "more";
  }

  /**
   * @param {string | null} alpha Pass null for the α that the Workbench uses.
   * @param {number} effort
   * @param {{signal: AbortSignal}} options
   * @returns {Promise<Distances>}
   */
  async find(alpha, effort, { signal }) {
    const params = { ...this.#code, alpha: alpha ?? this.#code.alpha, effort: `${effort}` };
    const answers = this.#answers;
    const known = answers.get(params.alpha);
    if (known && (known.effort >= effort || known.distances.nextEffort === null)) {
      return known.distances;
    }
    const distances = await this.#engine.call("encoder.distances", params, { signal });
    for (const text of [params.alpha, distances.alpha?.whole ?? ""]) {
      answers.set(text, { effort, distances });
    }
    return distances;
  }

  /**
   * @param {{signal: AbortSignal}} options
   * @returns {Promise<string[]>}
   */
  alphas({ signal }) {
    return this.#engine.call("encoder.alphas", this.#code, { signal });
  }
}
