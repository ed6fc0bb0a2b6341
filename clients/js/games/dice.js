import { cut } from '../wire.js';
import { Game } from './game.js';

/** One roll of one die. */
export class Dice extends Game {
  /** The face that came up, from 1. It stays null until every secret behind it has come. @type {bigint | null} */
  face = null;
  #outcome = '0';

  get sides() {
    return BigInt(`0x${this.table.terms.modulo}`);
  }

  /** @override @param {string} verb @param {string} rest */
  see(verb, rest) {
    if (verb === 'outcome') this.#outcome = rest;
    if (verb === 'usertext' && Number(cut(rest, 3)[1]) === this.table.size)
      this.face = BigInt(`0x${this.#outcome}`) + 1n;
  }
}
