import { DrawRandom, sha256 } from '../fairness.js';
import { factorOf, invert, keyFor, multiply } from './curve.js';

/** One holder's secret for one deck, and the shuffle and keys that follow from it. */
export class BlindSecret {
  /** @param {string} hex */
  constructor(hex) {
    this.hex = hex;
  }

  /** The key that locks a position, counting from 1. @param {number} position */
  keyFor(position) {
    return this.#derive(`r ${position}`);
  }

  /** The first pass: the same key on every point, and then a shuffle. @param {string[]} points */
  async mix(points) {
    const order = await new DrawRandom(await this.#derive('shuffle')).shuffled(points.length);
    const shuffled = order.map((from) => points[from - 1]);
    return multiply(await this.#derive('k'), shuffled);
  }

  /** The second pass: that key comes off, and each position's own goes on. @param {string[]} points */
  async lock(points) {
    const unmix = invert(factorOf(await this.#derive('k')));
    const locked = points.map(async (point, index) => {
      const swap = keyFor(unmix * factorOf(await this.keyFor(index + 1)));
      return multiply(/** @type {string} */ (swap), [point]);
    });
    return (await Promise.all(locked)).flat();
  }

  /** @param {string} purpose */
  #derive(purpose) {
    return sha256(`${this.hex} ${purpose}`);
  }
}
