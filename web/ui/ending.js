import { Fraud, idOf } from '../../clients/js/index.js';
import { act, explain, go, joinTable, sentence } from './app.js';
import { command, download, verdict, waiting } from './controls.js';
import { h } from './dom.js';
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
  const { view, problem, report, receiptFile } = table;
  if (problem instanceof Fraud)
    return verdict(
      'bad',
      'The server cheated',
      h('p', `Your browser caught it: ${problem.message}. It has stopped playing here, and reveals no more secrets.`),
    );
  if (problem)
    return verdict(
      'warn',
      'This table is out of reach',
      h('p', explain(problem)),
      h('div.actions', sitAgain(table), lastReceipt(table)),
    );
  if (!table.isDone) return view.verdict !== null && h('section.panel', waiting('Checking the receipt…'));
  const actions = h(
    'div.actions',
    sitAgain(table),
    receiptFile &&
      h('a.button', { href: `#/receipt/${view.receiptId}`, 'data-next': true }, icon('receipt'), 'See the receipt'),
    receiptFile && h('button', { onclick: () => download(`${view.name}.json`, receiptFile) }, icon('save'), 'Save it'),
    h(
      'a.button',
      { href: view.terms.solo ? '#/editor' : '#/' },
      view.terms.solo ? 'Back to the editor' : 'Back to the lobby',
    ),
  );
  if (view.verdict === null)
    return verdict(
      'warn',
      'You are no longer at this table',
      h('p', 'You left, were removed, or were away for longer than the table waits.'),
      actions,
    );
  if (view.verdict !== 'fair')
    return verdict(
      view.verdict === 'fraud' ? 'bad' : 'warn',
      view.verdict === 'fraud' ? 'A player cheated' : 'The game was stopped',
      h('p', sentence(view.reason)),
      actions,
    );
  if (view.isAudited && report?.isFair)
    return verdict(
      'good',
      'Fair game, receipt checked',
      h('p', 'The signed receipt matches what your browser saw. ', kindOf(view.terms.rules).unchecked),
      actions,
    );
  return verdict(
    'warn',
    'The server says that the game was fair',
    h(
      'p',
      report?.isInsecure
        ? 'It is a test server, whose secrets anyone can work out.'
        : 'This browser could not check that. The command fairdice verify can, from the saved receipt.',
    ),
    actions,
  );
}
