import { cut, readTerms } from './wire.js';

/**
 * @typedef {object} Attendee
 * @property {string} name
 * @property {number} seat From 1, or 0 for none.
 * @property {string} state `asking`, `here`, `away`, `house` or `gone`.
 * @property {string | null} owes What the table waits for: `answer`, `return`, `digest`, `secret` or `move`.
 * @property {number | null} deadline When it stops waiting, on this machine's `Date.now()`.
 */

/** Who is at a table, and who is awaited, as the server tells it. Nothing proves any of this. */
export class Presence {
  /** `INIT`, `RAND`, `GENR`, `VERI` or `CLOSED`, or empty until the server has told. Only RAND takes players. */
  stage = '';
  rules = '';
  /** The seats that are taken, or kept for house bots. */
  seated = 0;
  /** The most seats. */
  size = 0;
  /** The fewest seats with which the table can start. */
  least = 0;
  isListed = false;
  /** Who may start the table and remove players. @type {string | null} */
  leader = null;
  /** Who has opened a rematch of this table. @type {string | null} */
  rematchMaker = null;
  /** By name. @type {Map<string, Attendee>} */
  players = new Map();
  #isStale = false;

  /** A whole new account is on its way, and anyone whom it leaves out has gone. */
  expectAll() {
    this.#isStale = true;
  }

  /** @param {string} message A `presence` line. */
  see(message) {
    const [, kind, rest] = cut(message, 3);
    if (kind === 'table') this.#seeTable(readTerms(rest));
    if (kind === 'player') this.#seePlayer(cut(rest)[0], readTerms(rest));
    if (kind === 'rematch') this.rematchMaker = rest;
  }

  /** @param {import('./wire.js').Terms} facts */
  #seeTable(facts) {
    if (this.#isStale) this.players.clear();
    this.#isStale = false;
    this.stage = facts.stage ?? '';
    this.rules = facts.rules ?? '';
    this.seated = Number(facts.seated ?? 0);
    this.size = Number(facts.size ?? 0);
    this.least = Number(facts.least ?? 0);
    this.isListed = facts.listed === 'yes';
    this.leader = facts.leader ?? null;
  }

  /** @param {string} name @param {import('./wire.js').Terms} facts */
  #seePlayer(name, { seat = '0', state = 'here', owes, left }) {
    const hasLeftLobby = state === 'gone' && this.stage === 'RAND';
    const deadline = left === undefined ? null : Date.now() + Number(left) * 1000;
    if (hasLeftLobby) this.players.delete(name);
    else this.players.set(name, { name, seat: Number(seat), state, owes: owes ?? null, deadline });
  }
}

/** @param {string} message */
export const isPresence = (message) => message.startsWith('presence ');
