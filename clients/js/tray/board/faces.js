import { demand } from '../../errors.js';
import { cut, same } from '../../wire.js';
import { MOST_CARDS } from './limits.js';
import { isFace } from './pack.js';
import { cardVeilOf } from './server-shuffle.js';

/** @import { Card } from './board.js' */

/**
 * The faces that a member has been told. Each is found by its VEIL, so one that the ledger does not bind is never
 * given.
 */
export class Faces {
  /** @type {Map<string | null, { deck: string, face: string }>} */
  #told = new Map();
  /** Those of the last connection, so that a hand does not go blank while the server tells it again. */
  #former = this.#told;

  /** Those of blind decks, which this member has worked out itself. @type {Map<string, Map<number, string>>} */
  #uncovered = new Map();

  /** The server is about to tell every card that is held. */
  startAfresh() {
    if (this.#told.size > 0) this.#former = this.#told;
    this.#told = new Map();
  }

  /** @param {string} id @param {string} rest What follows `hand`. */
  async add(id, rest) {
    const [deck, , face, salt] = cut(rest, 4);
    demand(isFace(face) && this.#told.size < MOST_CARDS, 'it tells you of cards that no deck could hold');
    this.#told.set(await cardVeilOf(id, salt, face), { deck, face });
  }

  /** @param {Card} card @param {string} face */
  uncover(card, face) {
    const deck = card.deck.toLowerCase();
    this.#uncovered.set(deck, (this.#uncovered.get(deck) ?? new Map()).set(card.position, face));
    return this.seen(card);
  }

  /** @param {string} deck */
  forget(deck) {
    this.#uncovered.delete(deck.toLowerCase());
    this.#told = new Map([...this.#told].filter(([, card]) => !same(card.deck, deck)));
  }

  /** @param {Card[]} hand */
  demandAll(hand) {
    const untold = hand.find(({ veil }) => veil !== null && !this.#told.has(veil));
    demand(!untold, `it has not told you the card #${untold?.position} of ${untold?.deck} that it dealt you`);
  }

  /** A copy of a card, with its face if this member may know it. @param {Card} card @returns {Card} */
  seen = (card) => ({
    ...card,
    face: card.face ?? this.#faceOf(card) ?? null,
  });

  /** @param {Card} card */
  #faceOf({ deck, position, veil }) {
    if (veil === null) return this.#uncovered.get(deck.toLowerCase())?.get(position);
    return (this.#told.get(veil) ?? this.#former.get(veil))?.face;
  }
}
