// The open decks: this member's hand, what the others hold and have played, and the ways to deal.
import { distinct, same } from '../../../clients/js/wire.js';
import { redraw } from '../app.js';
import { bind, command, counted, field, form, select, spoken, submit } from '../controls.js';
import { h } from '../dom.js';
import { blindSwitch, whyNotBlind } from '../games/blind.js';
import { cardRow, playingCard } from './cards.js';
import { careful } from './careful.js';
import { nameFor, namesFor } from './words.js';

/** @import { Tray } from '../../../clients/js/index.js' */
/** @import { Card } from '../../../clients/js/tray/board/board.js' */
/** @import { OpenDeck } from '../../../clients/js/tray/board/view.js' */

// No member can have this name.
const EVERYONE = '*';
const COUNTS = Array.from({ length: 15 }, (_, index) => `${index + 1}`);

const draft = { name: '', cards: '', count: '1', to: EVERYONE, isBlind: false };

/** The cards of the hand that have been tapped, by `keyOf`. @type {Set<string>} */
const picked = new Set();

/** @param {OpenDeck} deck @param {Card} card */
const keyOf = (deck, card) => `${deck.number} ${card.position}`;

/** @param {Tray} tray */
export function decksPanel(tray) {
  const decks = tray.decks.map((deck) => deckSection(tray, deck));
  if (!tray.isMember) return decks;
  if (decks.length > 0) return [decks, h('details', h('summary', 'Another deck'), newDeck(tray))];
  return [h('h2', 'Cards'), newDeck(tray)];
}

/**
 * A command on a blind deck ends only when every holder has answered, and the page must not stand still for one who is
 * away. So this waits only until the tray has moved on.
 * @param {Promise<unknown>} command @param {Tray} tray
 */
function begin(command, tray) {
  const before = tray.head?.number;
  return Promise.race([command, tray.until(() => tray.head?.number !== before && tray.waiting.length === 0)]);
}

/**
 * Whose turn it is at a blind deck, and why this member may be unable to take one.
 * @param {Tray} tray
 * @param {OpenDeck} deck
 */
function blindStatus(tray, { holders, awaited }) {
  if (holders.length === 0)
    return h('p.muted', whyNotBlind() || 'This deck is blind, and was shuffled before you came.');
  const text =
    awaited.length > 0
      ? `Waiting for ${namesFor(awaited, tray.name)}…`
      : `Dealt blind among ${namesFor(holders, tray.name)}.`;
  return h('p.muted', { role: 'status' }, text);
}

/** @param {Tray} tray */
function newDeck(tray) {
  const unused = ['main', ...COUNTS.map((count) => `deck${Number(count) + 1}`)].find((name) =>
    tray.decks.every((deck) => !same(deck.name, name)),
  );
  const shuffle = async () => {
    const name = draft.name.trim().replace(/\s+/g, '_') || (unused ?? 'main');
    const cards = draft.cards.trim() || 'standard';
    if (draft.isBlind) return begin(tray.shuffle(name, `${cards} blind`), tray);
    const { state } = await tray.shuffle(name, cards);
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
    blindSwitch(draft),
    h(
      'p.muted',
      ['Or ', h('code', '104'), ' for numbered cards, or your own: ', h('code', 'wolf*2 seer'), '. '],
      !draft.isBlind && 'The server sees every card, but cannot choose one without the deck’s audit proving that.',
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
    deck.isBlind && blindStatus(tray, deck),
    isOpen && ownHand(tray, deck),
    h('dl.holdings', turned.length > 0 && [h('dt', 'Turned up'), h('dd', cardRow(turned))], holdings(tray, deck)),
    isOpen && dealing(tray, deck),
  );
}

/** @param {Tray} tray @param {OpenDeck} deck */
function ownHand(tray, deck) {
  const hand = tray.hand(deck.name);
  if (hand.length === 0) return null;
  const chosen = hand.filter((card) => picked.has(keyOf(deck, card)));
  const toggle = (/** @type {Card} */ card) => {
    if (!picked.delete(keyOf(deck, card))) picked.add(keyOf(deck, card));
    redraw();
  };
  const play = (/** @type {'show' | 'discard'} */ verb) => async () => {
    await begin(tray[verb](deck.name, ...chosen), tray);
    chosen.forEach((card) => picked.delete(keyOf(deck, card)));
  };
  const buttons = hand.map((card) =>
    h(
      'button',
      { key: card.position, 'aria-pressed': picked.has(keyOf(deck, card)), onclick: () => toggle(card) },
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
  const members = tray.company.members.map((member) => member.name);
  const names = deck.isBlind ? members.filter((name) => deck.holders.includes(name)) : members;
  if (!names.includes(draft.to)) draft.to = EVERYONE;
  const count = Number(draft.count);
  const deal = async () => {
    const receivers = draft.to === EVERYONE ? names : [draft.to];
    if (receivers.length * count > deck.left)
      throw new Error(`${deck.name} has only ${counted(deck.left, 'card')} left`);
    for (const name of receivers) await begin(tray.deal(deck.name, name, count), tray);
  };
  const mayAudit = tray.isMaker || same(deck.dealer, tray.name) || !members.includes(deck.dealer);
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
      command('button.small', () => begin(tray.deal(deck.name, tray.name ?? ''), tray), 'Draw one', of),
      command('button.small', () => begin(tray.turn(deck.name, count), tray), `Turn up ${count}`, of),
      mayAudit &&
        careful(['Audit', spoken(` ${deck.name}`)], `Close ${deck.name}, and show everyone every hand?`, () =>
          begin(tray.audit(deck.name), tray),
        ),
    ),
  ];
}

/** @param {string} name @returns {[string, string]} */
const option = (name) => [name, name];
