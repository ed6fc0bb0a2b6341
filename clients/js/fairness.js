import { isName, same, utf8 } from './wire.js';

export const DICE_DIGITS = 250;
export const DRAW_DIGITS = 64;

const WORD_VALUES = 2 ** 32;
const HMAC = { name: 'HMAC', hash: 'SHA-256' };

/** Browsers withhold WebCrypto from a page that another machine serves over plain HTTP. */
export const canCheck = () => globalThis.crypto?.subtle !== undefined;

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
export const sha256 = async (text) => toHex(await crypto.subtle.digest('SHA-256', utf8(text)));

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

export const newRoot = () => toHex(crypto.getRandomValues(new Uint8Array(32)));

/** One of any number of secrets that follow from a root. Knowing some tells nothing of the others. @param {string} root @param {string} purpose @param {number} digits */
export async function deriveSecret(root, purpose, digits) {
  const key = await crypto.subtle.importKey('raw', fromHex(root), 'HKDF', false, ['deriveBits']);
  return toHex(
    await crypto.subtle.deriveBits(
      { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: utf8(purpose) },
      key,
      digits * 4,
    ),
  );
}

/** Says what is wrong with a seed, if anything. @param {string} seed @param {string} game @param {string} terms @param {string} [host] */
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
  #key;
  /** @type {number[]} */
  #words = [];
  #used = 0;
  #blocks = 0;

  /** @param {string} key From `drawKey`. */
  constructor(key) {
    this.#key = crypto.subtle.importKey('raw', fromHex(key), HMAC, false, ['sign']);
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
    const key = await this.#key;
    const count = Math.min(this.#blocks + 1, 1024);
    const blocks = await Promise.all(
      Array.from({ length: count }, () => crypto.subtle.sign(HMAC, key, utf8(String(this.#blocks++)))),
    );
    this.#words = blocks.flatMap((block) =>
      Array.from({ length: 8 }, (_, word) => new DataView(block).getUint32(word * 4)),
    );
    this.#used = 0;
  }
}
