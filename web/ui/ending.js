import { Fraud, idOf, Plugin } from '../../clients/js/index.js';
import { act, explain, go, joinTable, sentence } from './app.js';
import { command, download, verdict, waiting } from './controls.js';
import { h } from './dom.js';
import { isBlind } from './games/blind.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';

/** @import { Table } from '../../clients/js/index.js' */

/** For a player who has lost a seat in the lobby. @param {Table} table */
export function sitAgain({ view, problem }) {
  const mayBeOpen = view.size === 0 && view.verdict === null && !problem;
  return mayBeOpen && command('button.primary', () => joinTable(view.name), 'Take a seat again');
}

/** @param {Table} table */
export const lastReceipt = ({ seed }) =>
  seed && h('button.primary', { onclick: act(async () => go(`receipt/${await idOf(seed)}`)) }, 'See its receipt');

/** How the table ended, and how far this browser vouches for it. @param {Table} table */
export function ending(table) {
  const { view, problem } = table;
  if (problem instanceof Fraud) return caught(table, problem);
  if (problem) {
    const actions = h('div.actions', sitAgain(table), lastReceipt(table));
    return verdict('warn', 'This table is out of reach', h('p', explain(problem)), actions);
  }
  if (!table.isDone) return view.verdict !== null && h('section.panel', waiting('Checking the receipt…'));
  const { tone, title, text } = view.verdict === 'fair' ? assurance(table) : otherEnding(table);
  return verdict(tone, title, h('p', text), nextSteps(table));
}

/** @param {Table} table @param {Fraud} fraud */
function caught({ view }, { message, evidence }) {
  const save = () => download(`fraud-${view.name}.txt`, new TextEncoder().encode(evidence));
  return verdict(
    'bad',
    'The server cheated',
    h('p', `Your browser caught it: ${message}. It has stopped playing here, and reveals no more secrets.`),
    evidence && [
      h('p', 'What it saw is kept in this browser, with your seat. Save it to show to others.'),
      h('div.actions', h('button', { onclick: save }, icon('save'), 'Save the evidence')),
    ],
  );
}

/** @typedef {{ tone: 'good' | 'warn' | 'bad', title: string, text: string }} Words */

/** @param {string} title @param {string} text @returns {Words} */
const caution = (title, text) => ({ tone: 'warn', title, text });

/** Green is for a player whose browser has proved everything. @param {Table} table @returns {Words} */
function assurance({ view, report, ownDigest }) {
  const hearsay = 'The server says that the game was fair';
  if (report?.isInsecure) return caution(hearsay, 'It is a test server, whose secrets anyone can work out.');
  if (!view.isAudited)
    return caution(
      hearsay,
      'This browser could not check that. The command fairdice verify can, from the saved receipt.',
    );

  const { unchecked } = kindOf(view.terms.rules);
  if (view.seat === 0) {
    const text = 'You had no seat, so no secret of yours was in it. Only a player can know that the game was fair.';
    return caution('The receipt matches what you watched', `${text} ${unchecked}`);
  }
  if (!ownDigest)
    return caution('The receipt matches what you saw', 'You added no secret, so you rely on those who did.');
  if (!report?.isFair) {
    const text = 'Your secret was in every draw, and the signed receipt holds the draws and the choices that you saw.';
    // Without a game's rules, nobody can tell that each draw was due.
    const title = view.game instanceof Plugin ? 'Receipt checked in part' : 'Fair draws, receipt checked in part';
    return caution(title, `${text} ${unchecked}`);
  }
  const chance = isBlind(view.terms) ? 'shuffle' : 'draw';
  return {
    tone: 'good',
    title: 'Fair game, receipt checked',
    text: `Your secret was in every ${chance}, and the signed receipt replays to exactly what your browser saw.`,
  };
}

/** @param {Table} table @returns {Words} */
function otherEnding({ view }) {
  if (view.verdict === null)
    return caution(
      'You are no longer at this table',
      'You left, were removed, or were away for longer than the table waits.',
    );
  if (view.verdict === 'fail') return caution('The game was stopped', sentence(view.reason));
  return { tone: 'bad', title: 'The server says that a player cheated', text: sentence(view.reason) };
}

/** @param {Table} table */
function nextSteps(table) {
  const { view, receiptFile } = table;
  const back = view.terms.solo
    ? h('a.button', { href: '#/editor' }, 'Back to the editor')
    : h('a.button', { href: '#/' }, 'Back to the lobby');
  return h(
    'div.actions',
    sitAgain(table),
    receiptFile &&
      h('a.button', { href: `#/receipt/${view.receiptId}`, 'data-next': true }, icon('receipt'), 'See the receipt'),
    receiptFile && h('button', { onclick: () => download(`${view.name}.json`, receiptFile) }, icon('save'), 'Save it'),
    back,
  );
}
