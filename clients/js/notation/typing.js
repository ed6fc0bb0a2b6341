// Undoes what keyboards and pasting do to text. The tables are spelled out, since Unicode's own change with its
// version, and every client must arrive at the same canonical form.

const SPACE = /[\t-\r\u0085\u00A0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000]/g;
// Not the joiners, which emoji and Persian need.
const INVISIBLE = /[\p{Cc}\u00AD\u061C\u200B\u200E\u200F\u202A-\u202E\u2060\u2066-\u2069\uFEFF]/gu;
const COMMAND = /^(?:[/!.]?roll|[/!.]r)(?: |$)/;

const LOOKALIKES = Object.entries({
  '-': '\u2010\u2011\u2012\u2013\u2014\u2015−➖ー',
  '+': '➕',
  '*': '×✕✖∗·⋅',
  '/': '÷∕➗',
  ',': '、\u060C',
  '.': '。',
  d: 'дД',
});

// Runs of characters that stand for runs of ASCII: full-width forms, and Arabic, Persian and Devanagari digits.
const RUNS = [
  { first: 0xff01, last: 0xff5e, ascii: 0x21 },
  { first: 0x0660, last: 0x0669, ascii: 0x30 },
  { first: 0x06f0, last: 0x06f9, ascii: 0x30 },
  { first: 0x0966, last: 0x096f, ascii: 0x30 },
];

/** Leaves single plain spaces between words, and nothing that cannot be seen. @param {string} typed */
export const tidy = (typed) =>
  typed.toWellFormed().replace(SPACE, ' ').replace(INVISIBLE, '').split(' ').filter(Boolean).join(' ');

/** Drops the command that another dice bot wants, such as `/roll`. @param {string} text */
export const withoutCommand = (text) => text.slice(COMMAND.exec(fold(text))?.[0].length ?? 0);

/** Puts in each character's place the lower-case ASCII that it stands for, if any. @param {string} text */
export const fold = (text) =>
  text.replace(/[\u0080-\uFFFF]/g, toAscii).replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** A short excerpt for a refusal. @param {string} text */
export const excerpt = (text) => (text.length <= 32 ? text : `${text.slice(0, 32).replace(/[\uD800-\uDBFF]$/, '')}...`);

/** @param {string} letter */
function toAscii(letter) {
  const code = letter.charCodeAt(0);
  const run = RUNS.find(({ first, last }) => code >= first && code <= last);
  if (run) return String.fromCharCode(code - run.first + run.ascii);
  return LOOKALIKES.find(([, letters]) => letters.includes(letter))?.[0] ?? letter;
}
