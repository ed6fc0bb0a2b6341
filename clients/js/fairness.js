import { hashSha256, hkdf, hmacWith, randomBytes } from './crypto.js';
import { isName, same, utf8 } from './wire.js';

export const DICE_DIGITS = 250;
export const DRAW_DIGITS = 64;

const WORD_VALUES = 2 ** 32;

/** @param {ArrayBuffer | Uint8Array} bytes */
export const toHex = (bytes) =>
  Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, '0'))
    .join('')
    .toUpperCase();

/** @param {string} hex */
export const fromHex = (hex) => Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));

/** @param {unknown} text @param {number} least @param {number} most @returns {text is string} */
export const isHex = (text, least = 1, most = least > 1 ? least : Infinity) =>
  typeof text === 'string' && text.length >= least && text.length <= most && /^[0-9a-f]+$/i.test(text);

/** @param {string} text */
export const sha256 = async (text) => toHex(await hashSha256(utf8(text)));

/** A seat's commitment to a secret. @param {string} seed @param {string} usertext */
export const digestOf = (seed, usertext) => sha256(seed + usertext);

/** The ID of a table's receipt. @param {string} seed */
export const idOf = async (seed) => (await sha256(seed)).slice(0, 32).toLowerCase();

/** A dice table's outcome, in hex and counting from 0. @param {string[]} usertexts @param {string} modulo In hex. */
export const outcomeOf = (usertexts, modulo) =>
  (usertexts.reduce((sum, usertext) => sum + BigInt(`0x${usertext}`), 0n) % BigInt(`0x${modulo}`))
    .toString(16)
    .toUpperCase();

/** @param {string} seed @param {number} number @param {string} purpose @param {string[]} usertexts */
export const drawKey = (seed, number, purpose, usertexts) =>
  sha256(`${seed}draw ${number} ${purpose} ${usertexts.join(' ')}`);

export const newRoot = () => toHex(randomBytes(32));

/**
 * One of any number of secrets that follow from a root. Knowing some tells nothing of the others.
 * @param {string} root @param {string} purpose @param {number} digits
 */
export const deriveSecret = async (root, purpose, digits) =>
  toHex(await hkdf(fromHex(root), utf8(purpose), digits / 2));

/**
 * Says what is wrong with a seed, if anything.
 * @param {string} seed
 * @param {string} game
 * @param {string} terms
 * @param {string} [host]
 */
export async function seedFault(seed, game, terms, host) {
  const [seedHost, seedGame, time, padding, ...rest] = seed.split(' ^ ');
  if (
    seed.length !== 250 ||
    rest.length !== 1 ||
    rest[0] !== '' ||
    !isName(seedHost) ||
    !isName(seedGame) ||
    !isTimestamp(time) ||
    !isHex(padding)
  ) {
    return 'the seed is not in the form HOST ^ GAME ^ TIMESTAMP ^ PADDING ^';
  }
  if (!same(seedGame, game) || !same(seedHost, host ?? seedHost))
    return `the seed belongs to another table, ${seedHost}'s ${seedGame}`;
  return padding.startsWith(await sha256(terms)) ? null : 'the seed does not fix these terms';
}

/** @param {string} text */
export const isTimestamp = (text) =>
  /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/.test(text) && !Number.isNaN(Date.parse(`${text.replace(' ', 'T')}Z`));

/** The chance that one draw yields: an endless run of numbers that follows from every seat's secret. */
export class DrawRandom {
  #hmac;
  /** @type {number[]} */
  #words = [];
  #used = 0;
  #blocks = 0;

  /** @param {string} key From `drawKey`. */
  constructor(key) {
    this.#hmac = hmacWith(fromHex(key));
  }

  /** @param {number} bound 1 to 2^32. */
  async below(bound) {
    for (;;) {
      if (this.#used === this.#words.length) await this.#refill();
      const word = this.#words[this.#used++];
      if (word < WORD_VALUES - (WORD_VALUES % bound)) return word % bound;
    }
  }

  /** The numbers 1 to `count`, shuffled. @param {number} count */
  async shuffled(count) {
    const items = Array.from({ length: count }, (_, index) => index + 1);
    for (let index = count - 1; index > 0; index--) {
      const other = await this.below(index + 1);
      [items[index], items[other]] = [items[other], items[index]];
    }
    return items;
  }

  // Each call to WebCrypto is a round trip to another thread, so a long shuffle asks for ever more blocks at once.
  async #refill() {
    const hmac = await this.#hmac;
    const count = Math.min(this.#blocks + 1, 1024);
    const blocks = await Promise.all(Array.from({ length: count }, () => hmac(utf8(String(this.#blocks++)))));
    this.#words = blocks.flatMap((block) =>
      Array.from({ length: 8 }, (_, word) => new DataView(block.buffer, block.byteOffset).getUint32(word * 4)),
    );
    this.#used = 0;
  }
}
