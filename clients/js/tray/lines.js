// Puts the lines of one entry together again. It judges only their order.
import { demand } from '../errors.js';
import { cut } from '../wire.js';
import { readAct } from './act.js';
import { FORMAT, writeHeader } from './header.js';

/** @import { Certificate, Ending, Entry, Identity } from './certificate.js' */
/** @import { Call, Pledge } from './header.js' */

/** From an entry's `call` to its `signed`. */
export class SigningLines {
  /** @type {Pledge[]} */
  #pledges = [];

  /** @param {string} rest What follows `call`. @param {string} previous */
  constructor(rest, previous) {
    const [number, time, name, text] = cut(rest, 4);
    /** @type {Call} */
    this.call = { number: Number(number), time, name, text };
    this.previous = previous;
  }

  /** @param {string} rest What follows `pledged`. */
  addPledge(rest) {
    const [number, name, digest] = cut(rest, 3);
    demand(Number(number) === this.call.number, `it told of a pledge for entry ${number} in the midst of another`);
    this.#pledges.push({ name, digest });
  }

  /** @param {Identity} tray @param {string} rest What follows `signed`. @returns {Certificate} */
  certify({ id, key, terms, seed }, rest) {
    const [number, next, signature] = cut(rest, 3);
    demand(Number(number) === this.call.number, `it signed entry ${number} in the midst of another`);
    const header = writeHeader({ ...this.call, id, previous: this.previous, next, pledges: this.#pledges });
    return { format: FORMAT, key, terms, seed, header, signature };
  }
}

export const ENDING_VERBS = ['revealed', 'secret', 'total', 'void'];

/** The run of lines that ends a roll, or that opens a hidden one. */
export class EndingLines {
  /** @type {Ending} */
  ending = {};

  /** @param {Entry} roll */
  constructor(roll) {
    this.roll = roll;
  }

  /** Whether nothing more is sure to come. */
  get isWhole() {
    const { usertexts, hidden, totals = [] } = this.ending;
    if (this.ending.void) return true;
    if (usertexts?.length !== this.roll.pledges.length) return false;
    const act = readAct(hidden?.text ?? this.roll.text);
    return act.kind !== 'roll' || totals.length >= act.dice.parts.reduce((sum, part) => sum + part.times, 0);
  }

  /** @param {string} verb @param {string} rest */
  add(verb, rest) {
    const { ending, roll } = this;
    const [number, words] = cut(rest);
    demand(Number(number) === roll.number, `it broke off the end of roll ${roll.number}`);
    if (verb === 'void') {
      ending.void = words.split(' ');
    } else if (verb === 'revealed') {
      const [name, usertext] = cut(words);
      ending.usertexts ??= [];
      demand(
        name === roll.pledges[ending.usertexts.length]?.name,
        `the secrets of roll ${number} do not match its pledges`,
      );
      ending.usertexts.push(usertext === '-' ? null : usertext);
    } else if (verb === 'secret') {
      const [salt, usertext, text] = cut(words, 3);
      const others = (ending.usertexts ?? roll.certificate.usertexts)?.slice(1);
      demand(others, `it opened roll ${number} before its secrets were in`);
      ending.usertexts = [usertext, ...others];
      ending.hidden = { salt, text };
    } else {
      const [value, detail] = cut(words);
      demand(
        ending.usertexts?.length === roll.pledges.length,
        `it gave a total for roll ${number} without the secrets`,
      );
      ending.totals ??= [];
      ending.totals.push({ value: /^-?\d+$/.test(value) ? Number(value) : NaN, detail });
    }
  }
}
