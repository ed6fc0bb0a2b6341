// The games whose rules this client knows, and so can play again. A story's language is not among them.
import { isHex } from '../fairness.js';
import { readTerms } from '../wire.js';
import { BlindTake5Rules } from './blind-take5.js';
import { RollsRules } from './rolls.js';
import { defineTake5, isBlind, Take5Rules } from './take5.js';
import { defineTopple, ToppleRules } from './topple.js';

/** @import { Terms } from '../wire.js' */
/** @import { Rules } from './match.js' */

/**
 * A game's own terms, complete and in their order, and how many may play.
 * @typedef {{ words: string[], least: number, most: number }} Definition
 */

/**
 * @typedef {object} Kind
 * @property {(asked: Terms) => Definition | null} define Fills in the defaults, or gives null for terms that are not valid.
 * @property {(terms: Terms, options: string[], seed: string) => Rules | null} create Takes what each player chose in the lobby.
 * @property {boolean} [mayEndAnyTime]
 */

export const MAX_SEATS = 1000;

const MAX_MODULO_DIGITS = 200;

/** @param {Terms} asked */
function defineDice({ modulo = '6' }) {
  if (!isHex(modulo, 1, MAX_MODULO_DIGITS) || !/[^0]/.test(modulo)) return null;
  return { words: [`modulo=${modulo.replace(/^0+/, '').toUpperCase()}`], least: 1, most: MAX_SEATS };
}

/** @param {Terms} terms @param {string[]} options */
function createTopple(terms, options) {
  const teams = options.map((option) => Number(/^team=([0-5])$/.exec(option)?.[1]));
  return teams.some(Number.isNaN) ? null : new ToppleRules(terms, teams);
}

/** By the word after `rules=`. @type {Map<string | undefined, Kind>} */
export const KINDS = new Map();
KINDS.set('dice', { define: defineDice, create: () => null });
KINDS.set('rolls', {
  define: () => ({ words: [], least: 1, most: MAX_SEATS }),
  create: () => new RollsRules(),
  mayEndAnyTime: true,
});
KINDS.set('take5', {
  define: defineTake5,
  create: (terms, { length }, seed) =>
    isBlind(terms) ? new BlindTake5Rules(terms, length, seed) : new Take5Rules(terms, length),
});
KINDS.set('topple', { define: defineTopple, create: createTopple });

/**
 * What a table's terms define, or null unless they are just what a table would write when asked for these words.
 * @param {string} text The terms of a game in `KINDS`. @param {Terms} [asked] By default, the terms themselves.
 */
export function definitionOf(text, asked = readTerms(text)) {
  const { rules, hash, insecure } = readTerms(text);
  const definition = KINDS.get(rules)?.define(asked);
  if (!definition) return null;
  const words = [`rules=${rules}`, ...definition.words, `hash=${hash}`, ...(insecure ? ['insecure=yes'] : [])];
  return words.join(' ') === text ? definition : null;
}
