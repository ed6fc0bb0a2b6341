// What the tray says of a blind deck.
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { namesFor } from './words.js';

/** @import { Blind } from '../../../clients/js/tray/board/blind-act.js' */

/** What a step that a holder's client sent by itself did to its deck. @type {Record<string, string>} */
const DEEDS = {
  commit: 'locked in a secret for',
  mix: 'shuffled',
  lock: 'locked the cards of',
  keys: 'unlocked cards of',
  doubt: 'found a spoiled card in',
  leave: 'handed over a secret for',
  open: 'opened a secret for',
};

/** @param {{ deck: string, blind?: Blind }} act */
export const stepDeed = ({ deck, blind }) => `${DEEDS[blind?.step?.verb ?? '']} ${deck}`;

/** How the deck has moved on, if that needs saying. @param {Blind} blind @param {string | null} reader */
export function blindOutcome({ outcome, named }, reader) {
  const names = namesFor(named, reader);
  switch (outcome) {
    case 'holders':
      return h('p.provenance', icon('lock'), `Shuffled by ${names}; the server sees no card`);
    case 'cheat':
      return h('p.voided', `The deck is void: a false step bears the signature of ${names}.`);
    case 'unopened':
      return h('p.voided', `Its cards are not proved: no secret was opened by ${names}.`);
    case 'dropped':
      return h('p.voided', 'No secret was opened, so its cards are not proved.');
    default:
      return null;
  }
}
