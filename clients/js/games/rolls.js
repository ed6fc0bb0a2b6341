import { cut, numbers } from '../wire.js';
import { Game } from './game.js';

/** @import { DrawRandom } from '../fairness.js' */
/** @typedef {{ text: string, count: number, sides: number, modifier: number, isShuffle: boolean }} Spec */
/** @typedef {{ number: number, seat: number, spec: Spec, label: string }} AskedRoll */
/** @typedef {AskedRoll & { values: number[], total: number }} Roll */

/** Reads `2d6`, `d20`, `3d8+2`, `shuffle:52` or `pick:6:49`. @param {string} text @returns {Spec | null} */
export function parseSpec(text) {
  const match = /^(?:(\d*)d(\d+)([+-]\d+)?|shuffle:(\d+)|pick:(\d+):(\d+))$/.exec(text);
  if (!match) return null;
  const [, dice, diceSides, modifier = '0', shuffled, picked, pickedFrom] = match;
  const [count, sides] = [Number(shuffled ?? picked ?? (dice || 1)), Number(shuffled ?? pickedFrom ?? diceSides)];
  const isShuffle = diceSides === undefined;
  return count >= 1 && count <= 500 && sides >= (isShuffle ? count : 1) && sides <= 1e6
    ? { text, count, sides, modifier: Number(modifier), isShuffle }
    : null;
}

/** @param {Spec} spec @param {DrawRandom} random */
export async function rollValues(spec, random) {
  if (spec.isShuffle) return (await random.shuffled(spec.sides)).slice(0, spec.count);
  const values = [];
  while (values.length < spec.count) values.push((await random.below(spec.sides)) + 1);
  return values;
}

/** Any player rolls anything, at any time. */
export class Rolls extends Game {
  /** Oldest first. @type {Roll[]} */
  rolls = [];
  /** The roll whose values are awaited. @type {AskedRoll | null} */
  rolling = null;

  /** @override */
  get awaitsMove() {
    return this.rolling === null;
  }

  /** @override @param {string} verb @param {string} rest */
  see(verb, rest) {
    if (verb === 'draw') {
      const [number, seat, specText, label] = cut(rest, 4);
      const spec = parseSpec(specText);
      this.rolling = spec && { number: Number(number), seat: Number(seat), spec, label };
    } else if (verb === 'rolled' && this.rolling) {
      const values = numbers(rest).slice(1);
      const total = values.reduce((sum, value) => sum + value, this.rolling.spec.modifier);
      this.rolls.push({ ...this.rolling, values, total });
      this.rolling = null;
    }
  }
}
