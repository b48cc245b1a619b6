/** The decoders, the channels and the families of codes, as forms and menus show them. */

import catalogue from "../catalogue.js";

export const DECODERS = Object.fromEntries(
  catalogue.decoders.map((decoder) => {
    const aka = decoder.known_as.replace(/^(?:the )?(.)/, (_, first) => first.toUpperCase());
    return [decoder.name, { ...decoder, aka }];
  }),
);

/**
 * The channels by name. `count` is the label of a field or an axis for the amount of damage, and
 * `unit` is the word that stands before one such amount.
 */
export const CHANNELS = Object.fromEntries(
  catalogue.channels.map(({ name, title, help, count_title, count_unit, count_help }) => [
    name,
    { name: title, help, count: count_title, unit: count_unit, countHelp: count_help },
  ]),
);

/** @param {import("../state/schema.js").State} values */
export function parametersGiven(values) {
  return catalogue.families
    .flatMap(({ parameters }) => parameters)
    .filter(({ name }) => values[name]?.trim());
}

/**
 * Return the family that `values` names, or else the first that has all the given parameters.
 * dcc_core follows the same rule.
 * @param {import("../state/schema.js").State} values
 */
export function familyOf(values) {
  const { families } = catalogue;
  const given = parametersGiven(values);
  return (
    families.find(({ name }) => name === values.family) ??
    families.find(({ parameters }) =>
      given.every(({ name }) => parameters.some((each) => each.name === name)),
    ) ??
    families[0]
  );
}
