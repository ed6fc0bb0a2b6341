import { readCanonical } from '../notation/index.js';
import { cut, isName } from '../wire.js';
import { readBoardAct } from './board/act.js';

/**
 * What an entry's TEXT says.
 * @typedef {{ kind: 'roll', dice: import('../notation/index.js').DiceRoll }
 *   | { kind: 'hidden', veil: string }
 *   | { kind: 'join', mode: string }
 *   | { kind: 'remove' | 'handover', name: string }
 *   | { kind: 'unhide', number: number }
 *   | { kind: 'void', number: number, missing: string[] }
 *   | { kind: 'move', text: string }
 *   | import('./board/act.js').DeckAct
 *   | import('./board/act.js').RoundAct
 *   | { kind: 'leave' | 'lock' | 'unlock' | 'close' | 'unknown' }} Act
 */

/** @param {string} text */
export const isNumber = (text) => /^[1-9]\d{0,9}$/.test(text);

/** @param {Act} act */
export const needsChance = (act) =>
  act.kind === 'roll' || act.kind === 'hidden' || (act.kind === 'deck' && !act.pack.isBlind);

/** Never fails: a TEXT that this version would not have written is `unknown`. @param {string} text @returns {Act} */
export function readAct(text) {
  if (text === 'leave' || text === 'lock' || text === 'unlock' || text === 'close') return { kind: text };
  const [verb, rest] = cut(text);
  const [first, ...others] = rest.split(' ');
  if (verb === 'roll') return readRoll(rest);
  if (verb === 'join' && ['check', 'trust', 'person'].includes(rest)) return { kind: verb, mode: rest };
  if ((verb === 'remove' || verb === 'handover') && isName(rest)) return { kind: verb, name: rest };
  if (verb === 'unhide' && isNumber(rest)) return { kind: verb, number: Number(rest) };
  if (verb === 'void' && isNumber(first) && others.length > 0)
    return { kind: verb, number: Number(first), missing: others };
  if (verb === 'move' && rest !== '') return { kind: verb, text: rest };
  return readBoardAct(text) ?? { kind: 'unknown' };
}

/** @param {string} text @returns {Act} */
function readRoll(text) {
  const veil = /^hidden ([0-9A-F]{64})$/.exec(text)?.[1];
  if (veil) return { kind: 'hidden', veil };
  const dice = readCanonical(text);
  return dice ? { kind: 'roll', dice } : { kind: 'unknown' };
}
