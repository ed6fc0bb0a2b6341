import { MOST_CARDS } from '../blind/deck.js';
import { cut, wholeNumber } from '../wire.js';
import { ascending, Placing, STACKS } from './take5-placing.js';

/** @import { DrawRandom } from '../fairness.js' */
/** @import { Terms } from '../wire.js' */
/** @import { Match } from './match.js' */

const MAX_PLAYERS = 10;
const MAX_BULLS = 100;

/** Each number among the terms, with its default and its most. @type {[string, number, number][]} */
const NUMBERS = [
  ['turn_count', 10, 100],
  ['stack_size', 5, 100],
  ['win_score', 66, 1000],
  ['deck_size', 104, 1000],
];

/** Whether the players deal among themselves, so that the server sees no card. @param {Terms} terms */
export const isBlind = (terms) => terms.rules === 'take5' && terms.deal === 'blind';

/** @param {Terms} asked @returns {import('./index.js').Definition | null} */
export function defineTake5(asked) {
  const numbers = NUMBERS.map(([key, usual, most]) => wholeNumber(asked[key] ?? String(usual), 1, most));
  const [fewest, most, ...extra] = (asked.bull_range ?? '1-7').split('-').map((end) => wholeNumber(end, 0, MAX_BULLS));
  const isRange = extra.length === 0 && most >= Math.max(1, fewest);
  if (!isRange || numbers.some(Number.isNaN)) return null;
  const [handSize, , , deckSize] = numbers;
  const seats = Math.min(MAX_PLAYERS, Math.floor((deckSize - STACKS.length) / handSize));
  const words = [...NUMBERS.map(([key], index) => `${key}=${numbers[index]}`), `bull_range=${fewest}-${most}`];
  if (asked.deal === 'blind' && deckSize <= MOST_CARDS) words.push('deal=blind');
  else if ((asked.deal ?? 'server') !== 'server') return null;
  return seats < 2 ? null : { words, least: 2, most: seats };
}

/** A game that the server deals: rounds of secret choices, until one player alone is lowest and someone is out. */
export class Take5Rules {
  isOver = false;
  /** From seat 1, each lowest first. @type {number[][]} */
  #hands;
  /** Each seat's card for this turn, or null while no card is wanted. @type {Map<number, number> | null} */
  #chosen = null;
  #placing;
  #terms;

  /** @param {Terms} terms @param {number} players */
  constructor(terms, players) {
    this.#terms = terms;
    this.#hands = Array.from({ length: players }, () => []);
    this.#placing = new Placing(terms, players);
  }

  get result() {
    return this.#placing.result;
  }

  /** @param {Match} match */
  start(match) {
    match.draw('deal', true);
  }

  /** @param {DrawRandom} random @param {Match} match */
  async takeDraw(random, match) {
    const deck = await random.shuffled(Number(this.#terms.deck_size));
    this.#hands = this.#hands.map(() => deck.splice(0, Number(this.#terms.turn_count)).sort(ascending));
    this.#placing.lay(deck.slice(0, STACKS.length));
    this.#hands.forEach((hand, index) => match.tell(index + 1, `deal ${hand.join(' ')}`));
    this.#beginTurn(match);
  }

  /** @param {number} seat @param {string} move @param {Match} match */
  apply(seat, move, match) {
    const [verb, word] = cut(move);
    if (verb === 'card') return this.#choose(seat, move, match);
    if (verb !== 'stack' || this.#placing.chooser !== seat || !this.#placing.take(word, match)) return false;
    this.#endTurnIfPlaced(match);
    return true;
  }

  /** @param {number} seat */
  standInMove(seat) {
    if (this.#chosen?.has(seat) === false) return `card ${this.#hands[seat - 1][0]}`;
    return this.#placing.chooser === seat ? `stack ${this.#placing.cheapestStack}` : null;
  }

  /** @param {Match} match */
  #beginTurn(match) {
    this.#chosen = new Map();
    this.#placing.tellBoard(match);
    this.#hands.forEach((_, index) => match.tell(index + 1, 'card request'));
  }

  /** @param {number} seat @param {string} move @param {Match} match */
  #choose(seat, move, match) {
    const face = wholeNumber(cut(move)[1]);
    const hand = this.#hands[seat - 1];
    if (!this.#chosen || this.#chosen.has(seat) || !hand.includes(face)) return false;
    hand.splice(hand.indexOf(face), 1);
    this.#chosen.set(seat, face);
    match.tell(seat, `accepted ${move}`);
    match.tellAll(`chosen ${seat}`);
    if (this.#chosen.size === this.#hands.length) {
      this.#placing.show(this.#chosen, match);
      this.#chosen = null;
      this.#endTurnIfPlaced(match);
    }
    return true;
  }

  /** @param {Match} match */
  #endTurnIfPlaced(match) {
    if (this.#placing.chooser) return;
    if (this.#hands[0].length > 0) return this.#beginTurn(match);
    this.#placing.tellScores(match);
    match.unseal();
    this.isOver = this.#placing.isDecided;
    if (!this.isOver) this.start(match);
  }
}
