// SHA-256 and SHA-512 (FIPS 180-4), with HMAC (RFC 2104) and HKDF (RFC 5869) over the first.

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

const HMAC_BLOCK_BYTES = 64;

/** @param {number} count */
function firstPrimes(count) {
  /** @type {bigint[]} */
  const primes = [];
  for (let candidate = 2n; primes.length < count; candidate++) {
    if (primes.every((prime) => candidate % prime !== 0n)) primes.push(candidate);
  }
  return primes;
}

/**
 * The first 64 bits after the point of a root, as a high and a low half.
 * @param {bigint} number
 * @param {bigint} degree
 */
function fractionOfRoot(number, degree) {
  const scaled = number << (64n * degree);
  let root = 0n;
  for (let bit = 1n << 70n; bit > 0n; bit >>= 1n) {
    if ((root | bit) ** degree <= scaled) root |= bit;
  }
  return [Number(BigInt.asIntN(32, root >> 32n)), Number(BigInt.asIntN(32, root))];
}

// The standard defines its constants as roots of primes. Those of SHA-256 are the high halves of those of SHA-512.
const START_512 = Int32Array.from(firstPrimes(8).flatMap((prime) => fractionOfRoot(prime, 2n)));
const ROUNDS_512 = Int32Array.from(firstPrimes(80).flatMap((prime) => fractionOfRoot(prime, 3n)));
const START_256 = START_512.filter((_, index) => index % 2 === 0);
const ROUNDS_256 = ROUNDS_512.filter((_, index) => index % 2 === 0);

/** @param {ArrayLike<number>[]} parts @returns {Bytes} */
export function concat(...parts) {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/**
 * Pads a message, and folds each block of it into the state.
 * @param {Uint8Array} message
 * @param {Int32Array} start The first state. A block is twice as long.
 * @param {number} scheduleWords
 * @param {(state: Int32Array, schedule: Int32Array) => void} fold The schedule starts with the block.
 */
function digest(message, start, scheduleWords, fold) {
  const blockBytes = start.byteLength * 2;
  const lengthBytes = blockBytes / 8;
  const padded = new Uint8Array(Math.ceil((message.length + 1 + lengthBytes) / blockBytes) * blockBytes);
  const input = new DataView(padded.buffer);
  padded.set(message);
  padded[message.length] = 0x80;
  input.setBigUint64(padded.length - 8, BigInt(message.length) * 8n);

  const state = start.slice();
  const schedule = new Int32Array(scheduleWords);
  for (let block = 0; block < padded.length; block += blockBytes) {
    for (let word = 0; word < blockBytes / 4; word++) schedule[word] = input.getInt32(block + word * 4);
    fold(state, schedule);
  }

  const output = new DataView(new ArrayBuffer(state.byteLength));
  state.forEach((word, index) => output.setInt32(index * 4, word));
  return new Uint8Array(output.buffer);
}

/** @param {number} word @param {number} bits */
const rotate = (word, bits) => (word >>> bits) | (word << (32 - bits));

/** @param {number} x @param {number} y @param {number} z */
const choose = (x, y, z) => (x & y) ^ (~x & z);

/** @param {number} x @param {number} y @param {number} z */
const majority = (x, y, z) => (x & y) ^ (x & z) ^ (y & z);

/** @param {Int32Array} state @param {Int32Array} schedule */
function fold256(state, schedule) {
  for (let round = 16; round < 64; round++) {
    const early = schedule[round - 15];
    const late = schedule[round - 2];
    const sigma0 = rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3);
    const sigma1 = rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10);
    schedule[round] = schedule[round - 16] + sigma0 + schedule[round - 7] + sigma1;
  }

  let [a, b, c, d, e, f, g, h] = state;
  for (let round = 0; round < 64; round++) {
    const first =
      h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + choose(e, f, g) + ROUNDS_256[round] + schedule[round];
    const second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + majority(a, b, c);
    h = g;
    g = f;
    f = e;
    e = (d + first) | 0;
    d = c;
    c = b;
    b = a;
    a = (first + second) | 0;
  }
  [a, b, c, d, e, f, g, h].forEach((word, index) => (state[index] += word));
}

// SHA-512 keeps each word as two halves, the high one first, since BigInt would take a minute over a large receipt.

/**
 * One half of a word that is rotated to the right, but not by 32.
 * @param {number} own The half in the place that is wanted.
 * @param {number} other
 * @param {number} bits
 */
const rotateHalf = (own, other, bits) =>
  bits < 32 ? (own >>> bits) | (other << -bits) : (other >>> bits) | (own << -bits);

