import { factorOf, invert, keyFor, multiply, pointsFor } from './curve.js';

/** @import { BlindSecret } from './secret.js' */

/**
 * A deck's points as they go round its holders twice: to be mixed, and then to be locked. Holders count from 0 here.
 */
export class Passes {
  /** @type {string[][]} */
  #made = [[]];
  #cards;
  #size;
  #holders;

  /** @param {string} id @param {string} deck @param {number} size @param {number} holders */
  constructor(id, deck, size, holders) {
    this.#cards = pointsFor(Array.from({ length: size }, (_, index) => `fairdice card ${id} ${deck} ${index + 1}`));
    this.#size = size;
    this.#holders = holders;
  }

  /** How many passes are complete. */
  get count() {
    return this.#made.length - 1;
  }

  get areDone() {
    return this.count === 2 * this.#holders;
  }

  get passer() {
    return this.count % this.#holders;
  }

  get verb() {
    return this.#verbOf(this.count);
  }

  /** The position of the first point that the pass under way still lacks. */
  get nextPosition() {
    return this.#made[this.count].length + 1;
  }

  /** What the last complete pass gave. */
  get latest() {
    return this.#made[this.count - 1];
  }

  /** The points that the pass under way still lacks, as this secret gives them. @param {BlindSecret} secret */
  async restBy(secret) {
    return (await this.#compute(this.count, secret)).slice(this.nextPosition - 1);
  }

  /** Adds points to the pass under way, and says whether that completes it. @param {string[]} points */
  add(points) {
    if (this.#made[this.count].push(...points) < this.#size) return false;
    this.#made.push([]);
    return true;
  }

  /**
   * The verb of a holder's first pass that does not follow from this secret.
   * @param {number} holder
   * @param {BlindSecret} secret
   */
  async findFalse(holder, secret) {
    for (let pass = holder; this.#made[pass]?.length > 0; pass += this.#holders) {
      const due = await this.#compute(pass, secret);
      if (this.#made[pass].some((point, index) => point !== due[index])) return this.#verbOf(pass);
    }
    return null;
  }

  /**
   * The face that every holder's key for a position uncovers, or null.
   * @param {number} position
   * @param {string[]} keys
   */
  async uncover(position, keys) {
    const unlock = keyFor(invert(factorOf(...keys)));
    if (!unlock) return null;
    const [point] = await multiply(unlock, [this.latest[position - 1]]);
    return (await this.#cards).indexOf(point) + 1 || null;
  }

  /** @param {number} pass */
  #verbOf(pass) {
    return pass < this.#holders ? 'mix' : 'lock';
  }

  /** @param {number} pass @param {BlindSecret} secret */
  async #compute(pass, secret) {
    const input = pass === 0 ? await this.#cards : this.#made[pass - 1];
    return secret[this.#verbOf(pass)](input);
  }
}
