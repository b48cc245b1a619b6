/** The tab's settings, as a link holds them. Links rely on these defaults, so they never change. */

import { CODE_KEYS } from "../state/schema.js";
import { byId } from "../ui/dom.js";

/**
 * @typedef {{error: number, loss: number, dead: number[], lying: number[]}} Damage
 * @typedef {ReturnType<typeof readSettings>} Settings
 */

export const SAMPLES = {
  Weather:
    "Storm warning for the northern coast. The wind turns west at noon and rises to force nine " +
    "by dusk. Ferries stay in port, the high bridge closes at four, and small boats should run " +
    "for shelter now. The next report follows at six.",
  Digits: "3.14159 26535 89793 23846 26433 83279 50288 41971 69399 37510 58209 74944 59230 78164",
  Scripts: "Hola, mundo. Γειά σου, κόσμε. Привет, мир. 你好，世界。 δ(fg) = δ(f)g + fδ(g)",
};
export const EXAMPLE_CODE = { q: "7", d: "5", delta: "z" };
export const SPEEDS = [2, 5, 12, 30, 100];
export const MOST = { error: 0.3, loss: 0.6 };

export const DEFAULTS = { text: SAMPLES.Weather, error: 0.08, loss: 0, speed: 12, seed: "6" };

/** @param {import("../ui/context.js").TabContext} context */
export function readSettings(context) {
  const state = context.state();
  /** @type {string[]} */
  const ignored = [];

  /**
   * @template Value
   * @param {string} key
   * @param {Value} usual
   * @param {(text: string) => Value | false} parse
   */
  function read(key, usual, parse) {
    const value = state[key] ? parse(state[key].trim()) : usual;
    if (value === false) ignored.push(`${key} = ${state[key].slice(0, 30)}`);
    return value === false ? usual : value;
  }

  const dead = read("dead", [], nodeList);
  const lying = read("lying", [], (text) => nodeList(text, dead));
  const error = read("error", DEFAULTS.error, probability);
  const loss = read("loss", DEFAULTS.loss, probability);
  const usualSource = isOpeningCode(context.code()) ? "example" : "workbench";
  const source = read("code", usualSource, (text) => /^(example|workbench)$/.test(text) && text);
  return {
    source,
    /** A change to one of these starts the run again. */
    run: {
      ...(source === "example" ? EXAMPLE_CODE : context.code()),
      // A link cannot hold an empty value, so a text that was cleared has a key of its own.
      text: state.text ?? (state.cleared ? "" : DEFAULTS.text),
      algorithm: state.algorithm ?? "",
      seed: state.seed ?? DEFAULTS.seed,
    },
    /** @type {Damage} */
    damage: { error, loss, dead, lying },
    speed: read("speed", DEFAULTS.speed, (text) => SPEEDS.includes(+text) && +text),
    ignored,
  };
}

/** @param {string} text */
function probability(text) {
  return /^(\d+\.?\d*|\.\d+)$/.test(text) && +text <= 1 && +text;
}

/**
 * @param {string} text
 * @param {number[]} [taken]
 */
function nodeList(text, taken = []) {
  if (!/^\d{1,3}(\s*,\s*\d{1,3})*$/.test(text)) return false;
  const nodes = text.split(",").map(Number);
  return !nodes.some((node) => taken.includes(node)) && nodes;
}

/**
 * The Workbench opens with a code that does no better in time than a block code. So this tab shows
 * its own example until the visitor has chosen another code there.
 * @param {Record<string, string>} code
 */
function isOpeningCode(code) {
  const opening = JSON.parse(byId("first-screen").textContent ?? "").presets[0].state;
  return CODE_KEYS.every((key) => code[key] === (opening[key] ?? ""));
}
