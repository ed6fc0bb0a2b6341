// One entry of a ledger as a row, at a tray and in the checker alike.
import { same } from '../../../clients/js/wire.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { boardDetails, deedOf } from './board-entry.js';
import { thrown, totalOf } from './thrown.js';
import { avatar, nameFor, namesFor, sentenceOf } from './words.js';

/** @import { Entry } from '../../../clients/js/tray/certificate.js' */
/** @import { Child } from '../dom.js' */

/**
 * @typedef {object} Reading
 * @property {string | null} reader
 * @property {boolean} isUnhidden
 * @property {Child} [warnings]
 * @property {Child} [actions]
 */

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const CALENDAR = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** @param {Entry} entry */
export const isRoll = (entry) => ['roll', 'hidden'].includes(entry.act.kind) && entry.state !== 'unchecked';

/** The roller's own words, set apart from all that the page vouches for. @param {string | undefined} label */
export const quoted = (label) => label && h('q.label', h('bdi', label));

/** @param {Entry} entry @param {Reading} reading */
export function entryRow(entry, reading) {
  if (isRoll(entry)) return rollRow(entry, reading);
  const { act } = entry;
  const { reader } = reading;
  const isOfBoard = 'deck' in act || 'round' in act;
  const told = isOfBoard ? `${nameFor(entry.name, reader)} ${deedOf(act, reader)}` : sentenceOf(entry, reader);
  return h(
    'li.event',
    { key: entry.number },
    h('p', told, ' ', quoted(ownWords(entry))),
    stamp(entry),
    act.kind === 'deck' &&
      !act.pack.isBlind && [outcome(entry, reader), entry.state !== 'void' && provenance(entry, reader)],
    boardDetails(entry, reader),
    reading.warnings,
  );
}

/** @param {Entry} entry */
function ownWords({ act, text }) {
  if (act.kind === 'move') return act.text;
  if (act.kind === 'unseal') return act.choice;
  if (act.kind === 'deck') return act.pack.canonical;
  return act.kind === 'unknown' || act.kind === 'hidden' ? text : undefined;
}

/**
 * Whose secrets made a roll. It is a warning unless the reader's is among them, or some member's for an onlooker.
 * @param {Entry} roll
 * @param {string | null} reader
 */
export function provenance(roll, reader) {
  const names = roll.pledges.map(({ name }) => name);
  if (names.length === 1) return h('p.provenance.warn', icon('warn'), 'Made by the server’s secret alone');
  const isAssured = reader === null || names.some((name) => same(name, reader));
  const text = `Secrets of ${namesFor([...names.slice(1), 'server'], reader)}`;
  return isAssured
    ? h('p.provenance.good', icon('shield'), text)
    : h('p.provenance', icon('check'), `${text}; not yours`);
}

/** @param {Entry} entry */
function stamp({ number, time }) {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return h('small.stamp', `#${number} · `, h('time', { datetime: time }, (isToday ? CLOCK : CALENDAR).format(date)));
}

/** @param {Entry} roll @param {Reading} reading */
function rollRow(roll, { reader, isUnhidden, warnings, actions }) {
  const wasHidden = roll.act.kind === 'hidden';
  const secrecy = isUnhidden ? 'was hidden' : 'only you see this';
  return h(
    'li.roll',
    { key: roll.number, class: `is-${roll.state}`, 'data-entry': roll.number },
    avatar(roll.name),
    h(
      'div.grow',
      h(
        'div.roll-head',
        h('b.who', nameFor(roll.name, reader)),
        ' ',
        h('bdi.formula', roll.dice?.formula ?? 'rolled in secret'),
        wasHidden && roll.dice && h('span.chip', icon('eye'), secrecy),
        stamp(roll),
      ),
      quoted(roll.dice?.label),
      outcome(roll, reader),
      warnings,
      h('div.roll-foot', roll.state !== 'void' && provenance(roll, reader), h('div.row-actions', actions)),
    ),
  );
}

/** @param {Entry} roll @param {string | null} reader */
function outcome(roll, reader) {
  if (roll.state === 'open') return h('p.muted', 'Waiting for the secrets…');
  if (roll.state === 'void')
    return h('p.voided', `Void: no secret came from ${namesFor(roll.missing, reader)} in time.`);
  return roll.results.map((result) => h('div.result', thrown(result, false), totalOf(result)));
}
