import { deriveSecret, DICE_DIGITS, digestOf, DRAW_DIGITS, fromHex, toHex } from './fairness.js';
import { utf8 } from './wire.js';

/** @import { TableView } from './view.js' */

// WebCrypto takes a private Ed25519 key only inside this wrapper (RFC 8410).
const PKCS8_ED25519 = '302E020100300506032B657004220420';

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

  /** Signs with this seat's own key. Gives null in a browser without Ed25519. @param {string} text */
  async sign(text) {
    const seed = await deriveSecret(this.#root, 'signing key', 64);
    const key = await crypto.subtle
      .importKey('pkcs8', fromHex(PKCS8_ED25519 + seed), 'Ed25519', true, ['sign'])
      .catch(() => null);
    if (!key) return null;
    const { x = '' } = await crypto.subtle.exportKey('jwk', key);
    const publicKey = Uint8Array.from(atob(x.replaceAll('-', '+').replaceAll('_', '/')), (letter) =>
      letter.charCodeAt(0),
    );
    return { key: toHex(publicKey), signature: toHex(await crypto.subtle.sign('Ed25519', key, utf8(text))) };
  }
}
