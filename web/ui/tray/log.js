// The ledger and the chat in one column, the newest first.
import { parseDice } from '../../../clients/js/index.js';
import { isBoardVerb } from '../../../clients/js/tray/commands.js';
import { same } from '../../../clients/js/wire.js';
import { act, redraw } from '../app.js';
import { bind, command, copyField } from '../controls.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { copy, copying } from './copying.js';
import { roll } from './dice-box.js';
import { entryRow, isRoll } from './entry.js';
import { isSaved, toggleSaved } from './saved.js';
import { avatar, linkOf, nameFor } from './words.js';

/** @import { Tray } from '../../../clients/js/index.js' */
/** @import { Entry } from '../../../clients/js/tray/certificate.js' */

const PAGE = 100;

const DOUBTS = {
  'left-out':
    'You pledged a secret, but this roll was made without it. Your connection was slow, or the server left you out.',
  blamed:
    'You did send your secret. Your connection lost it, or the server is blaming you for a result that it disliked.',
  'not-asked': 'This is in your name, but this browser did not ask for it.',
  overdue: 'This roll stayed open past its deadline. The server may have known the result all that time.',
  'mid-roll': 'This was entered while a roll was open, whose result the server may have known.',
};

const log = { draft: '', shown: PAGE };

/** The trays whose latest entries have been asked for. @type {WeakSet<Tray>} */
const filled = new WeakSet();

addEventListener('hashchange', () => (log.shown = PAGE));

/** A newcomer, and a page that was reloaded, start with no entries. @param {Tray} tray */
export function fillLog(tray) {
  if (!tray.isCurrent || filled.has(tray)) return;
  filled.add(tray);
  const { number } = tray.book.earlier;
  void tray.loadEarlier(PAGE).then(() => number > 0 && tray.book.earlier.number === number && filled.delete(tray));
}

/** @param {Tray} tray */
export function logPanel(tray) {
  const { entries } = tray.book;
  const shown = entries.slice(-log.shown);
  const rows = [
    ...shown.filter(({ act }) => act.kind !== 'void').map((entry) => ({ place: entry.number, row: row(tray, entry) })),
    ...tray.company.chat
      .filter(({ after }) => after >= (shown[0]?.number ?? 0))
      .map((line) => ({ place: line.after + 0.5, row: chatRow(tray, line) })),
  ].sort((one, other) => one.place - other.place);
  const hasMore = entries.length > shown.length || (tray.book.earlier.number > 0 && tray.isCurrent);
  return [
    tray.name !== null && !tray.isDone && chatForm(tray),
    h(
      'div.log-scroll',
      { tabindex: 0, role: 'region', 'aria-label': 'Rolls and chat' },
      h('ol.entries', rows.map((each) => each.row).reverse()),
      hasMore && command('button.small', () => showEarlier(tray), 'Show earlier'),
    ),
  ];
}

/** @param {Tray} tray */
async function showEarlier(tray) {
  log.shown += PAGE;
  if (tray.book.entries.length < log.shown) await tray.loadEarlier(PAGE);
}

/** @param {Tray} tray @param {Entry} entry */
function row(tray, entry) {
  const doubts = tray.doubts.filter(({ number }) => number === entry.number);
  const link = linkOf(entry);
  const warnings = [
    doubts.map(({ kind }) => h('p.doubt', { role: 'alert' }, icon('warn'), DOUBTS[kind])),
    copying.link === link && !copying.isCopied && copyField(`Link to roll ${entry.number}`, link),
  ];
  const isUnhidden = tray.book.isUnhidden(entry.number);
  return entryRow(entry, { reader: tray.name, isUnhidden, warnings, actions: isRoll(entry) && actions(tray, entry) });
}

/** @param {Tray} tray @param {Entry} entry */
function actions(tray, entry) {
  const { number, dice } = entry;
  const link = linkOf(entry);
  const own = tray.isCurrent && same(entry.name, tray.name) ? dice : null;
  const wasHidden = entry.act.kind === 'hidden';
  const isCopied = copying.link === link && copying.isCopied;
  const button = (
    /** @type {string} */ label,
    /** @type {Function} */ onclick,
    /** @type {import('../dom.js').Child} */ child,
  ) => h('button.quiet', { type: 'button', title: label, 'aria-label': label, onclick }, child);
  return [
    own &&
      wasHidden &&
      !tray.book.isUnhidden(number) &&
      command('button.quiet', () => tray.enter(`unhide ${number}`), 'Show all'),
    own && button(`Roll ${number} again`, () => roll(tray, own.canonical, wasHidden), icon('again')),
    own &&
      !isSaved(own.canonical) &&
      button(
        `Save roll ${number} as a button`,
        act(() => toggleSaved(own.canonical)),
        icon('star'),
      ),
    button(`Copy the link to roll ${number}`, () => copy(link), isCopied ? [icon('check'), 'Copied'] : icon('link')),
  ];
}

/** @param {Tray} tray @param {import('../../../clients/js/tray/company.js').ChatLine} line */
const chatRow = (tray, { serial, name, text }) =>
  h('li.said', { key: `chat ${serial}` }, avatar(name), h('p', h('b', nameFor(name, tray.name)), ' ', h('bdi', text)));

/** @param {Tray} tray */
const chatForm = (tray) =>
  h(
    'form.joined',
    { onsubmit: act(() => sendDraft(tray)) },
    h('input', {
      ...bind(log, 'draft'),
      'aria-label': 'Message',
      placeholder: 'Say something, or /roll 2d6',
      maxlength: 500,
      autocomplete: 'off',
    }),
    h('button', 'Send'),
  );

/** A message that could not be sent comes back, unless another has been begun. @param {Tray} tray */
async function sendDraft(tray) {
  const text = log.draft.trim();
  if (text === '') return;
  log.draft = '';
  redraw();
  try {
    await send(tray, text);
  } catch (problem) {
    log.draft ||= text;
    throw problem;
  }
}

/** People come with the habits of a chat bot. @param {Tray} tray @param {string} text */
async function send(tray, text) {
  const [, verb = '', rest] = /^[/!](\w+)\s+(.*)$/s.exec(text) ?? [];
  // A mistyped command may hold a card or a secret choice, which must not go out as chat.
  const isMistyped = text.startsWith('/') && verb !== '';
  const command = verb.toLowerCase();
  if (command === 'move' || isBoardVerb(command)) return tray.enter(`${command} ${rest}`);
  if (['r', 'roll', 'gmroll'].includes(command))
    return roll(tray, parseDice(rest).canonical, command === 'gmroll' || undefined);
  if (isMistyped) throw new Error(`There is no command /${verb}`);
  return tray.say(text);
}
