/** Where values fall along the axes of a plot, as fractions from 0 to 1. */

import { wholeNumbers } from "../ui/plot.js";

/** @typedef {import("../ui/plot.js").Scale} Scale */

// The share of a logarithmic axis that is set aside for a rate of zero.
export const ZERO_BAND = 0.14;
// Probabilities that differ by at least this factor get a logarithmic axis.
const WIDE_RATIO = 100;

/**
 * Write a rate in per cent, with enough digits that only exact values read as 0% or 100%.
 * @param {number} rate
 */
export function percent(rate) {
  const gap = 100 * Math.min(rate, 1 - rate);
  const decimals = gap > 0 ? Math.max(1, 1 - Math.floor(Math.log10(gap))) : 0;
  return `${Number((100 * rate).toFixed(Math.min(decimals, 14)))}%`;
}

/**
 * Return the scale of the horizontal axis, with a tick at each value that has room for one.
 * @param {number[]} values in increasing order
 * @param {(value: number) => string} show
 * @returns {Scale & {step: number}}
 */
export function settingScale(values, show) {
  const isWide = 0 < values[0] && values[0] < 1 && WIDE_RATIO * values[0] <= Math.max(...values);
  const place = isWide ? Math.log10 : Number;
  const places = values.map((value) => place(value));
  const { at, ticks, step } = wholeNumbers(places);
  const marked = ticks.map(([tick]) => values[places.indexOf(tick)]);
  return {
    at: (value) => at(place(value)),
    ticks: marked.map((value) => [value, show(value)]),
    step,
  };
}

/** @returns {Scale} */
export function linearRates() {
  const ticks = [0, 0.25, 0.5, 0.75, 1];
  return { at: (rate) => rate, ticks: ticks.map((rate) => [rate, percent(rate)]) };
}

/**
 * Return a scale of powers of ten down to the smallest value. Zero lies below a break in the axis.
 * @param {number[]} values
 * @returns {Scale}
 */
export function logarithmicRates(values) {
  const smallest = values.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), 1);
  const decades = Math.max(1, Math.ceil(-Math.log10(smallest)));
  const powers = Array.from({ length: decades + 1 }, (_, decade) => 1 / 10 ** decade);
  return {
    at: (rate) => (rate > 0 ? 1 + ((1 - ZERO_BAND) * Math.log10(rate)) / decades : 0),
    ticks: [...powers, 0].map((rate) => [rate, percent(rate)]),
  };
}
