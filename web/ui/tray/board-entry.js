// What an entry about a deck or a round shows in the log.
import { isBlindAct } from '../../../clients/js/tray/board/blind-act.js';
import { distinct, same } from '../../../clients/js/wire.js';
import { counted } from '../controls.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { blindOutcome, stepDeed } from './blind-entry.js';
import { cardRow } from './cards.js';
import { inRound, inSentence, nameFor, namesFor } from './words.js';

/** @import { DeckAct, RoundAct } from '../../../clients/js/tray/board/act.js' */
/** @import { Entry } from '../../../clients/js/tray/certificate.js' */

/** What follows the name of whoever did it. @param {DeckAct | RoundAct} act @param {string | null} reader */
export function deedOf(act, reader) {
  switch (act.kind) {
    case 'deck':
      return `${act.pack.isBlind ? 'started' : 'shuffled'} ${act.deck}, of ${counted(act.pack.faces.length, 'card')}:`;
    case 'blind':
      return stepDeed(act);
    case 'deal':
      return `dealt ${counted(act.count, 'card')} of ${act.deck} to ${inSentence(act.to, reader)}`;
    case 'turn':
      return `turned up from ${act.deck}`;
    case 'show':
      return `showed from ${act.deck}`;
    case 'discard':
      return `discarded ${counted(act.positions.length, 'card')} of ${act.deck}`;
    case 'audit':
      return `audited ${act.deck}`;
    case 'sealed':
      return `sealed a choice${inRound(act.round)}, with ${namesFor(act.others, reader)}`;
    case 'unseal':
      return `chose${inRound(act.round)}:`;
    case 'drop':
      return `gave up on the choices${inRound(act.round)}`;
  }
}

/** The cards and the rounds below an entry's sentence. @param {Entry} entry @param {string | null} reader */
export function boardDetails(entry, reader) {
  const unfinished = entry.rounds.filter(({ missing }) => missing.length > 0);
  return [
    cardsIn(entry, reader),
    isBlindAct(entry.act) && blindOutcome(entry.act.blind, reader),
    entry.state === 'unchecked' &&
      entry.act.kind !== 'unknown' &&
      h('p.muted', 'Only the whole ledger can prove this.'),
    unfinished.map(({ name, missing }) =>
      h('p.voided', `No choice was opened by ${namesFor(missing, reader)}${inRound(name)}.`),
    ),
  ];
}

/** @param {Entry} entry @param {string | null} reader */
function cardsIn({ act, cards, isFollowed }, reader) {
  if (act.kind === 'turn' || act.kind === 'show') return cardRow(act.notes);
  if (isBlindAct(act) && act.blind.notes.some(({ face }) => face)) return cardRow(act.blind.notes);
  const provesDeck = isBlindAct(act) ? act.blind.outcome === 'audited' : act.kind === 'audit';
  if (!provesDeck || !isFollowed) return null;
  const holders = distinct(cards.flatMap((card) => card.holder ?? []));
  const hands = holders.map((holder) => [
    h('dt', nameFor(holder, reader)),
    h('dd', cardRow(cards.filter((card) => same(card.holder, holder)))),
  ]);
  return [
    h('dl.holdings', hands),
    h('p.provenance.good', icon('shield'), 'Every card was the one that the shuffle gave'),
  ];
}
