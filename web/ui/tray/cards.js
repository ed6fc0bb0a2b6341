// How the cards of a tray's decks are drawn.
import { spoken } from '../controls.js';
import { h } from '../dom.js';

/** @type {Record<string, [symbol: string, name: string]>} */
const SUITS = { S: ['♠', 'spades'], H: ['♥', 'hearts'], D: ['♦', 'diamonds'], C: ['♣', 'clubs'] };

/** A card with no face is drawn from the back. @param {string | null} face */
export function playingCard(face) {
  if (face === null) return h('span.playing-card.back', spoken('a hidden card'));
  const [, rank, suit] = /^([2-9AJQK]|10)([SHDC])$/.exec(face) ?? [];
  if (!suit) return h('span.playing-card', { class: face.length > 3 && 'worded' }, h('bdi', face));
  const [symbol, name] = SUITS[suit];
  // The selector keeps a phone from drawing a suit as an emoji.
  const pip = h('span.pip', { 'aria-hidden': true }, `${symbol}\uFE0E`);
  return h('span.playing-card', { class: 'HD'.includes(suit) && 'red' }, rank, pip, spoken(` of ${name}`));
}

/** @param {{ face: string | null }[]} cards */
export const cardRow = (cards) =>
  h(
    'div.card-row',
    cards.map(({ face }) => playingCard(face)),
  );
