import { cut, wholeNumber } from '../wire.js';

/** @import { DrawRandom } from '../fairness.js' */
/** @import { Terms } from '../wire.js' */
/** @import { Match } from './match.js' */

export const STACKS = ['A', 'B', 'C', 'D'];

const MAX_PLAYERS = 10;
const MAX_BULLS = 100;

/** Each number among the terms, with its default and its most. @type {[string, number, number][]} */
const NUMBERS = [
  ['turn_count', 10, 100],
  ['stack_size', 5, 100],
  ['win_score', 66, 1000],
  ['deck_size', 104, 1000],
];

const ascending = (/** @type {number} */ left, /** @type {number} */ right) => left - right;

/** @param {Terms} asked @returns {import('./index.js').Definition | null} */
export function defineTake5(asked) {
  const numbers = NUMBERS.map(([key, usual, most]) => wholeNumber(asked[key] ?? String(usual), 1, most));
  const [fewest, most, ...extra] = (asked.bull_range ?? '1-7').split('-').map((end) => wholeNumber(end, 0, MAX_BULLS));
  const isRange = extra.length === 0 && most >= Math.max(1, fewest);
  if (!isRange || numbers.some(Number.isNaN)) return null;
  const [handSize, , , deckSize] = numbers;
  const seats = Math.min(MAX_PLAYERS, Math.floor((deckSize - STACKS.length) / handSize));
  const words = [...NUMBERS.map(([key], index) => `${key}=${numbers[index]}`), `bull_range=${fewest}-${most}`];
  return seats < 2 ? null : { words, least: 2, most: seats };
}

/** @param {number} face @param {Terms} terms */
export function bullsOf(face, terms) {
  const [fewest, most] = (terms.bull_range ?? '1-7').split('-').map(Number);
  return Math.min(most, Math.max(fewest, usualBulls(face)));
}

/** @param {number} face */
function usualBulls(face) {
  if (face === 55) return 7;
  if (face % 11 === 0) return 5;
  if (face % 10 === 0) return 3;
  return face % 5 === 0 ? 2 : 1;
}

/** Rounds of secret choices, until one player alone is lowest and someone is out. */
export class Take5Rules {
  isOver = false;
  /** From seat 1, each lowest first. @type {number[][]} */
  #hands = [];
  /** @type {number[][]} */
  #stacks = [];
  /** Each seat's card for this turn, or null while no card is wanted. @type {Map<number, number> | null} */
  #chosen = null;
  /** Cards that are shown but not placed. Between moves, the first one's player owes a stack. @type {[number, number][]} */
  #shown = [];
  #scores;
  #terms;

  /** @param {Terms} terms @param {number} players */
  constructor(terms, players) {
    this.#terms = terms;
    this.#scores = Array.from({ length: players }, () => 0);
  }

  get result() {
    const standings = this.#scores.map((score, index) => [index + 1, score]);
    standings.sort((left, right) => left[1] - right[1]);
    return standings.map((standing) => standing.join(':')).join(' ');
  }

  /** @param {Match} match */
  start(match) {
    match.draw('deal', true);
  }

  /** @param {DrawRandom} random @param {Match} match */
  async takeDraw(random, match) {
    const deck = await random.shuffled(Number(this.#terms.deck_size));
    this.#hands = this.#scores.map(() => deck.splice(0, Number(this.#terms.turn_count)).sort(ascending));
    this.#stacks = STACKS.map((_, index) => [deck[index]]);
    this.#hands.forEach((hand, index) => match.tell(index + 1, `deal ${hand.join(' ')}`));
    this.#beginTurn(match);
  }

  /** @param {number} seat @param {string} move @param {Match} match */
  apply(seat, move, match) {
    const [verb, word] = cut(move);
    if (verb === 'card') return this.#choose(seat, move, match);
    const stack = STACKS.indexOf(word.toUpperCase());
    if (verb !== 'stack' || stack < 0 || this.#shown[0]?.[0] !== seat) return false;
    this.#placeNext(stack, true, match);
    this.#placeShown(match);
    return true;
  }

  /** @param {number} seat */
  standInMove(seat) {
    if (this.#chosen?.has(seat) === false) return `card ${this.#hands[seat - 1][0]}`;
    if (this.#shown[0]?.[0] !== seat) return null;
    const bulls = this.#stacks.map((stack) => this.#bullsIn(stack));
    return `stack ${STACKS[bulls.indexOf(Math.min(...bulls))]}`;
  }

  /** @param {number[]} stack */
  #bullsIn(stack) {
    return stack.reduce((sum, face) => sum + bullsOf(face, this.#terms), 0);
  }

  /** @param {Match} match */
  #beginTurn(match) {
    this.#chosen = new Map();
    match.tellAll(`board ${this.#stacks.join(' ')}`);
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
      this.#shown = [...this.#chosen].sort((left, right) => left[1] - right[1]);
      this.#chosen = null;
      match.tellAll(`played ${this.#shown.map((card) => card.join(':')).join(' ')}`);
      this.#placeShown(match);
    }
    return true;
  }

  /** @param {Match} match */
  #placeShown(match) {
    while (this.#shown.length > 0) {
      const [[seat, face]] = this.#shown;
      const ends = this.#stacks.map((stack) => stack[stack.length - 1]);
      const stack = ends.indexOf(Math.max(...ends.filter((end) => end < face)));
      if (stack < 0) {
        match.tellAll(`choosing ${seat}`);
        match.tell(seat, 'stack request');
        return;
      }
      this.#placeNext(stack, this.#stacks[stack].length === Number(this.#terms.stack_size), match);
    }
    if (this.#hands[0].length > 0) this.#beginTurn(match);
    else this.#endRound(match);
  }

  /** @param {number} index @param {boolean} takes @param {Match} match */
  #placeNext(index, takes, match) {
    const [[seat, face]] = this.#shown.splice(0, 1);
    if (takes) {
      const taken = this.#stacks[index].splice(0);
      this.#scores[seat - 1] += this.#bullsIn(taken);
      match.tellAll(`taken ${seat} ${STACKS[index]} ${this.#bullsIn(taken)} ${taken.join(' ')}`);
    }
    this.#stacks[index].push(face);
    match.tellAll(`placed ${seat} ${STACKS[index]} ${face}`);
  }

  /** @param {Match} match */
  #endRound(match) {
    match.tellAll(`scores ${this.#scores.join(' ')}`);
    match.unseal();
    const ranked = this.#scores.toSorted(ascending);
    this.isOver = Math.max(...ranked) >= Number(this.#terms.win_score) && ranked[0] < ranked[1];
    if (!this.isOver) this.start(match);
  }
}
