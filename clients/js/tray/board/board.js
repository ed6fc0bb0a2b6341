// A tray's open decks and rounds, as anyone may know them. It follows from the ledger, and is plain data to be stored.
import { demand } from '../../errors.js';
import { cut, same } from '../../wire.js';
import { cardsOf, isListable, playOnDeck } from './decks.js';
import { MOST_ROUNDS, ROUND_MEMBERS } from './limits.js';
import { endRounds, playInRound } from './rounds.js';

/** @import { Entry } from '../certificate.js' */

/**
 * @typedef {{ number: number, dealer: string, digest: string, mix: string | null, name: string, cards: string }} Deck
 * @typedef {{ deck: string, position: number, place: 'hand' | 'shown' | 'discarded' | 'turned', holder: string | null, veil: string | null, face: string | null }} Card
 * @typedef {{ round: string, name: string, veil: string | null, text: string | null }} Choice
 * @typedef {{ decks: Deck[], cards: Card[], choices: Choice[] }} Board
 */

/**
 * A round that has ended. `missing` had not unsealed.
 * @typedef {{ name: string, choices: Record<string, string>, missing: string[] }} Round
 */

/**
 * The cards that an entry moved, or all of an audited deck's, and the rounds that it ended.
 * @typedef {{ cards: Card[], rounds: Round[] }} Change
 */

export const BOARD_VERBS = ['deck', 'card', 'choice'];

/** @returns {Board} */
export const emptyBoard = () => ({ decks: [], cards: [], choices: [] });

/** @param {Board} board @param {string | null} name */
export const heldBy = (board, name) => board.cards.filter((card) => card.place === 'hand' && same(card.holder, name));

/**
 * Takes the next entry. One that no honest tray would make now throws `Fraud`.
 * @param {Board} board
 * @param {Entry} entry
 * @returns {Promise<Change>}
 */
export async function play(board, entry) {
  const { act } = entry;
  if ('deck' in act) return { cards: await playOnDeck(board, entry, act), rounds: [] };
  if ('round' in act) return { cards: [], rounds: await playInRound(board, entry, act) };
  if (act.kind === 'leave') return dismiss(board, entry.name);
  if (act.kind === 'remove') return dismiss(board, act.name);
  if (act.kind !== 'close') return { cards: [], rounds: [] };
  demand(board.decks.length === 0, `the tray closes with the deck ${board.decks[0]?.name} not audited`);
  return { cards: [], rounds: endRounds(board, () => true) };
}

/** Takes a roll that has ended, which may be a deck's shuffle. @param {Board} board @param {Entry} roll */
export function endShuffle(board, { number, mix }) {
  const deck = board.decks.find((each) => each.number === number && each.mix === null);
  if (deck && mix) deck.mix = mix;
  else if (deck) board.decks = board.decks.filter((each) => each !== deck);
}

/**
 * Takes one of the lines that tell a board to a newcomer.
 * @param {Board} board
 * @param {string} verb
 * @param {string} rest
 */
export function addListed(board, verb, rest) {
  const known = (/** @type {string} */ word) => (word === '?' ? null : word);
  if (verb === 'deck') {
    const [number, dealer, digest, mix, name, cards] = cut(rest, 6);
    board.decks.push({ number: Number(number), dealer, digest, mix: known(mix), name, cards });
  } else if (verb === 'card') {
    const [deck, position, word, ...others] = cut(rest, 6);
    const [holder, veil, face] = others.map(known);
    demand(Number(position) === cardsOf(board, deck).length + 1, 'its list of cards is not in order');
    const place = /** @type {Card['place']} */ (word);
    board.cards.push({ deck, position: Number(position), place, holder, veil, face });
  } else {
    const [round, name, veil, text] = cut(rest, 4);
    board.choices.push({ round, name, veil: known(veil), text: text || null });
  }
  const fits = board.choices.length <= MOST_ROUNDS * ROUND_MEMBERS && isListable(board);
  demand(fits, 'it lists decks or rounds that no tray could hold');
}

// Anyone may take the name from now on, and must inherit neither its cards nor its part in a round.
/** @param {Board} board @param {string} name */
function dismiss(board, name) {
  const cards = heldBy(board, name);
  cards.forEach((card) => (card.place = 'discarded'));
  return { cards, rounds: endRounds(board, (choice) => same(choice.name, name) && choice.text === null) };
}
