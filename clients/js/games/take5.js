import { demand } from '../errors.js';
import { cut, numbers } from '../wire.js';
import { Game } from './game.js';

/** @typedef {{ seat: number, face: number, stack?: string, took?: number }} Play */
/** What was shown of one deal, to hold against its shuffle when that is unsealed. @typedef {{ shown: [seat: number, face: number][], stacks?: string }} Deal */

export const STACKS = ['A', 'B', 'C', 'D'];

/** The card game. Moves are `card FACE` and `stack A`. */
export class Take5 extends Game {
  /** @override */
  sealsDraws = true;
  /** @type {number[]} */
  hand = [];
  /** A to D, each oldest first. @type {number[][]} */
  stacks = [[], [], [], []];
  /** Bulls taken so far, by seat. @type {Map<number, number>} */
  scores = new Map();
  /** The seats that have chosen this turn's card. @type {Set<number>} */
  chosen = new Set();
  /** This seat's card, until the turn's cards are shown. @type {number | null} */
  ownCard = null;
  /** The cards last shown, lowest first. @type {Play[]} */
  plays = [];
  /** The seat that must pick a stack, or 0. */
  choosing = 0;
  /** @type {'card' | 'stack' | null} */
  wants = null;
  /** @type {Deal[]} */
  #deals = [];

  /** @override */
  get awaitsMove() {
    return this.wants !== null;
  }

  get round() {
    return this.#deals.length;
  }

  /** @param {number} face */
  bullsOf(face) {
    const [least, most] = (this.table.terms.bull_range ?? '1-7').split('-').map(Number);
    const usual = face === 55 ? 7 : face % 11 === 0 ? 5 : face % 10 === 0 ? 3 : face % 5 === 0 ? 2 : 1;
    return Math.min(most, Math.max(least, usual));
  }

  /** @override @param {string} verb @param {string} rest */
  see(verb, rest) {
    const deal = this.#deals.at(-1);
    if (verb === 'draw') {
      demand(cut(rest)[1] === 'deal', 'it began a draw that is not a deal');
      this.#deals.push({ shown: [] });
    } else if (verb === 'deal') {
      demand(
        deal && !deal.stacks && this.hand.length === 0 && numbers(rest).length === Number(this.table.terms.turn_count),
        'it dealt a hand that no draw gave',
      );
      this.hand = numbers(rest);
      this.hand.forEach((face) => deal.shown.push([this.table.seat, face]));
    } else if (verb === 'board') {
      demand(deal, 'it laid out cards that no draw gave');
      demand(!deal.stacks || rest === this.stacks.join(' '), 'it changed the rows between two turns');
      deal.stacks ??= rest;
      this.stacks = rest.split(' ').map(numbers);
    } else if (verb === 'played') {
      this.plays = rest
        .split(' ')
        .map((play) => play.split(':').map(Number))
        .map(([seat, face]) => ({ seat, face }));
      demand(
        this.plays.every(({ seat, face }) => seat !== this.table.seat || face === this.ownCard),
        'it played another card for you than the one that it accepted',
      );
      this.plays.forEach(({ seat, face }) => deal?.shown.push([seat, face]));
      [this.hand, this.ownCard] = [this.hand.filter((face) => face !== this.ownCard), null];
      this.chosen.clear();
    } else if (verb === 'taken' || verb === 'placed') {
      this.#place(verb, cut(rest, 4));
    } else if (verb === 'card' || verb === 'stack') {
      this.wants = verb;
    } else if (verb === 'accepted') {
      [this.ownCard, this.wants] = [Number(cut(rest)[1]), null];
    } else if (verb === 'chosen') {
      this.chosen.add(Number(rest));
    } else if (verb === 'choosing') {
      this.choosing = Number(rest);
    } else if (verb === 'result') {
      const totals = this.table.names
        .slice(1)
        .map((_, index) => [index + 1, this.scores.get(index + 1) ?? 0])
        .sort((left, right) => left[1] - right[1]);
      demand(
        rest === totals.map((total) => total.join(':')).join(' '),
        'its result is not the sum of the bulls that were taken',
      );
    }
  }

  /** @override @param {number} number @param {import('../fairness.js').DrawRandom} random */
  async audit(number, random) {
    const [{ shown, stacks }, handSize] = [this.#deals[number - 1], Number(this.table.terms.turn_count)];
    demand(Number(this.table.terms.deck_size) <= 1000, 'its deck is larger than any that the game allows');
    const deck = await random.shuffled(Number(this.table.terms.deck_size));
    const laidOut = deck
      .slice(this.table.size * handSize)
      .slice(0, STACKS.length)
      .join(' ');
    const wasDealt = shown.every(([seat, face]) => Math.floor(deck.indexOf(face) / handSize) === seat - 1);
    demand(
      wasDealt && (stacks ?? laidOut) === laidOut,
      `the cards of round ${number} are not those that its shuffle gives`,
    );
  }

  /** @param {string} verb @param {string[]} words */
  #place(verb, [seatText, letter, amount]) {
    const [seat, stack] = [Number(seatText), STACKS.indexOf(letter)];
    const [play] = this.plays.filter((played) => !played.stack).sort((left, right) => left.face - right.face);
    demand(play?.seat === seat && stack >= 0, 'it placed a card out of turn');
    const [row, nearest] = [
      this.stacks[stack],
      Math.max(...this.stacks.map((faces) => faces.at(-1) ?? 0).filter((last) => last < play.face)),
    ];
    const isFull = row.length >= Number(this.table.terms.stack_size);
    if (verb === 'placed') {
      demand(
        play.took === undefined ? row.at(-1) === nearest && !isFull : row.length === 0,
        `it put the ${play.face} in the wrong row`,
      );
      row.push(play.face);
      play.stack = letter;
    } else {
      const isDue = play.took === undefined && (nearest === -Infinity || (row.at(-1) === nearest && isFull));
      demand(
        isDue && Number(amount) === row.reduce((sum, face) => sum + this.bullsOf(face), 0),
        `it gave seat ${seat} bulls that the rules do not`,
      );
      [this.stacks[stack], this.choosing, this.wants, play.took] = [[], 0, null, Number(amount)];
      this.scores.set(seat, (this.scores.get(seat) ?? 0) + play.took);
    }
  }
}
