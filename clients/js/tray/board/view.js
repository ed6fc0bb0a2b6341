// A board as a program or a page reads it.
import { cardsOf, facesOf } from './decks.js';
import { choicesOf, roundsIn } from './rounds.js';

/** @import { Board, Card } from './board.js' */

/** `cards` are those that have left it. @typedef {{ number: number, name: string, dealer: string, isShuffled: boolean, left: number, cards: Card[] }} OpenDeck */
/** @typedef {{ name: string, members: { name: string, hasSealed: boolean, choice: string | null }[] }} OpenRound */

/** @param {Board} board @param {(card: Card) => Card} seen @returns {OpenDeck[]} */
export const openDecks = (board, seen) =>
  board.decks.map((deck) => {
    const { number, name, dealer, mix } = deck;
    const cards = cardsOf(board, name).map(seen);
    return { number, name, dealer, isShuffled: mix !== null, left: facesOf(deck).length - cards.length, cards };
  });

/** @param {Board} board @returns {OpenRound[]} */
export const openRounds = (board) =>
  roundsIn(board.choices).map((round) => ({
    name: round,
    members: choicesOf(board, round).map(({ name, veil, text }) => ({ name, hasSealed: veil !== null, choice: text })),
  }));
