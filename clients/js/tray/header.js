// The text that a tray signs for each entry, and the formulas of spec/tray.md.
import { sha256 } from '../fairness.js';
import { cut, isName } from '../wire.js';
import { isNumber } from './act.js';

/** @typedef {{ name: string, digest: string }} Pledge */
/** @typedef {{ number: number, time: string, name: string, text: string }} Call */
/** @typedef {Call & { id: string, previous: string, next: string, pledges: Pledge[] }} Header */
/** What a hidden roll's veil hides. @typedef {{ salt: string, text: string }} Unveiling */

export const FORMAT = 'fairdice tray 1';

/** @param {(string | number | null)[]} lines */
const joinLines = (lines) => lines.map((line) => `${line}\n`).join('');

/** @param {string} text */
const isDigest = (text) => /^[0-9A-F]{64}$/.test(text);

/** @param {string} text */
const isTime = (text) => /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/.test(text) && !Number.isNaN(Date.parse(text));

/** @param {string} text */
const isPlain = (text) => text !== '' && text.isWellFormed() && !/[\p{Cc}\u2028-\u202E\u2066-\u2069]/u.test(text);

/** @param {string} id @param {string} name @param {string} usertext */
export const pledgeOf = (id, name, usertext) => sha256(`${id} ${name} ${usertext}`);

/** @param {string} id @param {Unveiling} hidden */
export const veilOf = (id, { salt, text }) => sha256(`${id} ${salt} ${text}`);

/** @param {string} id @param {string} name @param {string} text @param {string[]} usertexts */
export const rollKeyOf = (id, name, text, usertexts) => sha256(joinLines([id, name, text, ...usertexts]));

/**
 * The members' part in a shuffle. The server's usertext comes first, and is left out.
 * @param {Header} header
 * @param {(string | null)[]} usertexts
 */
export const mixOf = ({ id, name, text }, usertexts) => sha256(joinLines([id, name, text, ...usertexts.slice(1)]));

/** @param {Header} header */
export function writeHeader({ id, number, previous, time, name, text, next, pledges }) {
  const pledgeLines = pledges.map((pledge) => `${pledge.name} ${pledge.digest}`);
  return joinLines([FORMAT, id, number, previous, time, name, text, next, ...pledgeLines]);
}

/** Null unless the text is exactly as a tray writes it. @param {string} written @returns {Header | null} */
export function readHeader(written) {
  const [, id, number, previous, time, name, text, next, ...rest] = written.split('\n');
  if (rest.length === 0) return null;
  const pledges = rest
    .slice(0, -1)
    .map((line) => cut(line))
    .map(([name, digest]) => ({ name, digest }));
  const header = { id, number: Number(number), previous, time, name, text, next, pledges };
  const isWellFormed =
    isNumber(number) &&
    isTime(time) &&
    isPlain(text) &&
    [name, ...pledges.map((pledge) => pledge.name)].every(isName) &&
    [previous, next, ...pledges.map((pledge) => pledge.digest)].every(isDigest);
  return isWellFormed && writeHeader(header) === written ? header : null;
}
