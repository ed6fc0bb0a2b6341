// How a tray's people and entries are named.
import { same } from '../../../clients/js/wire.js';
import { listed } from '../controls.js';
import { h } from '../dom.js';

/** @import { Entry } from '../../../clients/js/tray/certificate.js' */

const HUES = [160, 25, 215, 320, 50, 270, 0, 190, 95];

/** @param {string} name @param {string | null} reader */
export function nameFor(name, reader) {
  if (name === 'server') return 'The server';
  return same(name, reader) ? 'You' : name;
}

/** @param {string[]} names @param {string | null} reader */
export const namesFor = (names, reader) => listed(names.map((name) => inSentence(name, reader)));

/** @param {string} name @param {string | null} reader */
export function inSentence(name, reader) {
  if (name === 'server') return 'the server';
  return same(name, reader) ? 'you' : name;
}

// The page begins every round under one name, so that two who begin at the same moment meet in one round.
export const USUAL_ROUND = 'choice';

/** @param {string} round */
export const inRound = (round) => (round === USUAL_ROUND ? '' : ` in the round ${round}`);

/** A coloured initial, the same for everyone who looks. @param {string} name */
export function avatar(name) {
  const sum = [...name.toLowerCase()].reduce((total, letter) => total * 31 + letter.charCodeAt(0), 0) % 1_000_003;
  return h(
    'span.avatar',
    { vars: { hue: HUES[sum % HUES.length] }, 'aria-hidden': true },
    name.charAt(0).toUpperCase(),
  );
}

/**
 * An entry's permanent link: a page for people, and its certificate for programs.
 * @param {{ id: string, number: number }} entry
 */
export const linkOf = ({ id, number }) => new URL(`ledgers/${id}/${number}`, location.href).href;

/** What an entry that is no roll says. @param {Entry} entry @param {string | null} reader */
export function sentenceOf({ name, act }, reader) {
  const who = nameFor(name, reader);
  switch (act.kind) {
    case 'join':
      return act.mode === 'check' ? `${who} joined` : `${who} joined, adding no secret`;
    case 'leave':
      return `${who} left`;
    case 'remove':
      return `${who} removed ${inSentence(act.name, reader)}`;
    case 'handover':
      return `${who} handed the tray to ${inSentence(act.name, reader)}`;
    case 'lock':
    case 'unlock':
      return `${who} ${act.kind}ed the tray`;
    case 'close':
      return `${who} closed the tray`;
    case 'unhide':
      return `${who} showed hidden roll ${act.number}`;
    case 'void':
      return `Roll ${act.number} is on record as void`;
    case 'move':
      return `${who} put on record:`;
    default:
      return `${who} made an entry that this page cannot check:`;
  }
}
