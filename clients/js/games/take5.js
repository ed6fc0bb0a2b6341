import { bullsOf, STACKS } from '../rules/take5-placing.js';
import { cut, numbers } from '../wire.js';
import { Game } from './game.js';

export { STACKS };

/** @typedef {{ seat: number, face: number, stack?: string, took?: number }} Play */

/** The card game. Moves are `card FACE` and `stack A`. A round's lines are proved when its deal is unsealed. */
export class Take5 extends Game {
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
  /** Counts from 1, and is 0 before the first deal. */
  round = 0;
  /**
   * At a blind table, until the cards are dealt: whose pass it is, or 0.
   * @type {{ seat: number, pass: number, passes: number } | null}
   */
  shuffle = null;
  /** At a blind table, what stands for each player's signing key, by seat. @type {Map<number, string>} */
  fingerprints = new Map();
  /** The open hands that the house plays for those who left a blind table, by seat. @type {Map<number, number[]>} */
  faceUp = new Map();
  /** How many blind deals have been opened and found true. */
  audited = 0;

  /** @override */
  get awaitsMove() {
    return this.wants !== null;
  }

  /** @param {number} face */
  bullsOf(face) {
    return bullsOf(face, this.table.terms);
  }

  /** @override @param {string} verb @param {string} rest */
  see(verb, rest) {
    switch (verb) {
      case 'draw':
        this.round++;
        break;
      case 'shuffle':
        this.round++;
        this.shuffle = { seat: 0, pass: 0, passes: 0 };
        break;
      case 'passing': {
        const [seat, pass, passes] = numbers(rest);
        this.shuffle = { seat, pass, passes };
        break;
      }
      case 'fingerprint':
        this.fingerprints.set(parseInt(rest), cut(rest)[1]);
        break;
      case 'faceup':
        this.faceUp.set(parseInt(rest), numbers(rest).slice(1));
        break;
      case 'audited':
        this.audited++;
        break;
      case 'deal':
        this.hand = numbers(rest);
        break;
      case 'board':
        this.stacks = cut(rest, STACKS.length).map(numbers);
        this.shuffle = null;
        break;
      case 'card':
      case 'stack':
        this.wants = verb;
        break;
      case 'accepted':
        this.ownCard = Number(cut(rest)[1]);
        this.wants = null;
        break;
      case 'chosen':
        this.chosen.add(Number(rest));
        break;
      case 'played':
        this.#show(rest.split(' ').map((play) => play.split(':').map(Number)));
        break;
      case 'choosing':
        this.choosing = Number(rest);
        break;
      case 'taken':
      case 'placed':
        this.#place(verb, cut(rest, 4));
        break;
    }
  }

  /** @param {number[][]} cards */
  #show(cards) {
    this.plays = cards.map(([seat, face]) => ({ seat, face }));
    this.hand = this.hand.filter((face) => face !== this.ownCard);
    for (const { seat, face } of this.plays) {
      const open = this.faceUp.get(seat)?.filter((other) => other !== face);
      if (open) this.faceUp.set(seat, open);
    }
    this.ownCard = null;
    this.chosen.clear();
  }

  /** @param {string} verb @param {string[]} words */
  #place(verb, [seatText, letter, amount]) {
    const seat = Number(seatText);
    const stack = this.stacks[STACKS.indexOf(letter)];
    const play = this.plays.find((played) => played.seat === seat);
    if (!stack || !play) return;
    if (verb === 'placed') {
      stack.push(play.face);
      play.stack = letter;
      return;
    }
    stack.length = 0;
    play.took = Number(amount);
    this.scores.set(seat, (this.scores.get(seat) ?? 0) + play.took);
    this.choosing = 0;
    this.wants = null;
  }
}
