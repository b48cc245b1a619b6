/** Building DOM. A string is always inserted as text, never as markup. */

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {Record<string, unknown>} Props */

/**
 * An HTML element. In `props`, `dataset` sets data attributes, `onclick` and its kind add
 * listeners, and anything else is an attribute, left out when false or null.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Props | null} [props]
 * @param {...(Child | Child[])} children
 */
export function h(tag, props, ...children) {
  return build(document.createElement(tag), props, children);
}

/**
 * An SVG element, built like `h`.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Props | null} [props]
 * @param {...(Child | Child[])} children
 */
export function svg(tag, props, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), props, children);
}

/**
 * @template {HTMLElement | SVGElement} Built
 * @param {Built} element
 * @param {Props | null | undefined} props
 * @param {(Child | Child[])[]} children
 */
function build(element, props, children) {
  for (const [name, value] of Object.entries(props ?? {})) {
    if (value === false || value === null || value === undefined) continue;
    if (name === "dataset") Object.assign(element.dataset, value);
    else if (name.startsWith("on")) {
      element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    } else
      element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : `${value}`);
  }
  fill(element, ...children);
  return element;
}

/**
 * Replace an element's children, skipping the absent ones.
 * @param {Element} element
 * @param {...(Child | Child[])} children
 */
export function fill(element, ...children) {
  const present = children.flat().filter((child) => child || child === 0);
  element.replaceChildren(...present.map((child) => (child instanceof Node ? child : `${child}`)));
}

/** @param {string} id of an element in index.html */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element #${id}.`);
  return element;
}

let idsGiven = 0;

/** @param {string} prefix */
export function uniqueId(prefix) {
  return `${prefix}-${++idsGiven}`;
}

/**
 * Add a style sheet and wait for it, so that a view never appears unstyled.
 * @param {URL} url
 * @returns {Promise<void>}
 */
export function loadStyles(url) {
  return new Promise((resolve, reject) => {
    const onerror = () => reject(new Error(`${url.pathname} could not be loaded.`));
    document.head.append(h("link", { rel: "stylesheet", href: url, onload: resolve, onerror }));
  });
}
