import { signEd25519, verifyEd25519 } from '../crypto.js';
import { fromHex, sha256, toHex } from '../fairness.js';
import { utf8 } from '../wire.js';

/** @import { Step } from './step.js' */

const joined = (/** @type {(string | number)[]} */ lines) => `${lines.join('\n')}\n`;

/** SHA-256 of lines, each ended by a line feed. @param {(string | number)[]} lines */
export const hashLines = (...lines) => sha256(joined(lines));

/** What people compare, away from the server, to know that a signing key is their friend's. @param {string} key */
export const fingerprintOf = async (key) => (await hashLines(key)).slice(0, 16).replace(/.{4}(?=.)/g, '$&-');

/**
 * What a deck's steps are signed over. A signature covers all that its step answers, so a holder who was fed a false
 * past signs nothing that passes in the true one.
 */
export class StepLog {
  /** @type {string[]} */
  #unfolded = [];

  /** @param {string} origin Stands for the table, the deck and its holders. */
  constructor(origin) {
    this.origin = origin;
    /** Stands for those, and for every step up to the last `fold`. */
    this.context = origin;
  }

  /** Gives the text with its signature. @param {string} holder @param {string} text @param {string} privateKey */
  async sign(holder, text, privateKey) {
    const { signature } = await signEd25519(fromHex(privateKey), this.#signed(holder, text));
    return `${text} ${toHex(signature)}`;
  }

  /** Records a step if this key signed it. @param {string} holder @param {Step} step @param {string} key */
  async tryAdd(holder, { text, signature }, key) {
    const isSigned = await verifyEd25519(fromHex(key), fromHex(signature), this.#signed(holder, text));
    if (isSigned) this.#unfolded.push(`${holder} ${text}`);
    return isSigned;
  }

  /** Moves the context on. That is safe only when no holder owes a step. */
  async fold() {
    this.context = await hashLines(this.context, ...this.#unfolded.splice(0));
  }

  /** @param {string} holder @param {string} text */
  #signed(holder, text) {
    // A holder may leave or ask at any moment, so those steps cannot wait for the context to stand still.
    const context = /^(leave|ask) /.test(text) ? this.origin : this.context;
    return utf8(joined(['fairdice blind 1', context, holder, text]));
  }
}
