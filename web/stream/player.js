/** The clock of a run. Python works a little ahead of it, so that the picture keeps moving. */

import { isCancelled } from "../engine/index.js";

/**
 * @import { StreamEvent } from "./answers.js"
 * @import { Damage } from "./settings.js"
 * @typedef {object} Listener
 * @property {(events: StreamEvent[]) => void} show
 * @property {() => void} changed Playing or waiting has begun or ended.
 * @property {(error: Error) => void} failed
 */

const SECONDS_AHEAD = 0.4;
const MOST_TICKS_IN_A_FRAME = 200;
/** With reduced motion, the picture changes at most this often. */
const CALM_MS = 1000;
const NOTICEABLE_WAIT_MS = 300;

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Player {
  isPlaying = false;
  /** Whether the picture is held up by Python. */
  isWaiting = false;
  /** The time of the next tick to show. */
  time = 0;
  speed = 1;
  #engine;
  #listener;
  /** @type {{request: object, length: number} | null} */
  #run = null;
  #name = "";
  /** @type {(Damage & {since: number})[]} */
  #schedule = [];
  /** @type {StreamEvent[]} */
  #ready = [];
  /** Ticks that are due, and will be shown as soon as they are ready. */
  #owed = 0;
  /** @type {{controller: AbortController, until: number} | null} */
  #call = null;
  #frame = 0;
  #lastFrameAt = 0;
  #waitTimer = 0;

  /**
   * @param {import("../engine/client.js").Engine} engine
   * @param {Listener} listener
   */
  constructor(engine, listener) {
    this.#engine = engine;
    this.#listener = listener;
  }

  /**
   * Go to time 0 of a run.
   * @param {object} request
   * @param {number} length the ticks of one sending of the text
   * @param {Damage} damage
   */
  load(request, length, damage) {
    this.unload();
    this.#run = { request, length };
    this.#schedule = [{ ...damage, since: 0 }];
  }

  unload() {
    this.#dropWorkAhead();
    this.#run = null;
    this.time = this.#owed = 0;
  }

  /** @param {Damage} damage holds from the next tick on that is not on its way to the screen */
  setDamage(damage) {
    // Dropping work makes Python replay the sending, which is too much to do while it plays.
    if (!this.isPlaying && (this.#ready.length || this.#call)) this.#dropWorkAhead();
    const since = this.#call?.until ?? this.time + this.#ready.length;
    const start = this.time - (this.time % (this.#run?.length ?? 1));
    const all = [...this.#schedule.filter((each) => each.since < since), { ...damage, since }];
    this.#schedule = all.filter((_, i) => (all[i + 1]?.since ?? Infinity) > start);
    this.#fetch();
  }

  play() {
    if (this.isPlaying) return;
    this.isPlaying = true;
    this.#lastFrameAt = performance.now();
    this.#frame = requestAnimationFrame(() => this.#onFrame());
    this.#listener.changed();
    this.step(1);
  }

  pause() {
    cancelAnimationFrame(this.#frame);
    this.isPlaying = false;
    this.#owed = 0;
    this.#setWaiting(false);
    this.#listener.changed();
  }

  /** @param {number} ticks */
  step(ticks) {
    this.#owed += ticks;
    this.#deliver();
  }

  #onFrame() {
    this.#frame = requestAnimationFrame(() => this.#onFrame());
    const now = performance.now();
    const elapsed = now - this.#lastFrameAt;
    if (reducedMotion.matches && elapsed < CALM_MS) return;
    this.#lastFrameAt = now;
    // Time spent waiting is not made up for, since the picture would then race.
    const due = (this.speed * Math.min(elapsed, CALM_MS)) / 1000;
    this.#owed = Math.min(this.#owed + due, 1 + due, MOST_TICKS_IN_A_FRAME);
    this.#deliver();
  }

  #deliver() {
    const events = this.#ready.splice(0, Math.floor(this.#owed));
    this.#owed -= events.length;
    this.time += events.length;
    if (events.length) this.#listener.show(events);
    this.#setWaiting(this.#owed >= 1 && !events.length);
    this.#fetch();
  }

  /** @param {boolean} isWaiting */
  #setWaiting(isWaiting) {
    if (isWaiting === Boolean(this.#waitTimer)) return;
    clearTimeout(this.#waitTimer);
    const announce = (/** @type {boolean} */ value) => {
      if (this.isWaiting === value) return;
      this.isWaiting = value;
      this.#listener.changed();
    };
    this.#waitTimer = isWaiting ? window.setTimeout(() => announce(true), NOTICEABLE_WAIT_MS) : 0;
    if (!isWaiting) announce(false);
  }

  async #fetch() {
    const seconds = reducedMotion.matches ? CALM_MS / 1000 : SECONDS_AHEAD;
    const ahead = this.isPlaying ? Math.ceil(this.speed * seconds) : 0;
    const count = Math.max(ahead, Math.floor(this.#owed)) - this.#ready.length;
    if (!this.#run || this.#call || count < Math.max(1, ahead / 4)) return;
    const time = this.time + this.#ready.length;
    const call = (this.#call = { controller: new AbortController(), until: time + count });
    const request = { ...this.#run.request, run: this.#name, schedule: this.#schedule };
    try {
      const options = { signal: call.controller.signal };
      const answer = await this.#engine.call(
        "stream.advance",
        { ...request, time, count },
        options,
      );
      if (this.#call !== call) return;
      this.#ready.push(...answer.events);
    } catch (error) {
      if (this.#call !== call) return;
      // Another tab may have restarted Python. Asking again replays the sending.
      if (!isCancelled(error)) {
        this.#call = null;
        this.pause();
        return this.#listener.failed(/** @type {Error} */ (error));
      }
    }
    this.#call = null;
    this.#deliver();
  }

  #dropWorkAhead() {
    this.#call?.controller.abort();
    this.#call = null;
    this.#ready = [];
    this.#name = `${Math.random()}`;
  }
}
