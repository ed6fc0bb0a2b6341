// How cards move between a deck, the hands and the table, however the deck was shuffled.
import { demand } from '../../errors.js';
import { same } from '../../wire.js';
import { endsBlindDeck, isBlindAct } from './blind-act.js';
import { MOST_CARDS, MOST_DECKS } from './limits.js';
import { packOrRefusal } from './pack.js';
import { auditedFaces, demandProof } from './server-shuffle.js';

/** @import { Header } from '../header.js' */
/** @import { CardAct, DeckAct } from './act.js' */
/** @import { Board, Card, Deck } from './board.js' */

/** @param {Board} board @param {string} name */
export const findDeck = (board, name) => board.decks.find((deck) => same(deck.name, name));

/** In the order of their positions. @param {Board} board @param {string} deck */
export const cardsOf = (board, deck) => board.cards.filter((card) => same(card.deck, deck));

/** Before the shuffle. None if the deck is not well formed. @param {Deck} deck */
export function facesOf(deck) {
  const pack = packOrRefusal(deck.cards);
  return pack instanceof Error ? [] : pack.faces;
}

/** Whether the decks are within the limits, and hold every card that is said to have left them. @param {Board} board */
export function isListable(board) {
  const sizes = board.decks.map((deck) => facesOf(deck).length);
  const dealt = board.decks.map((deck) => cardsOf(board, deck.name).length);
  const sum = (/** @type {number[]} */ counts) => counts.reduce((total, count) => total + count, 0);
  const fitsLimits = sizes.length <= MOST_DECKS && sum(sizes) <= MOST_CARDS;
  return fitsLimits && sum(dealt) === board.cards.length && sizes.every((size, at) => size > 0 && dealt[at] <= size);
}

/** @param {Board} board @param {Header & { hash: string }} entry @param {DeckAct} act @returns {Promise<Card[]>} */
export async function playOnDeck(board, entry, act) {
  const { number, name, pledges } = entry;
  const deck = findDeck(board, act.deck);
  if (act.kind === 'deck') {
    demand(!deck, `entry ${number} shuffles ${act.deck}, which is open`);
    demand(isBlindAct(act) === Boolean(act.pack.isBlind), `entry ${number} names no holders for its blind deck`);
    const [digest, mix] = act.pack.isBlind ? [entry.hash, entry.hash] : [pledges[0].digest, null];
    board.decks.push({ number, dealer: name, digest, mix, name: act.deck, cards: act.pack.canonical });
    demand(isListable(board), `entry ${number} opens more cards than a tray may hold`);
    return [];
  }

  demand(deck?.mix, `entry ${number} uses ${act.deck}, which is no open and shuffled deck`);
  demand(isBlindAct(act) === isBlind(deck), `entry ${number} mistakes who shuffled ${act.deck}`);
  if (isBlindAct(act)) return playBlind(board, entry, act, deck);
  if (act.kind !== 'audit') return moveCards(board, entry, /** @type {CardAct} */ (act), deck);
  const faces = await auditedFaces(entry.id, deck, facesOf(deck), cardsOf(board, deck.name), act.usertext);
  return remove(board, deck).map((card) => ({ ...card, face: faces[card.position - 1] }));
}

/** @param {Deck} deck */
export const isBlind = (deck) => deck.cards.endsWith(' blind');

/** Gives the cards that had left it. @param {Board} board @param {Deck} deck */
function remove(board, deck) {
  const cards = cardsOf(board, deck.name);
  board.decks = board.decks.filter((each) => each !== deck);
  board.cards = board.cards.filter((card) => !cards.includes(card));
  return cards;
}

/**
 * What the entry does to the board follows from its TEXT, which `BlindDecks` proves.
 * @param {Board} board @param {Header} entry @param {import('./blind-act.js').BlindAct} act @param {Deck} deck
 */
async function playBlind(board, entry, act, deck) {
  const turnUp = (/** @type {import('./act.js').Note} */ { position, face }) => {
    const card = cardsOf(board, deck.name)[position - 1];
    demand(card?.place === 'turned' && card.face === null, `entry ${entry.number} gives a face that nobody asked for`);
    return Object.assign(card, { face });
  };
  const moved = 'notes' in act ? await moveCards(board, entry, act, deck) : act.blind.notes.map(turnUp);
  return endsBlindDeck(act) ? remove(board, deck) : moved;
}

/** @param {Board} board @param {Header} entry @param {CardAct} act @param {Deck} deck */
async function moveCards(board, entry, act, deck) {
  const cards = cardsOf(board, deck.name);
  const moved = 'positions' in act ? fromHand(entry, act.positions, cards) : fromTop(entry, act.count, deck, cards);
  const expected = act.kind === 'discard' ? [] : moved;
  demand(
    act.notes.map((note) => note.position).join() === expected.map((card) => card.position).join(),
    `the answer in entry ${entry.number} is not about the cards that were asked for`,
  );
  const veiled = isBlind(deck) ? [] : act.notes;
  for (const [index, note] of veiled.entries()) await demandProof(entry, act.kind, note, moved[index]);

  for (const [index, card] of moved.entries()) {
    card.face = act.notes[index]?.face ?? null;
    if (act.kind === 'deal') Object.assign(card, { place: 'hand', holder: act.to, veil: act.notes[index].proof });
    if (act.kind === 'show') card.place = 'shown';
    if (act.kind === 'discard') card.place = 'discarded';
  }
  if ('count' in act) board.cards.push(...moved);
  return moved;
}

/** @param {Header} entry @param {number} count @param {Deck} deck @param {Card[]} cards @returns {Card[]} */
function fromTop(entry, count, deck, cards) {
  demand(cards.length + count <= facesOf(deck).length, `entry ${entry.number} takes more than ${deck.name} has left`);
  return Array.from({ length: count }, (_, index) => ({
    deck: deck.name,
    position: cards.length + index + 1,
    place: 'turned',
    holder: null,
    veil: null,
    face: null,
  }));
}

/** @param {Header} entry @param {number[]} positions @param {Card[]} cards */
function fromHand({ number, name }, positions, cards) {
  const picked = positions.map((position) => cards[position - 1]);
  const areHeld = picked.every((card) => card?.place === 'hand' && same(card.holder, name));
  demand(areHeld && new Set(picked).size === picked.length, `entry ${number} plays a card that ${name} does not hold`);
  return picked;
}
