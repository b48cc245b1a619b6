/** Finds the sections of the manual that hold every word of a query, and ranks them. */

/**
 * One entry of the index that tools/manual/search.py writes. In `text`, formulas stand in ⟦ ⟧.
 * @typedef {{url: string, page: string, heading: string, text: string}} Section
 */

const REFERENCE = "reference.html";
const CHARACTERS_BEFORE_MATCH = 50;
const EXCERPT_LENGTH = 170;

/**
 * Return the text in lower case and without accents. Each character keeps its position.
 * @param {string} text
 */
export function fold(text) {
  return text.replace(/[A-Z\u00c0-\u03ff]/g, (letter) => letter.normalize("NFD").toLowerCase()[0]);
}

/**
 * Return the folded words of a query. A plural loses its "s", so that it finds the singular too.
 * @param {string} query
 */
export function wordsOf(query) {
  const words = fold(query).split(/[\s,;?"“”()]+/);
  return words.filter(Boolean).map((word) => word.replace(/(?<=\p{L}{3}[^s])s$/u, ""));
}

/**
 * Return the sections that hold all the words, with the best match first.
 * @param {Section[]} sections
 * @param {string[]} words
 */
export function findSections(sections, words) {
  return sections
    .map((section) => ({ section, score: scoreOf(section, words) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ section }) => section);
}

/**
 * A word counts most in the heading, then in the page's title, then by how often the text has it.
 * @param {Section} section
 * @param {string[]} words
 */
function scoreOf(section, words) {
  const [heading, page, text] = [section.heading, section.page, section.text].map(fold);
  let score = 0;
  for (const word of words) {
    const mentions = text.split(word).length - 1;
    const weight = 6 * +heading.includes(word) + +page.includes(word) + Math.log2(1 + mentions);
    if (!weight) return 0;
    score += weight;
  }
  const phrase = words.join(" ");
  if (words.length > 1 && `${heading} ${text}`.includes(phrase)) score += 4;
  // "decode" should find Code.decode before Code.decode_stream.
  if (`.${wordsOf(heading).join(" ")}`.endsWith(`.${phrase}`)) score += 6;
  // The reference has many short entries, which would otherwise bury the explanations.
  return section.url.startsWith(REFERENCE) ? score * 0.6 : score;
}

/**
 * Return the part of a text around its first match. No word and no formula is cut in two.
 * @param {string} text
 * @param {string[]} words
 */
export function excerpt(text, words) {
  const folded = fold(text);
  const positions = [words.join(" "), ...words].map((word) => folded.indexOf(word));
  const from = (positions.find((at) => at >= 0) ?? 0) - CHARACTERS_BEFORE_MATCH;
  const pieces = [...text.matchAll(/(?:⟦[^⟧]*⟧|\S)+/g)];
  const end = Math.max(from, 0) + EXCERPT_LENGTH;
  const kept = pieces.filter((piece) => piece.index + piece[0].length > from && piece.index < end);
  const before = kept[0] === pieces[0] ? "" : "… ";
  const after = kept.at(-1) === pieces.at(-1) ? "" : " …";
  return before + kept.map((piece) => piece[0]).join(" ") + after;
}
