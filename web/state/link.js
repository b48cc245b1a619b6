/** Writes the page's state as the fragment of a URL, `#v=2&q=11&d=7&…&end`, and reads it back. */

import { checkedState, checkVersion, StateError } from "./schema.js";

const VERSION = 2;
/** From version 2 on, every link ends with this word, so a link that was cut short is noticed. */
const END = "end";
/** Chat and mail programs often include the punctuation that follows a link, so it is allowed. */
const END_AS_PASTED = /^end([.,;:!?)\]>"']|%22|%3E)*$/;

/** Browsers differ in how long an address may be. This limit is safely below all of theirs. */
const MAX_LINK_LENGTH = 60_000;

/** The address bar shows this when the state is too large for a link. */
const TOO_LARGE_FRAGMENT = `#v=${VERSION}&too-large-for-a-link`;

/** @param {string} fragment */
export function isTooLarge(fragment) {
  return /^#v=\d&too-large-for-a-link$/.test(fragment);
}

/** @param {import("./schema.js").State} state */
export function writeLink(state) {
  if (Object.values(state).some((value) => value.length > MAX_LINK_LENGTH))
    return TOO_LARGE_FRAGMENT;
  const settings = Object.entries(state).map(([key, value]) => `&${key}=${escaped(value)}`);
  const fragment = `#v=${VERSION}${settings.join("")}&${END}`;
  return fragment.length > MAX_LINK_LENGTH ? TOO_LARGE_FRAGMENT : fragment;
}

/** @param {string} fragment The fragment with its `#`, or an empty string. */
export function readLink(fragment) {
  if (fragment.length <= 1) return {};
  if (isTooLarge(fragment)) {
    throw new StateError("The work was too large for a link. Ask its author for the saved file.");
  }
  if (fragment.length > MAX_LINK_LENGTH) {
    throw new StateError(`It is longer than ${MAX_LINK_LENGTH.toLocaleString("en")} characters.`);
  }
  const settings = fragment.slice(1).split("&").filter(Boolean);
  const version = settings.find((setting) => setting.startsWith("v="));
  const closed = checkVersion(version?.slice(2), VERSION) > 1;
  const end = closed ? settings.find((setting) => END_AS_PASTED.test(setting)) : undefined;
  if (closed && !end) {
    throw new StateError(`It is cut short: a whole link ends in “&${END}”. Ask for it again.`);
  }
  return checkedState(settings.filter((each) => each !== version && each !== end).map(entry));
}

/**
 * @param {string} setting
 * @returns {[string, string]}
 */
function entry(setting) {
  const equals = setting.indexOf("=");
  if (equals < 0) throw new StateError("It is cut short: one of its settings has no value.");
  try {
    // Unlike URLSearchParams, this keeps "+" as a plus sign, which is what a person means by it.
    return [setting.slice(0, equals), decodeURIComponent(setting.slice(equals + 1))];
  } catch {
    throw new StateError("It is cut short or damaged: a % code in it is not valid.");
  }
}

/**
 * Percent-encode a value. Brackets and asterisks are encoded too, because chat programs and
 * Markdown end a link at them.
 * @param {string} text
 */
function escaped(text) {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD"))
    .replace(/[()*!']/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(/%2F|%2C|%3A/g, decodeURIComponent);
}
