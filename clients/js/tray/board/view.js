// A board as a program or a page reads it.
import { blindRecordOf } from './blind-decks.js';
import { cardsOf, facesOf, isBlind } from './decks.js';
import { choicesOf, roundsIn } from './rounds.js';

/** @import { Board, Card } from './board.js' */

/**
 * `cards` are those that have left it. A blind deck has its `holders`, and those whose clients it waits for, unless
 * this client has not followed it.
 * @typedef {{ number: number, name: string, dealer: string, isShuffled: boolean, left: number, cards: Card[] }
 *   & { isBlind: boolean, holders: string[], awaited: string[] }} OpenDeck
 */
/** @typedef {{ name: string, members: { name: string, hasSealed: boolean, choice: string | null }[] }} OpenRound */

/**
 * @param {import('./blind-decks.js').Followed & { board: Board }} chain
 * @param {(card: Card) => Card} seen
 * @returns {OpenDeck[]}
 */
export const openDecks = (chain, seen) =>
  chain.board.decks.map((deck) => {
    const { number, name, dealer, mix } = deck;
    const cards = cardsOf(chain.board, name).map(seen);
    const { holders = [], awaited = [] } = blindRecordOf(chain, name) ?? {};
    return {
      number,
      name,
      dealer,
      isShuffled: mix !== null,
      left: facesOf(deck).length - cards.length,
      cards,
      isBlind: isBlind(deck),
      holders,
      awaited,
    };
  });

/** @param {Board} board @returns {OpenRound[]} */
export const openRounds = (board) =>
  roundsIn(board.choices).map((round) => ({
    name: round,
    members: choicesOf(board, round).map(({ name, veil, text }) => ({ name, hasSealed: veil !== null, choice: text })),
  }));
