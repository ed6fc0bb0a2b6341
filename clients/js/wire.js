/** @typedef {Record<string, string | undefined>} Terms */

const MAX_LINE_BYTES = 4096;

/** @param {string} text */
export const utf8 = (text) => new TextEncoder().encode(text);

/** @param {string} text Whether it can name a player or a table. */
export const isName = (text) => /^[A-Za-z0-9_.:-]{1,32}$/.test(text);

/**
 * Names and hex are compared without case.
 * @param {string | null | undefined} left
 * @param {string | null | undefined} right
 */
export const same = (left, right) => left?.toUpperCase() === right?.toUpperCase();

/** Each name once, in its first spelling. @param {string[]} names */
export const distinct = (names) => names.filter((name, at) => names.findIndex((other) => same(name, other)) === at);

/** @param {string} line */
export const fitsLine = (line) => utf8(line).length <= MAX_LINE_BYTES;

/** Makes text safe on one line, just as the server would. @param {string} text */
export const clean = (text) =>
  text
    .toWellFormed()
    .replace(/[\t\n]/g, ' ')
    .replace(/[\p{Cc}\u2028-\u202E\u2066-\u2069]/gu, '')
    .trim();

/** Undoes the protocol's one escape. @param {string} text */
export const unescaped = (text) => text.replace(/\\([n\\])/g, (_, letter) => (letter === 'n' ? '\n' : '\\'));

/**
 * Cuts off the first words. The last item is all the rest, with its spaces; missing items are empty.
 * @param {string} text @param {number} count
 */
export function cut(text, count = 2) {
  const words = text.split(' ');
  return Array.from({ length: count }, (_, index) =>
    index < count - 1 ? (words[index] ?? '') : words.slice(index).join(' '),
  );
}

/** @param {string} text */
export const numbers = (text) => text.split(/[ ,]/).filter(Boolean).map(Number);

/** Reads plain digits, or gives NaN if they are anything else or out of range. @param {string} text */
export function wholeNumber(text, least = 0, most = 2 ** 31 - 1) {
  const number = /^\d+$/.test(text) ? Number(text) : NaN;
  return number >= least && number <= most ? number : NaN;
}

/** @param {string} text `key=value` words. @returns {Terms} */
export const readTerms = (text) =>
  Object.fromEntries(
    text
      .split(' ')
      .filter((word) => word.includes('='))
      .map((word) => [word.slice(0, word.indexOf('=')), word.slice(word.indexOf('=') + 1)]),
  );

/** @param {Record<string, string | number | undefined>} terms */
export const writeTerms = (terms) =>
  Object.entries(terms)
    .flatMap(([key, value]) => (value === undefined ? [] : [`${key}=${value}`]))
    .join(' ');

/** Joins the documents in the `... part BASE64` lines of an answer. @param {string[]} lines */
export const joinParts = (lines) =>
  Uint8Array.from(
    lines
      .map((line) => cut(line, 3))
      .filter((words) => words[1] === 'part')
      .map((words) => atob(words[2]))
      .join(''),
    (letter) => letter.charCodeAt(0),
  );

/** Cuts a document into Base64 parts that each fit a line. @param {Uint8Array} bytes */
export function toParts(bytes) {
  const size = 2880;
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, part) =>
    btoa(String.fromCharCode(...bytes.subarray(part * size, (part + 1) * size))),
  );
}

/** By the byte-order mark, or by the zero byte of a first character in ASCII. @param {Uint8Array} bytes */
function encodingOf([first, second]) {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes a file however an editor or a shell saved it. @param {Uint8Array} bytes */
export function decodeSaved(bytes) {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
