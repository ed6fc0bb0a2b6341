// The open decks: this member's hand, what the others hold and have played, and the ways to deal.
import { distinct, same } from '../../../clients/js/wire.js';
import { redraw } from '../app.js';
import { bind, command, counted, field, form, select, spoken, submit } from '../controls.js';
import { h } from '../dom.js';
import { cardRow, playingCard } from './cards.js';
import { careful } from './careful.js';
import { nameFor } from './words.js';

/** @import { Tray } from '../../../clients/js/index.js' */
/** @import { Card } from '../../../clients/js/tray/board/board.js' */
/** @import { OpenDeck } from '../../../clients/js/tray/board/view.js' */

// No member can have this name.
const EVERYONE = '*';
const COUNTS = Array.from({ length: 15 }, (_, index) => `${index + 1}`);

const draft = { name: '', cards: '', count: '1', to: EVERYONE };

/** The cards of the hand that have been tapped, by their veils. @type {Set<string | null>} */
const picked = new Set();

/** @param {Tray} tray */
export function decksPanel(tray) {
  const decks = tray.decks.map((deck) => deckSection(tray, deck));
  if (!tray.isMember) return decks;
  if (decks.length > 0) return [decks, h('details', h('summary', 'Another deck'), newDeck(tray))];
  return [h('h2', 'Cards'), newDeck(tray)];
}

/** @param {Tray} tray */
function newDeck(tray) {
  const unused = ['main', ...COUNTS.map((count) => `deck${Number(count) + 1}`)].find((name) =>
    tray.decks.every((deck) => !same(deck.name, name)),
  );
  const shuffle = async () => {
    const name = draft.name.trim().replace(/\s+/g, '_') || (unused ?? 'main');
    const { state } = await tray.shuffle(name, draft.cards.trim() || 'standard');
    if (state === 'void') throw new Error('That shuffle is void, because a secret did not come in time. Try again');
    Object.assign(draft, { name: '', cards: '' });
  };
  const input = (/** @type {'name' | 'cards'} */ member, /** @type {string | undefined} */ placeholder) =>
    h('input', {
      ...bind(draft, member),
      placeholder,
      autocapitalize: 'off',
      autocomplete: 'off',
      spellcheck: 'false',
    });
  return form(
    'form.stack',
    shuffle,
    h(
      'div.board-form',
      field('Cards', input('cards', 'standard')),
      field('Deck name', input('name', unused)),
      submit('button.primary', 'Shuffle'),
    ),
    h(
      'p.muted',
      ['Or ', h('code', '104'), ' for numbered cards, or your own: ', h('code', 'wolf*2 seer'), '. '],
      'The server sees every card, but cannot choose one without the deck’s audit proving that.',
    ),
  );
}

/** @param {Tray} tray @param {OpenDeck} deck */
function deckSection(tray, deck) {
  const turned = deck.cards.filter((card) => card.place === 'turned');
  const isOpen = tray.isMember && deck.isShuffled;
  return h(
    'section.deck',
    { key: deck.number, 'aria-label': `Deck ${deck.name}` },
    h(
      'h2',
      deck.name,
      ' ',
      h('small.muted', deck.isShuffled ? `${counted(deck.left, 'card')} left` : 'being shuffled…'),
    ),
    isOpen && ownHand(tray, deck),
    h('dl.holdings', turned.length > 0 && [h('dt', 'Turned up'), h('dd', cardRow(turned))], holdings(tray, deck)),
    isOpen && dealing(tray, deck),
  );
}

/** @param {Tray} tray @param {OpenDeck} deck */
function ownHand(tray, deck) {
  const hand = tray.hand(deck.name);
  if (hand.length === 0) return null;
  const chosen = hand.filter((card) => picked.has(card.veil));
  const toggle = (/** @type {Card} */ { veil }) => {
    if (!picked.delete(veil)) picked.add(veil);
    redraw();
  };
  const play = (/** @type {'show' | 'discard'} */ verb) => async () => {
    await tray[verb](deck.name, ...chosen);
    chosen.forEach((card) => picked.delete(card.veil));
  };
  const buttons = hand.map((card) =>
    h(
      'button',
      { key: card.position, 'aria-pressed': picked.has(card.veil), onclick: () => toggle(card) },
      playingCard(card.face),
    ),
  );
  const actions =
    chosen.length === 0
      ? h('span.muted', 'Your hand. Tap the cards to play.')
      : [command('button.small.primary', play('show'), 'Show'), command('button.small', play('discard'), 'Discard')];
  return [
    h('div.card-row.own-hand', { role: 'group', 'aria-label': 'Your hand' }, buttons),
    h('div.actions.playing', actions),
  ];
}

/** @param {Tray} tray @param {OpenDeck} deck */
function holdings(tray, { cards }) {
  const isOnView = (/** @type {Card} */ card) =>
    card.place === 'shown' || (card.place === 'hand' && !same(card.holder, tray.name));
  const onView = cards.filter(isOnView);
  const holders = distinct(onView.flatMap((card) => card.holder ?? []));
  return holders.map((holder) => [
    h('dt', nameFor(holder, tray.name)),
    h('dd', cardRow(onView.filter((card) => same(card.holder, holder)))),
  ]);
}

/** @param {Tray} tray @param {OpenDeck} deck */
function dealing(tray, deck) {
  const names = tray.company.members.map((member) => member.name);
  if (!names.includes(draft.to)) draft.to = EVERYONE;
  const count = Number(draft.count);
  const deal = async () => {
    const receivers = draft.to === EVERYONE ? names : [draft.to];
    if (receivers.length * count > deck.left)
      throw new Error(`${deck.name} has only ${counted(deck.left, 'card')} left`);
    for (const name of receivers) await tray.deal(deck.name, name, count);
  };
  const mayAudit = tray.isMaker || same(deck.dealer, tray.name) || !names.includes(deck.dealer);
  const of = spoken(` from ${deck.name}`);
  return [
    h(
      'div.board-form',
      select(
        'How many',
        bind(draft, 'count'),
        COUNTS.map((each) => [each, each]),
      ),
      select('To', bind(draft, 'to'), [[EVERYONE, 'Everyone'], ...names.map(option)]),
      command('button', deal, 'Deal', of),
    ),
    h(
      'div.actions',
      command('button.small', () => tray.deal(deck.name, tray.name ?? ''), 'Draw one', of),
      command('button.small', () => tray.turn(deck.name, count), `Turn up ${count}`, of),
      mayAudit &&
        careful(['Audit', spoken(` ${deck.name}`)], `Close ${deck.name}, and show everyone every hand?`, () =>
          tray.audit(deck.name),
        ),
    ),
  ];
}

/** @param {string} name @returns {[string, string]} */
const option = (name) => [name, name];
