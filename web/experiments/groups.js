/** Sorts a run's rows into the groups that the figure and the table show. */

import { KINDS } from "./kinds.js";

/**
 * @import { Axis, BlockCodePoint, Report, Row } from "./answers.js"
 * @typedef {{title: string, axisLabel: string, rows: Row[]}} Group
 */

/**
 * Return the setting for the horizontal axis, which is the one that varies. If two settings vary,
 * the user's choice decides.
 * @param {Report} report
 * @param {string} chosen
 */
export function axisOf({ unit, varying }, chosen) {
  return varying.find((axis) => axis === chosen) ?? varying[0] ?? KINDS[unit].axes[0][0];
}

/**
 * Make a group for each value of the settings that are not on the axis, and sort its rows along the
 * axis.
 * @param {Report} report
 * @param {Axis} axis
 */
export function groupRows({ unit, rows }, axis) {
  /** @type {Map<string, Group>} */
  const groups = new Map();
  for (const row of rows) {
    const title = KINDS[unit].title(row, axis);
    const axisLabel = KINDS[unit].axisLabel(row, axis);
    const group = groups.get(title) ?? { title, axisLabel, rows: [] };
    groups.set(title, group);
    group.rows.push(row);
  }
  for (const group of groups.values()) group.rows.sort((one, other) => one[axis] - other[axis]);
  return [...groups.values()];
}

/**
 * Return the block code's points from a group's first row to its last, sorted along the axis.
 * @param {Report} report
 * @param {Group} group
 * @param {Axis} axis
 * @returns {[at: number, point: BlockCodePoint][]}
 */
export function blockCodeCurve(report, { rows }, axis) {
  if (axis !== "probability" && axis !== "loss") return [];
  const fixed = axis === "loss" ? "probability" : "loss";
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const between = report.blockCode.filter(
    (point) =>
      point[fixed] === first[fixed] && first[axis] < point[axis] && point[axis] < last[axis],
  );
  const points = new Map([...rows, ...between].map((point) => [point[axis], point]));
  return [...points].sort(([one], [other]) => one - other);
}
