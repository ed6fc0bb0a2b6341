import { decodeSaved, utf8 } from '../wire.js';

/**
 * @typedef {object} Receipt
 * @property {string} id
 * @property {string} game
 * @property {string} host
 * @property {string} terms
 * @property {string} seed
 * @property {{ seat: number, name: string, digest: string | null, usertext?: string | null, options?: string | null }[]} seats
 * @property {string | null} [outcome]
 * @property {string | null} [previous]
 * @property {ReceiptDraw[] | null} [draws]
 * @property {ReceiptMove[] | null} [moves]
 * @property {string | null} [result]
 * @property {Record<string, string | undefined> | null} [attachments]
 * @property {string} verdict
 * @property {string | null} [reason]
 * @property {string} closed
 * @property {string} key
 * @property {string | null} [signature]
 */
/** @typedef {{ seat: number, move: string, after: number, house?: boolean }} ReceiptMove */
/**
 * @typedef {{ number: number, purpose: string, shares: { seat: number, usertext: string, next: string }[], sealed?: boolean, owed?: boolean }} ReceiptDraw
 */

/**
 * A type's name, a list of one shape, or an object of shapes. A member whose name ends in `?` may be null or missing.
 * @typedef {string | Shapes | { [member: string]: Shape }} Shape
 */
/** @typedef {Shape[]} Shapes */

/** @type {Shape} */
const RECEIPT = {
  id: 'string',
  game: 'string',
  host: 'string',
  terms: 'string',
  seed: 'string',
  verdict: 'string',
  closed: 'string',
  key: 'string',
  'outcome?': 'string',
  'previous?': 'string',
  'result?': 'string',
  'reason?': 'string',
  'signature?': 'string',
  seats: [{ seat: 'number', name: 'string', 'digest?': 'string', 'usertext?': 'string', 'options?': 'string' }],
  'attachments?': { 'grammar?': 'string', 'start?': 'string' },
  'draws?': [
    {
      number: 'number',
      purpose: 'string',
      'sealed?': 'boolean',
      'owed?': 'boolean',
      shares: [{ seat: 'number', usertext: 'string', next: 'string' }],
    },
  ],
  'moves?': [{ seat: 'number', move: 'string', after: 'number', 'house?': 'boolean' }],
};

const MAX_DEPTH = 64;

// A receipt that was pasted from a chat may still be in its Markdown fence.
const FENCE = /^`+(?:json)?|`+$/gi;

/**
 * Reads a receipt however it was saved, with the bytes that its signature should cover.
 * @param {Uint8Array | string} file
 * @throws {SyntaxError} It is not a receipt.
 */
export function readReceipt(file) {
  const text = (typeof file === 'string' ? file : decodeSaved(file)).trim().replace(FENCE, '');
  const json = parse(text);
  if (json?.format !== 1)
    throw new SyntaxError(
      typeof json?.format === 'number'
        ? `it has format ${json.format}, and this version reads format 1`
        : 'it is JSON, but has no `format` number',
    );
  demandShape(json, RECEIPT, '');
  // Two members of one name would let a reader and the signature check see different receipts. Parsing keeps only one.
  if (countStrings(text) !== countStrings(canonical(json)))
    throw new SyntaxError('an object in it has two members of one name');
  if (!numbersIn(text).every(isWhole)) throw new SyntaxError('a number in it is not an integer');
  const signed = utf8(canonical(Object.fromEntries(Object.entries(json).filter(([name]) => name !== 'signature'))));
  const receipt = /** @type {Receipt} */ (json);
  receipt.seats.forEach((seat) => (seat.digest ??= null));
  return { receipt, signed };
}

/** @param {string} text */
function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    throw new SyntaxError(text.trim() === '' ? 'it is empty' : 'it is not JSON, or it was cut short');
  }
}

/** @param {string} json */
const countStrings = (json) => json.replace(/\\./g, '').replace(/[^"]+/g, '').length / 2;

/** @param {string} json */
const numbersIn = (json) =>
  json
    .replace(/\\./g, '')
    .replace(/"[^"]*"/g, '')
    .match(/\d[\d.e+-]*/gi) ?? [];

/** Judged by its digits, since parsing would round something like 1e-400 to a whole number. @param {string} number */
function isWhole(number) {
  const [mantissa, exponent = 0] = number.split(/e/i);
  const digits = mantissa.replace('.', '').replace(/0+$/, '');
  return digits === '' || digits.length <= mantissa.split('.')[0].length + Number(exponent);
}

/** @param {unknown} value */
function kindOf(value) {
  if (Array.isArray(value)) return 'list';
  return value === null ? 'null' : typeof value;
}

/** The RFC 8785 form of JSON whose numbers are all integers. @param {any} value @returns {string} */
function canonical(value, depth = 0) {
  if (depth > MAX_DEPTH) throw new SyntaxError('it is nested too deeply');
  if (typeof value === 'number' && !Number.isSafeInteger(value))
    throw new SyntaxError('a number in it is not an integer');
  if (Array.isArray(value)) return `[${value.map((item) => canonical(item, depth + 1)).join()}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  return `{${Object.keys(value)
    .sort()
    .map((name) => `${JSON.stringify(name)}:${canonical(value[name], depth + 1)}`)
    .join()}}`;
}

/** @param {any} value @param {Shape} shape @param {string} path */
function demandShape(value, shape, path) {
  const kind = typeof shape === 'string' ? shape : kindOf(shape);
  if (kind !== kindOf(value)) throw new SyntaxError(`its \`${path.slice(1)}\` is missing, or is no ${kind}`);
  if (Array.isArray(shape)) {
    /** @type {unknown[]} */ (value).forEach((item, index) => demandShape(item, shape[0], `${path}[${index}]`));
  } else if (typeof shape !== 'string') {
    for (const [member, inner] of Object.entries(shape)) {
      const name = member.replace('?', '');
      if (name === member || (value[name] ?? null) !== null) demandShape(value[name], inner, `${path}.${name}`);
    }
  }
}
