/** Asks Python again whenever the state changes, and marks the answers that are out of date. */

import { engine, EngineError, isCancelled } from "../engine/index.js";
import { sameState } from "../state/schema.js";

/** @typedef {import("../state/schema.js").State} State */

/**
 * One question to Python and the place where its answer goes.
 * @typedef {object} Query
 * @property {string} name The bridge command. Queries that share a command add a space and a word
 *   of their own, as in "compare pgz".
 * @property {(state: State) => State} inputs
 * @property {HTMLElement[]} regions They are marked as stale while their answer is out of date.
 * @property {(answer: any, inputs: State) => void} render
 * @property {(state: State) => boolean} [wanted] Whether to ask at all. It is called after the
 *   earlier queries have been answered.
 * @property {boolean} [urgent] Whether to draw the answer at once, with those before it.
 * @property {boolean} [last] Whether to ask after all the others, because it may be slow.
 * @property {() => void} [skip] It is called in place of `render` if the query is not wanted.
 */

/**
 * @typedef {{phase: "current" | "working" | "slow" | "cancelled"}
 *   | {phase: "failed", error: EngineError}} Status
 */

/** An outdated result turns grey only after this time, so that a quick update does not flicker. */
const BLINK_MILLISECONDS = 250;

export class Flow {
  /** @type {Map<Query, {inputs: State, answer: any, json: string, live: boolean}>} */
  #shown = new Map();
  #running = new AbortController();
  /**
   * Answers wait here to be drawn together, because every repaint delays the next question.
   * @type {(() => void)[]}
   */
  #undrawn = [];
  #blink = 0;

  #queries;
  #report;

  /**
   * @param {Query[]} queries They are asked in this order, and an error stops the later ones.
   * @param {(status: Status) => void} report
   */
  constructor(queries, report) {
    this.#queries = queries.toSorted((a, b) => Number(a.last ?? 0) - Number(b.last ?? 0));
    this.#report = report;
  }

  /**
   * Show those answers to `example`, computed at build time, that also hold for `state`.
   * @param {State} state
   * @param {State} example
   * @param {Record<string, unknown>} answers
   */
  preload(state, example, answers) {
    for (const query of this.#queries) {
      const inputs = query.inputs(state);
      if (query.name in answers && sameState(inputs, query.inputs(example))) {
        this.#show(query, inputs, answers[query.name], false);
      }
    }
  }

  /**
   * Cancel the run in progress, and ask every query whose answer is out of date.
   * @param {State} state
   */
  async run(state) {
    this.#running.abort();
    this.#undrawn = [];
    const { signal } = (this.#running = new AbortController());
    for (const query of this.#queries) this.#mark(query, !this.#holds(query, state));
    this.#report({ phase: "working" });
    // Further keystrokes do not restart the timer, so an old result turns grey during typing too.
    this.#blink ||= window.setTimeout(() => this.#pause({ phase: "slow" }), BLINK_MILLISECONDS);
    try {
      for (const query of this.#queries) {
        if (this.#holds(query, state) && this.#shown.get(query)?.live) continue;
        if (query.wanted?.(state) === false) {
          this.#shown.delete(query);
          query.skip?.();
          this.#mark(query, false);
          continue;
        }
        const inputs = query.inputs(state);
        const answer = await engine.call(`workbench.${query.name.split(" ")[0]}`, inputs, {
          signal,
        });
        if (signal.aborted) return;
        this.#undrawn.push(() => this.#show(query, inputs, answer, true));
        if (query.urgent || !this.#blink) this.#draw();
      }
      this.#pause({ phase: "current" });
    } catch (error) {
      if (isCancelled(error) || signal.aborted) return;
      if (!(error instanceof EngineError)) throw error;
      this.#pause({ phase: "failed", error });
    }
  }

  /**
   * Return the answer that the page shows for a query, if there is one.
   * @param {string} name
   */
  answer(name) {
    return [...this.#shown].find(([query]) => query.name === name)?.[1].answer;
  }

  cancel() {
    this.#running.abort();
    this.#pause({ phase: "cancelled" });
  }

  #draw() {
    for (const draw of this.#undrawn.splice(0)) draw();
  }

  /**
   * Whether the answer on the page was computed from the inputs that the query now has.
   * @param {Query} query
   * @param {State} state
   */
  #holds(query, state) {
    const shown = this.#shown.get(query);
    return shown !== undefined && sameState(shown.inputs, query.inputs(state));
  }

  /**
   * @param {Query} query
   * @param {State} inputs
   * @param {unknown} answer
   * @param {boolean} live
   */
  #show(query, inputs, answer, live) {
    const before = this.#shown.get(query);
    const json = JSON.stringify(answer);
    // If Python only confirms an answer that was computed at build time, nothing is redrawn.
    if (before?.json !== json || !sameState(before.inputs, inputs)) query.render(answer, inputs);
    this.#shown.set(query, { inputs, answer, json, live });
    this.#mark(query, false);
  }

  /**
   * @param {Query} query
   * @param {boolean} stale
   */
  #mark({ regions }, stale) {
    for (const region of regions) {
      region.setAttribute("aria-busy", `${stale}`);
      if (!stale) grey(region, false);
    }
  }

  /**
   * Draw the waiting answers and grey the outdated ones, since the page may stay like this a while.
   * @param {Status} status
   */
  #pause(status) {
    this.#draw();
    clearTimeout(this.#blink);
    this.#blink = 0;
    for (const region of this.#queries.flatMap(({ regions }) => regions)) {
      const showsAnswer = region.hasChildNodes() && !region.querySelector(".awaited");
      grey(region, showsAnswer && region.getAttribute("aria-busy") === "true");
    }
    this.#report(status);
  }
}

/**
 * @param {HTMLElement} region
 * @param {boolean} stale
 */
function grey(region, stale) {
  if (region.classList.contains("stale") === stale) return;
  region.classList.toggle("stale", stale);
  const card = region.closest(".card");
  card?.classList.toggle("outdated", card.querySelector(".stale") !== null);
}
