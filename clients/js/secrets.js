import { signEd25519 } from './crypto.js';
import { deriveSecret, DICE_DIGITS, digestOf, DRAW_DIGITS, fromHex, toHex } from './fairness.js';
import { utf8 } from './wire.js';

/** @import { TableView } from './view.js' */

/** One player's secrets at one table. */
export class Secrets {
  #root;
  #view;

  /** @param {string} root @param {TableView} view */
  constructor(root, view) {
    this.#root = root;
    this.#view = view;
  }

  // The seed is part of the purpose, so no server can get the same secret out of a seat at two tables.
  /** @param {number} draw */
  #usertext(draw) {
    return deriveSecret(
      this.#root,
      `${this.#view.seed}${draw}`,
      this.#view.terms.rules === 'dice' ? DICE_DIGITS : DRAW_DIGITS,
    );
  }

  /** @param {number} draw */
  async digest(draw) {
    return digestOf(this.#view.seed, await this.#usertext(draw));
  }

  /** The message that opens this seat's digest for a draw. @param {number} draw */
  async reveal(draw) {
    const usertext = await this.#usertext(draw);
    return this.#view.terms.rules === 'dice'
      ? `usertext reveal ${usertext}`
      : `share ${draw} ${usertext} ${await this.digest(draw + 1)}`;
  }

  /** Signs with this seat's own key. @param {string} text */
  async sign(text) {
    const seed = await deriveSecret(this.#root, 'signing key', 64);
    const signed = await signEd25519(fromHex(seed), utf8(text));
    return { key: toHex(signed.publicKey), signature: toHex(signed.signature) };
  }
}
