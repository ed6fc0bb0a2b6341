import { act, go } from './app.js';
import { command } from './controls.js';
import { h } from './dom.js';
import { isBlind } from './games/blind.js';
import { kindOf } from './games/kinds.js';

/** @import { Table } from '../../clients/js/index.js' */

/** The table whose player has been asked whether to leave. @type {Table | null} */
let asked = null;

/** @param {Table | null} table */
function askAbout(table) {
  asked = table;
}

addEventListener('hashchange', () => askAbout(null));

/** @param {Table} table */
export async function leave(table) {
  askAbout(null);
  await table.leave();
  if (table.view.size === 0) go('');
}

/** The button that leaves. It asks first where something would be lost. @param {Table} table */
export function leaveControls(table) {
  const { view } = table;
  const { endLabel } = kindOf(view.terms.rules);
  if (view.size === 0) return command('button', () => leave(table), 'Leave');
  if (view.size === 1 && endLabel) return command('button', () => leave(table), endLabel);

  const label = endLabel ?? 'Leave';
  if (asked !== table) return h('button', { onclick: act(() => askAbout(table)) }, label);
  const parting = isBlind(view.terms) ? 'Leave for good, and turn your cards face up?' : 'Give up your seat for good?';
  return h(
    'div.actions',
    { role: 'group', 'aria-label': label },
    h('span', endLabel ? 'End it for everyone?' : parting),
    command('button.danger', () => leave(table), `Yes, ${label.toLowerCase()}`),
    h('button', { onclick: act(() => askAbout(null)), 'data-next': true }, 'Stay'),
  );
}
