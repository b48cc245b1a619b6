/** Keeps the answers on the page in step with the state, and marks those that are not. */

import { engine, EngineError, isCancelled } from "../engine/index.js";
import { sameState } from "../state/schema.js";

/** @typedef {import("../state/schema.js").State} State */

/**
 * One question to Python and the place where its answer goes.
 * @typedef {object} Query
 * @property {string} name the bridge command, and after a space what tells repeats apart
 * @property {(state: State) => State} inputs
 * @property {HTMLElement[]} regions marked stale while they show an answer to other inputs
 * @property {(answer: any, inputs: State) => void} render
 * @property {(state: State) => boolean} [wanted] asked once the earlier queries are answered
 * @property {boolean} [urgent] drawn at once, with the answers before it
 * @property {boolean} [last] asked after the others, since it may be slow and matters least
 * @property {() => void} [skip] shows that the query is not wanted
 */

/**
 * @typedef {{phase: "current" | "working" | "slow" | "cancelled"}
 *   | {phase: "failed", error: EngineError}} Status
 */

/** A result that is replaced sooner than this is not greyed first: that would only flicker. */
const BLINK_MILLISECONDS = 250;

export class Flow {
  /** @type {Map<Query, {inputs: State, answer: any, json: string, live: boolean}>} */
  #shown = new Map();
  #running = new AbortController();
  /**
   * Answers wait here to be drawn together, since each frame drawn holds up the next question.
   * @type {(() => void)[]}
   */
  #undrawn = [];
  #blink = 0;

  #queries;
  #report;

  /**
   * @param {Query[]} queries in the order of the flow: a mistake stops the later ones
   * @param {(status: Status) => void} report
   */
  constructor(queries, report) {
    this.#queries = queries.toSorted((a, b) => Number(a.last ?? 0) - Number(b.last ?? 0));
    this.#report = report;
  }

  /**
   * Show the answers computed at build time, as far as they hold for `state`.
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

  /** @param {State} state supersedes whatever is being computed */
  async run(state) {
    this.#running.abort();
    this.#undrawn = [];
    const { signal } = (this.#running = new AbortController());
    for (const query of this.#queries) this.#mark(query, !this.#holds(query, state));
    this.#report({ phase: "working" });
    // Typing on does not put the moment off, so an old result cannot linger unmarked.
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

  /** @param {string} name of a query, whose answer on the page this gives, if it has one */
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
    // When Python confirms a built-in answer, nothing on the page is touched.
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

  /** @param {Status} status one in which the page may stay, so what is stale has to show */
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
