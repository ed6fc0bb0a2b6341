import { cut, numbers } from '../wire.js';
import { Game } from './game.js';

/** @typedef {{ text: string, seat: number, isPrivate: boolean }} PluginLine Seat 0 is the game itself. */

/** A game that the operator has loaded. This client lacks its rules, and shows it in its own words. */
export class Plugin extends Game {
  /** Every move, and all that the game has told this seat. @type {PluginLine[]} */
  lines = [];
  /** The seats that may move. @type {number[]} */
  awaited = [];

  /** @override */
  get awaitsMove() {
    return this.awaited.includes(this.table.seat);
  }

  /** The winning seats, once there is a result. */
  get winners() {
    return readPluginResult(this.table.result ?? '-').winners;
  }

  /** @override @param {string} verb @param {string} rest */
  see(verb, rest) {
    if (verb === 'awaiting') this.awaited = numbers(rest);
    if (verb === 'shown' || verb === 'private') this.lines.push({ text: rest, seat: 0, isPrivate: verb === 'private' });
    if (verb !== 'did') return;
    const [seat, text] = cut(rest);
    this.lines.push({ text, seat: Number(seat), isPrivate: false });
    this.awaited = [];
  }
}

/** Only a plug-in's terms name a version. @param {import('../wire.js').Terms} terms */
export const isPlugin = (terms) => terms.version !== undefined && terms.rules !== 'story';

/** @param {string} result The arguments of `result`. */
export function readPluginResult(result) {
  const [seats, text = ''] = cut(result);
  return { winners: seats === '-' ? [] : seats.split(',').map(Number), text };
}
