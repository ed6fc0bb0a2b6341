// Curve25519 as X25519 has it. Points and keys are 32 bytes, lowest first, in upper-case hex.
import { x25519With } from '../crypto.js';
import { fromHex, sha256, toHex } from '../fairness.js';

const PRIME = 2n ** 255n - 19n;
const ORDER = 2n ** 252n + 0x14def9dea2f79cd65812631a5cf5d3edn;
const COFACTOR = 8n;

// The curve is v^2 = u^3 + A u^2 + u.
const A = 486662n;

// X25519 makes every key 8 times a number from here up to twice this.
const LEAST_EIGHTH = 2n ** 251n;
const EIGHTH = invert(COFACTOR);
const ZERO_KEY = '0'.repeat(64);

// Every key turns these into the same point.
const LOW_ORDER = [
  '0000000000000000000000000000000000000000000000000000000000000000',
  '0100000000000000000000000000000000000000000000000000000000000000',
  'E0EB7A7C3B41B8AE1656E3FAF19FC46ADA098DEB9C32B1FD866205165F49B800',
  '5F9C95BCA3508C24B1D0B1559C83EF5B04445CC4581C8E86D8224EDDD09F1157',
];

const reversed = (/** @type {string} */ hex) => (hex.match(/../g) ?? []).reverse().join('');
const toNumber = (/** @type {string} */ hex) => BigInt(`0x${reversed(hex)}`);
const fromNumber = (/** @type {bigint} */ number) => reversed(number.toString(16).padStart(64, '0')).toUpperCase();

/** @param {string} key @param {string[]} points */
export async function multiply(key, points) {
  const times = await x25519With(fromHex(key));
  return Promise.all(points.map(async (point) => toHex(await times(fromHex(point)))));
}

/** Whether this is a point of the curve, rather than of its twist, and not of low order. @param {string} point */
export function isSound(point) {
  const u = toNumber(point);
  return u < PRIME && !LOW_ORDER.includes(point) && isSquare((((u + A) * u + 1n) * u) % PRIME);
}

/** Points of prime order whose relations to any others nobody knows. @param {string[]} texts */
export async function pointsFor(texts) {
  // Any key clears the cofactor.
  return multiply(ZERO_KEY, await Promise.all(texts.map(hashToCurve)));
}

/** The factor by which keys multiply a point, one after another. @param {string[]} keys */
export const factorOf = (...keys) => keys.reduce((product, key) => (product * clamped(key)) % ORDER, 1n);

/** @param {bigint} factor */
export function invert(factor) {
  let inverse = 1n;
  for (const bit of (ORDER - 2n).toString(2)) inverse = (inverse * inverse * (bit === '1' ? factor : 1n)) % ORDER;
  return inverse;
}

/**
 * The key that multiplies by this factor or by its negative, which gives the same u. One factor in 2^125 has none.
 * @param {bigint} factor
 */
export function keyFor(factor) {
  const eighth = (factor * EIGHTH) % ORDER;
  const larger = eighth > ORDER - eighth ? eighth : ORDER - eighth;
  return larger < 2n * LEAST_EIGHTH ? fromNumber(larger * COFACTOR) : null;
}

/** @param {string} key */
const clamped = (key) => (((toNumber(key) / COFACTOR) % LEAST_EIGHTH) + LEAST_EIGHTH) * COFACTOR;

/** @param {string} text */
async function hashToCurve(text) {
  for (let attempt = 0; ; attempt++) {
    const point = fromNumber(BigInt.asUintN(255, toNumber(await sha256(`${text} ${attempt}`))));
    if (isSound(point)) return point;
  }
}

/** By the Jacobi symbol, which takes a fraction of the time of Euler's test. @param {bigint} number */
function isSquare(number) {
  let [top, bottom] = [number, PRIME];
  let isPositive = true;
  while (top !== 0n) {
    const low = Number(bottom & 7n);
    for (; (top & 1n) === 0n; top >>= 1n) isPositive = isPositive !== (low === 3 || low === 5);
    if ((top & 3n) === 3n && low % 4 === 3) isPositive = !isPositive;
    [top, bottom] = [bottom % top, top];
  }
  return isPositive;
}
