/** @import { Terms } from '../wire.js' */
/** @import { Match } from './match.js' */

export const STACKS = ['A', 'B', 'C', 'D'];

export const ascending = (/** @type {number} */ left, /** @type {number} */ right) => left - right;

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

/** The part of Take 5 that lies face up, however the cards were dealt: the stacks and the scores. */
export class Placing {
  /** @type {number[][]} */
  #stacks = [];
  /**
   * Cards that are shown but not placed. Between moves, the first one's player owes a stack.
   * @type {[number, number][]}
   */
  #shown = [];
  #scores;
  #terms;

  /** @param {Terms} terms @param {number} players */
  constructor(terms, players) {
    this.#terms = terms;
    this.#scores = Array.from({ length: players }, () => 0);
  }

  /** The seat that must take a stack before the turn can end, or 0. */
  get chooser() {
    return this.#shown[0]?.[0] ?? 0;
  }

  get cheapestStack() {
    const bulls = this.#stacks.map((stack) => this.#bullsIn(stack));
    return STACKS[bulls.indexOf(Math.min(...bulls))];
  }

  /** Whether someone is out, and one player alone is lowest. */
  get isDecided() {
    const ranked = this.#scores.toSorted(ascending);
    return Math.max(...ranked) >= Number(this.#terms.win_score) && ranked[0] < ranked[1];
  }

  get result() {
    const standings = this.#scores.map((score, index) => [index + 1, score]);
    standings.sort((left, right) => left[1] - right[1]);
    return standings.map((standing) => standing.join(':')).join(' ');
  }

  /** @param {number[]} starters */
  lay(starters) {
    this.#stacks = starters.map((face) => [face]);
  }

  /** @param {Match} match */
  tellBoard(match) {
    match.tellAll(`board ${this.#stacks.join(' ')}`);
  }

  /** @param {Match} match */
  tellScores(match) {
    match.tellAll(`scores ${this.#scores.join(' ')}`);
  }

  /**
   * Shows each seat's card, and places them until one needs a `chooser`.
   * @param {Map<number, number>} faces
   * @param {Match} match
   */
  show(faces, match) {
    this.#shown = [...faces].sort((left, right) => left[1] - right[1]);
    match.tellAll(`played ${this.#shown.map((card) => card.join(':')).join(' ')}`);
    this.#placeShown(match);
  }

  /**
   * Gives the chooser a stack and goes on placing. False if there is no such stack.
   * @param {string} name
   * @param {Match} match
   */
  take(name, match) {
    const stack = STACKS.indexOf(name.toUpperCase());
    if (stack < 0) return false;
    this.#placeNext(stack, true, match);
    this.#placeShown(match);
    return true;
  }

  /** @param {number[]} stack */
  #bullsIn(stack) {
    return stack.reduce((sum, face) => sum + bullsOf(face, this.#terms), 0);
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
}
