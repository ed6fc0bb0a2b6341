import { digestOf, DRAW_DIGITS, DICE_DIGITS, isHex } from './fairness.js';
import { same } from './wire.js';

/** Follows each committed seat's digest from draw to draw. */
export class DigestChain {
  #seed;
  #used;

  /**
   * @param {string} seed
   * @param {(string | null)[]} first Every seat's first digest from seat 0, and null for a trusting seat.
   */
  constructor(seed, first) {
    this.#seed = seed;
    this.#used = new Set(first.map((digest) => digest?.toUpperCase()));
    this.current = [...first];
    /** The seats that share in every draw, in order. */
    this.seats = first.flatMap((digest, seat) => (digest === null ? [] : [seat]));
  }

  /** @param {string} usertext @param {string | null | undefined} digest */
  async opens(usertext, digest) {
    return isHex(usertext, DRAW_DIGITS, DICE_DIGITS) && same(await digestOf(this.#seed, usertext), digest);
  }

  /**
   * Takes one share, and says what is wrong with it, if anything.
   * @param {number} draw @param {number} seat @param {string | null} usertext Null while it is sealed. @param {string} next
   */
  async advance(draw, seat, usertext, next) {
    if (usertext !== null && !(await this.opens(usertext, this.current[seat])))
      return `seat ${seat}'s secret in draw ${draw} does not match its digest`;
    if (!isHex(next, 64) || this.#used.has(next.toUpperCase()))
      return `seat ${seat}'s next digest in draw ${draw} is malformed or repeats an earlier one`;
    this.#used.add(next.toUpperCase());
    this.current[seat] = next;
    return null;
  }
}
