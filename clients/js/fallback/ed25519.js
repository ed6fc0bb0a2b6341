// Ed25519 (RFC 8032). BigInt does not work in constant time, so this may sign only with keys that serve one table.
import { concat, sha512 } from './sha2.js';

/**
 * Extended coordinates: the point is (x/z, y/z), and t is xy/z.
 * @typedef {{ x: bigint, y: bigint, z: bigint, t: bigint }} Point
 */

const PRIME = 2n ** 255n - 19n;
const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;
const COFACTOR = 8n;
const SIGN_BIT = 1n << 255n;

/** @param {bigint} number */
const reduce = (number) => ((number % PRIME) + PRIME) % PRIME;

/** @param {bigint} base @param {bigint} exponent */
function power(base, exponent) {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = reduce(result * result * (bit === '1' ? base : 1n));
  return result;
}

/** @param {bigint} number */
const invert = (number) => power(number, PRIME - 2n);

const CURVE_D = reduce(-121665n * invert(121666n));
const ROOT_OF_MINUS_ONE = power(2n, (PRIME - 1n) / 4n);

/** @type {Point} */
const NEUTRAL = { x: 0n, y: 1n, z: 1n, t: 0n };
const BASE = /** @type {Point} */ (pointAt(reduce(4n * invert(5n)), false));

/** Lowest byte first. @param {Uint8Array} bytes */
const toNumber = (bytes) => bytes.reduceRight((number, byte) => (number << 8n) | BigInt(byte), 0n);

/** @param {bigint} number */
const toBytes = (number) =>
  Uint8Array.from({ length: 32 }, (_, index) => Number((number >> BigInt(index * 8)) & 0xffn));

/** @param {Uint8Array[]} parts */
const hashToScalar = (...parts) => toNumber(sha512(concat(...parts))) % ORDER;

/**
 * Null if the curve has no such point.
 * @param {bigint} y
 * @param {boolean} isOdd Whether x is.
 * @returns {Point | null}
 */
function pointAt(y, isOdd) {
  const square = reduce((y * y - 1n) * invert(CURVE_D * y * y + 1n));
  const guess = power(square, (PRIME + 3n) / 8n);
  const root = [guess, reduce(guess * ROOT_OF_MINUS_ONE)].find((each) => reduce(each * each) === square);
  if (root === undefined || (root === 0n && isOdd)) return null;
  const isRootOdd = root % 2n === 1n;
  const x = isRootOdd === isOdd ? root : PRIME - root;
  return { x, y, z: 1n, t: reduce(x * y) };
}

/** @param {Uint8Array} bytes */
function decode(bytes) {
  const number = toNumber(bytes);
  const y = number % SIGN_BIT;
  return y < PRIME ? pointAt(y, number >= SIGN_BIT) : null;
}

/** @param {Point} point */
function encode({ x, y, z }) {
  const inverse = invert(z);
  return toBytes(reduce(y * inverse) + (reduce(x * inverse) % 2n) * SIGN_BIT);
}

/** It holds for any two points, the same one twice too. @param {Point} left @param {Point} right @returns {Point} */
function add(left, right) {
  const a = reduce((left.y - left.x) * (right.y - right.x));
  const b = reduce((left.y + left.x) * (right.y + right.x));
  const c = reduce(2n * CURVE_D * left.t * right.t);
  const d = reduce(2n * left.z * right.z);
  return {
    x: reduce((b - a) * (d - c)),
    y: reduce((d + c) * (b + a)),
    z: reduce((d - c) * (d + c)),
    t: reduce((b - a) * (b + a)),
  };
}

/** @param {bigint} scalar @param {Point} point */
function multiply(scalar, point) {
  let sum = NEUTRAL;
  for (const bit of scalar.toString(2)) {
    sum = add(sum, sum);
    if (bit === '1') sum = add(sum, point);
  }
  return sum;
}

/** @param {Uint8Array} seed 32 bytes. @param {Uint8Array} message */
export function sign(seed, message) {
  const expanded = sha512(seed);
  expanded[0] &= 0xf8;
  expanded[31] = (expanded[31] & 0x7f) | 0x40;
  const secret = toNumber(expanded.subarray(0, 32));
  const publicKey = encode(multiply(secret, BASE));

  const nonce = hashToScalar(expanded.subarray(32), message);
  const commitment = encode(multiply(nonce, BASE));
  const response = (nonce + hashToScalar(commitment, publicKey, message) * secret) % ORDER;
  return { publicKey, signature: concat(commitment, toBytes(response)) };
}

/** @param {Uint8Array} publicKey @param {Uint8Array} signature @param {Uint8Array} message */
export function verify(publicKey, signature, message) {
  if (publicKey.length !== 32 || signature.length !== 64) return false;
  const key = decode(publicKey);
  const commitment = signature.subarray(0, 32);
  const response = toNumber(signature.subarray(32));
  if (key === null || response >= ORDER) return false;

  // Anyone can sign for a key of small order.
  if (multiply(COFACTOR, key).x === 0n) return false;

  const negated = { ...key, x: reduce(-key.x), t: reduce(-key.t) };
  const expected = add(multiply(response, BASE), multiply(hashToScalar(commitment, publicKey, message), negated));
  return toNumber(encode(expected)) === toNumber(commitment);
}
