import { signEd25519 } from '../crypto.js';
import { deriveSecret, fromHex, toHex } from '../fairness.js';
import { BlindSecret } from './secret.js';
import { inParts } from './step.js';

/** @import { BlindDeck } from './deck.js' */

/** One holder's private side of a deck. It answers what the deck waits for, and nothing else. Steps come signed. */
export class BlindHolder {
  #name;
  #privateKey;

  /**
   * Use `of`.
   * @param {BlindDeck} deck
   * @param {string} name
   * @param {string} secret
   * @param {string} privateKey
   * @param {string} signingKey
   */
  constructor(deck, name, secret, privateKey, signingKey) {
    this.deck = deck;
    this.secret = new BlindSecret(secret);
    this.signingKey = signingKey;
    this.#name = name;
    this.#privateKey = privateKey;
  }

  /**
   * A holder whose secret and key follow from its root, so that a reload loses neither.
   * @param {BlindDeck} deck @param {string} name @param {string} root @param {string} seed
   */
  static async of(deck, name, root, seed) {
    // With the origin in its purpose, a secret that has opened serves no other deck, nor this one with other holders.
    const secret = await deriveSecret(root, `blind secret ${deck.log.origin}`, 64);
    const privateKey = await deriveSecret(root, `${seed}blind key`, 64);
    const { publicKey } = await signEd25519(fromHex(privateKey), new Uint8Array());
    return new BlindHolder(deck, name, secret, privateKey, toHex(publicKey));
  }

  /** @param {string} text */
  sign(text) {
    return this.deck.log.sign(this.#name, text, this.#privateKey);
  }

  /** @param {number} [mostKeys] In one step. */
  async owedSteps(mostKeys) {
    return Promise.all((await this.#owedTexts(mostKeys)).map((text) => this.sign(text)));
  }

  /** @param {number[]} positions */
  async show(...positions) {
    const words = await Promise.all(positions.map((position) => this.#keyWord(position)));
    return this.sign(`show ${words.join(' ')}`);
  }

  /** Gives the secret up, so that the deck goes on without this holder. */
  leave() {
    return this.sign(`leave ${this.secret.hex}`);
  }

  /** Closes the deck over a position that was dealt to this holder and is no card. */
  doubt() {
    return this.sign(`doubt ${this.secret.hex}`);
  }

  /** @param {number} position */
  async #keyWord(position) {
    return `${position}:${await this.secret.keyFor(position)}`;
  }

  /** @param {number} [mostKeys] */
  async #owedTexts(mostKeys) {
    const { deck, secret } = this;
    switch (deck.dutyOf(this.#name)) {
      case 'commit':
        return [`commit ${this.signingKey} ${await deck.digestOf(this.#name, secret)}`];
      case 'mix':
      case 'lock':
        return deck.passBy(secret);
      case 'keys': {
        const words = await Promise.all(deck.keysOwedBy(this.#name).map((position) => this.#keyWord(position)));
        return inParts(words, mostKeys).map((part) => `keys ${part}`);
      }
      case 'open':
        return [`open ${secret.hex}`];
      default:
        return [];
    }
  }
}