/** @param {number} own @param {number} other @param {number} first @param {number} second */
const rotateTwice = (own, other, first, second) => rotateHalf(own, other, first) ^ rotateHalf(own, other, second);

/** @param {Int32Array} words @param {number} at @param {number} high @param {number} low */
function addTo(words, at, high, low) {
  const sum = (words[at + 1] >>> 0) + (low >>> 0);
  words[at] += high + (sum > 0xffffffff ? 1 : 0);
  words[at + 1] = sum;
}

/**
 * Adds an earlier word of the schedule, rotated twice and shifted once.
 * @param {Int32Array} schedule @param {number} at @param {number} from @param {number[]} bits
 */
function addMixed(schedule, at, from, [first, second, shift]) {
  const high = schedule[from];
  const low = schedule[from + 1];
  const mixedHigh = rotateTwice(high, low, first, second) ^ (high >>> shift);
  const mixedLow = rotateTwice(low, high, first, second) ^ rotateHalf(low, high, shift);
  addTo(schedule, at, mixedHigh, mixedLow);
}

/**
 * Adds a working word, rotated thrice.
 * @param {Int32Array} work
 * @param {number} at
 * @param {number} from
 * @param {number[]} bits
 */
function addRotated(work, at, from, [first, second, third]) {
  const high = work[from];
  const low = work[from + 1];
  const mixedHigh = rotateTwice(high, low, first, second) ^ rotateHalf(high, low, third);
  const mixedLow = rotateTwice(low, high, first, second) ^ rotateHalf(low, high, third);
  addTo(work, at, mixedHigh, mixedLow);
}

const SIGMA_0 = [1, 8, 7];
const SIGMA_1 = [19, 61, 6];
const SUM_0 = [28, 34, 39];
const SUM_1 = [14, 18, 41];

// Where the working words stand.
const [A, B, C, D, E, F, G, H] = [0, 2, 4, 6, 8, 10, 12, 14];

/** @param {Int32Array} state @param {Int32Array} schedule */
function fold512(state, schedule) {
  for (let at = 32; at < 160; at += 2) {
    schedule[at] = schedule[at - 32];
    schedule[at + 1] = schedule[at - 31];
    addMixed(schedule, at, at - 30, SIGMA_0);
    addTo(schedule, at, schedule[at - 14], schedule[at - 13]);
    addMixed(schedule, at, at - 4, SIGMA_1);
  }

  const work = state.slice();
  for (let at = 0; at < 160; at += 2) {
    // H gathers the standard's T1, gives it to D, gathers T2, and then becomes A as the others move down.
    addRotated(work, H, E, SUM_1);
    addTo(work, H, choose(work[E], work[F], work[G]), choose(work[E + 1], work[F + 1], work[G + 1]));
    addTo(work, H, ROUNDS_512[at], ROUNDS_512[at + 1]);
    addTo(work, H, schedule[at], schedule[at + 1]);
    addTo(work, D, work[H], work[H + 1]);
    addRotated(work, H, A, SUM_0);
    addTo(work, H, majority(work[A], work[B], work[C]), majority(work[A + 1], work[B + 1], work[C + 1]));
    const high = work[H];
    const low = work[H + 1];
    work.copyWithin(B, A, H);
    work[A] = high;
    work[A + 1] = low;
  }
  for (let at = A; at <= H; at += 2) addTo(state, at, work[at], work[at + 1]);
}

/** @param {Uint8Array} message */
export const sha256 = (message) => digest(message, START_256, 64, fold256);

/** @param {Uint8Array} message */
export const sha512 = (message) => digest(message, START_512, 160, fold512);

/** @param {Uint8Array} key @param {Uint8Array} message */
export function hmacSha256(key, message) {
  const block = new Uint8Array(HMAC_BLOCK_BYTES);
  block.set(key.length > HMAC_BLOCK_BYTES ? sha256(key) : key);
  const innerKey = block.map((byte) => byte ^ 0x36);
  const outerKey = block.map((byte) => byte ^ 0x5c);
  return sha256(concat(outerKey, sha256(concat(innerKey, message))));
}

/**
 * With an empty salt.
 * @param {Uint8Array} root
 * @param {Uint8Array} info
 * @param {number} length In bytes, up to 8,160.
 */
export function hkdfSha256(root, info, length) {
  const key = hmacSha256(new Uint8Array(), root);
  let output = new Uint8Array();
  let block = new Uint8Array();
  for (let counter = 1; output.length < length; counter++) {
    block = hmacSha256(key, concat(block, info, [counter]));
    output = concat(output, block);
  }
  return output.slice(0, length);
}
