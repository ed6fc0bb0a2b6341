// One thing that a holder says about a deck. Programs write these, so each has just one spelling.

/** @typedef {{ text: string, signature: string, verb: string, words: string[] }} Step `words` follow the verb. */

/** The most points or keys in one step, so that it fits a line. */
export const MOST_ITEMS = 52;

const BYTES = '[0-9A-F]{64}';
const POSITION = '[1-9][0-9]{0,2}';
const TEXTS = [
  `(?:commit|ask) ${BYTES} ${BYTES}`,
  `(?:mix|lock) ${POSITION}(?: ${BYTES}){1,${MOST_ITEMS}}`,
  `(?:keys|show)(?: ${POSITION}:${BYTES}){1,${MOST_ITEMS}}`,
  `(?:seal|open|doubt|leave) ${BYTES}`,
];
const FORM = new RegExp(`^(${TEXTS.join('|')}) ([0-9A-F]{128})$`);

/** @param {string} signed @returns {Step | null} */
export function readStep(signed) {
  const [, text, signature] = FORM.exec(signed) ?? [];
  if (!text) return null;
  const [verb, ...words] = text.split(' ');
  return { text, signature, verb, words };
}

/** The positions and keys of `keys` and `show`. @param {Step} step @returns {[number, string][]} */
export const keysIn = ({ words }) => words.map((word) => [parseInt(word), word.split(':')[1]]);

/** Cuts items into runs that each fit a step. @param {string[]} items */
export const inParts = (items, most = MOST_ITEMS) =>
  Array.from({ length: Math.ceil(items.length / most) }, (_, part) =>
    items.slice(part * most, (part + 1) * most).join(' '),
  );
