import { LIMITS } from './limits.js';
import { fold } from './typing.js';

const LETTER = /[a-z\u007F-\u2263\u2266-\uFFFF]/;

/** The smallest pieces of notation, however they were typed. Each method takes all of its piece, or nothing. */
export class Scanner {
  #text;
  #folded;
  #at = 0;

  /** @param {string} text Tidy. */
  constructor(text) {
    this.#text = text;
    this.#folded = fold(text);
  }

  get unread() {
    return this.#text.slice(this.#at);
  }

  /** Goes back if a reading gives null. @template T @param {() => T | null} read */
  attempt(read) {
    const start = this.#at;
    const value = read();
    if (value === null) this.#at = start;
    return value;
  }

  /** The first of the texts that comes next, with no space before it. @param {string[]} texts */
  joined(...texts) {
    const found = texts.find((text) => this.#folded.startsWith(text, this.#at)) ?? null;
    this.#at += found?.length ?? 0;
    return found;
  }

  /** @param {string[]} texts */
  sign(...texts) {
    return this.#spaced(() => this.joined(...texts));
  }

  /** After a space, letters are notation only as a whole word: `d20 disarm` has a label. @param {string[]} spellings */
  word(...spellings) {
    return (
      this.joined(...spellings) ??
      this.#spaced(() => {
        const found = this.joined(...spellings);
        return LETTER.test(this.#folded.charAt(this.#at)) ? null : found;
      })
    );
  }

  digits() {
    const digits = /^\d+/.exec(this.#folded.slice(this.#at))?.[0];
    if (digits === undefined || Number(digits) > LIMITS.number) return null;
    this.#at += digits.length;
    return Number(digits);
  }

  number() {
    return this.#spaced(() => this.digits());
  }

  signedNumber() {
    return this.attempt(() => {
      const isNegative = this.sign('-') !== null;
      const number = this.number();
      return number && isNegative ? -number : number;
    });
  }

  /** The words of a `[note]`, as they were typed. */
  note() {
    return this.#spaced(() => {
      const length = /^\[[^[\]]*\]/.exec(this.#folded.slice(this.#at))?.[0].length;
      if (!length) return null;
      this.#at += length;
      return this.#text.slice(this.#at - length + 1, this.#at - 1).trim() || null;
    });
  }

  /** As many as there are. @template T @param {() => T | null} read */
  many(read) {
    const items = [];
    for (let item = this.attempt(read); item !== null; item = this.attempt(read)) items.push(item);
    return items;
  }

  /**
   * One or more, leaving a separator that nothing follows.
   * @template T
   * @param {() => T | null} read
   * @param {string[]} separators
   */
  list(read, ...separators) {
    const first = this.attempt(read);
    if (first === null) return null;
    return [first, ...this.many(() => (this.sign(...separators) ? read() : null))];
  }

  /**
   * A list with commas, in brackets.
   * @template T
   * @param {string} open
   * @param {() => T | null} read
   * @param {string} close
   */
  bracketed(open, read, close) {
    return this.attempt(() => {
      const items = this.sign(open) ? this.list(read, ',') : null;
      return items && this.sign(close) ? items : null;
    });
  }

  /** @template T @param {() => T | null} read */
  #spaced(read) {
    return this.attempt(() => {
      this.joined(' ');
      return read();
    });
  }
}
