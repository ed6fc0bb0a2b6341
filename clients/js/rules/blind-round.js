import { hashLines } from '../blind/step-log.js';
import { STACKS } from './take5-placing.js';

/** @import { BlindDeck } from '../blind/deck.js' */
/** @import { BlindSecret } from '../blind/secret.js' */
/** @typedef {'shuffling' | 'dealing' | 'sealing' | 'showing' | 'placing' | 'over'} Phase */

/** @param {number} first @param {number} length */
const range = (first, length) => Array.from({ length }, (_, index) => first + index);

/** Where the cards of one blind round are. A hand is a set of positions, and a seat's holder is its number. */
export class BlindRound {
  /** @type {Phase} */
  phase = 'shuffling';
  /** Counts from 1. */
  turn = 0;
  /** The seats that have had their second chance in this turn. @type {Set<number>} */
  late = new Set();
  /** The seats whose hand has been turned up, for the house to play. @type {Set<number>} */
  exposed = new Set();
  /** The seat that closed the deck over a card of its own, or 0. */
  doubter = 0;
  /** @type {Map<number, string>} */
  seals = new Map();
  /** @type {Map<number, number>} */
  #shown = new Map();
  /** @type {Set<number>} */
  #facesUp = new Set();
  #hands;
  #starters;

  /** @param {BlindDeck} deck @param {number} handSize @param {number} players */
  constructor(deck, handSize, players) {
    this.deck = deck;
    this.#hands = range(0, players).map((index) => range(index * handSize + 1, handSize));
    this.#starters = range(players * handSize + 1, STACKS.length);
  }

  get hasCards() {
    return this.#hands[0].length > 0;
  }

  /** The positions that a seat has not shown yet. @param {number} seat */
  handOf(seat) {
    return this.#hands[seat - 1];
  }

  /** @param {Phase} phase */
  isAt(phase) {
    return this.phase === phase && this.deck.stage === 'dealing';
  }

  /** @param {number} seat */
  owesSeal(seat) {
    return this.isAt('sealing') && !this.seals.has(seat) && !this.#shown.has(seat);
  }

  /** @param {number} seat */
  owesShow(seat) {
    return this.isAt('showing') && !this.#shown.has(seat);
  }

  /**
   * The key is the salt, and the turn keeps two seals of one card from being told alike.
   * @param {number} seat @param {number} position @param {string} key
   */
  sealOf(seat, position, key) {
    return hashLines(this.deck.log.origin, seat, this.turn, `${position}:${key}`);
  }

  /** @param {number} seat @param {number} position @param {string} key */
  async opensSeal(seat, position, key) {
    return this.handOf(seat).includes(position) && (await this.sealOf(seat, position, key)) === this.seals.get(seat);
  }

  /**
   * The position that a seat sealed in this turn, or 0 for none in its hand.
   * @param {number} seat
   * @param {BlindSecret} secret
   */
  async findSealed(seat, secret) {
    for (const position of this.handOf(seat)) {
      if (await this.opensSeal(seat, position, await secret.keyFor(position))) return position;
    }
    return 0;
  }

  /**
   * The positions in a seat's hand by their faces, lowest first, or null if those are not so many different cards.
   * @param {number} seat @param {BlindSecret} [own]
   */
  async look(seat, own) {
    const positions = this.handOf(seat);
    const faces = await this.#newFaces(positions, own);
    const cards = faces?.map((face, index) => /** @type {const} */ ([face, positions[index]]));
    return cards ? new Map(cards.sort((left, right) => left[0] - right[0])) : null;
  }

  deal() {
    this.phase = 'dealing';
    this.#hands.forEach((hand, index) => hand.forEach((position) => this.deck.deal(position, `${index + 1}`)));
    this.#starters.forEach((position) => this.deck.deal(position));
  }

  beginTurn() {
    this.phase = 'sealing';
    this.turn++;
    this.seals.clear();
    this.#shown.clear();
    this.late.clear();
  }

  /** @param {number} seat @param {number} position */
  show(seat, position) {
    this.#shown.set(seat, position);
    this.#hands[seat - 1] = this.handOf(seat).filter((other) => other !== position);
  }

  /** The faces that start the stacks, or null if someone has cheated. */
  turnUpStarters() {
    return this.#turnUp(this.#starters);
  }

  /** The turn's faces by seat, or null if someone has cheated. */
  async turnUpShown() {
    const faces = await this.#turnUp([...this.#shown.values()]);
    return faces && new Map([...this.#shown.keys()].map((seat, index) => [seat, faces[index]]));
  }

  /** @param {number[]} positions */
  async #turnUp(positions) {
    const faces = await this.#newFaces(positions);
    faces?.forEach((face) => this.#facesUp.add(face));
    return faces;
  }

  /** @param {number[]} positions @param {BlindSecret} [own] */
  async #newFaces(positions, own) {
    const found = await Promise.all(positions.map((position) => this.deck.faceAt(position, own)));
    const faces = new Set(found.flatMap((face) => (face === null || this.#facesUp.has(face) ? [] : [face])));
    return faces.size === positions.length ? [...faces] : null;
  }
}
