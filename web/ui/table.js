// The screen of one table, for a player or a spectator.
import { Fraud } from '../../clients/js/index.js';
import { alertControls } from './alerts.js';
import { client, explain, redraw } from './app.js';
import { chatPanel } from './chat.js';
import { clock, comeBack, companyList, holdUp } from './company.js';
import { command, waiting } from './controls.js';
import { h } from './dom.js';
import { ending, lastReceipt, sitAgain } from './ending.js';
import { fairnessPanel } from './fairness.js';
import { hasStopped } from './games/kind.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';
import { invitation } from './invitation.js';
import { leave, leaveControls } from './leaving.js';
import { news } from './news.js';
import { resultPanel } from './result.js';
import { waitingRoom } from './waiting-room.js';

/** @import { Table } from '../../clients/js/index.js' */
/** @import { Child } from './dom.js' */
/** @import { Screen } from './main.js' */
/** @typedef {{ game: string, problem?: unknown }} WatchRequest */

/** The last request to watch, and why it failed. @type {WatchRequest | null} */
let watching = null;

addEventListener('hashchange', () => {
  watching = null;
});

/** Where an invitation leads, and where its player then sits. @param {string} game @returns {Screen} */
export function tableScreen(game) {
  const table = client.table(game);
  return table?.isPlayer ? atTable(table) : invitation(game);
}

/** @param {string} game @returns {Screen} */
export function watchScreen(game) {
  if (watching?.game !== game && client.status === 'open') void watch({ game });
  const table = client.table(game);
  if (table) return atTable(table);
  if (!watching?.problem) return { title: game, body: waiting('Finding the table…') };
  return { title: game, body: deadEnd('This table cannot be watched', explain(watching.problem)) };
}

/** @param {WatchRequest} request */
async function watch(request) {
  watching = request;
  try {
    await client.watch(request.game);
  } catch (problem) {
    request.problem = problem;
  }
  redraw();
}

/** @param {string} title @param {string} text @param {Child[]} actions */
const deadEnd = (title, text, ...actions) =>
  h(
    'section.panel.narrow',
    h('h1', title),
    h('p.muted', text),
    actions,
    h('a.button', { href: '#/' }, 'Back to the lobby'),
  );

/** @param {Table} table @returns {Screen} */
function atTable(table) {
  const { view } = table;
  const outside = keptOutside(table);
  if (outside) return { title: view.name, body: outside };

  const kind = kindOf(view.terms.rules);
  const hasCompany = view.terms.solo === undefined && view.size !== 1;
  const side = h('div.stack', fairnessPanel(table), hasCompany && [companyPanel(table), chatPanel(table)]);

  // The stage keeps its place among the children either way, so that it is not drawn anew at the end.
  const end = [resultPanel(table), ending(table)];
  const hasEndedWell = !table.problem && (view.result !== null || view.verdict === 'fair');
  const isEndBelow = kind.endsOnStage && hasEndedWell;
  const notes = h('div.notes', comeBack(table), holdUp(table));
  const main = h(
    'div.stack',
    h('div.stack', !isEndBelow && end),
    h('div.stack', stage(table), notes),
    isEndBelow && end,
  );
  return { title: kind.title, body: [heading(table), h('div.table-layout.at-table', main, side)] };
}

/** The waiting room has the list itself. @param {Table} table */
function companyPanel(table) {
  if (table.view.size === 0 || hasStopped(table)) return null;
  return h('section.panel', h('h2', 'Players'), companyList(table), table.isPlayer && alertControls());
}

/** What is shown in place of a table that has not let this player in. Null once it has. @param {Table} table */
function keptOutside(table) {
  const { view, problem } = table;
  if (view.wasTurnedAway)
    return deadEnd(
      'No seat for you this time',
      'The host did not admit you, or the game started without you.',
      sitAgain(table),
    );
  const isGone = problem && !(problem instanceof Fraud) && view.size === 0;
  if (isGone) return deadEnd('This table is gone', explain(problem), sitAgain(table), lastReceipt(table));
  if (view.seed !== '' || problem) return null;

  const isAsking = table.isPlayer && client.status === 'open';
  if (!isAsking) return h('section.panel.narrow', waiting('Finding the table…'));
  return h(
    'section.panel.narrow',
    waiting('Waiting for the host to let you in…'),
    command('button', () => leave(table), 'Give up'),
  );
}

/** @param {Table} table */
function heading(table) {
  const { view, isPlayer } = table;
  return h(
    'div.table-head',
    h(
      'div.grow',
      h('h1', kindOf(view.terms.rules).describe(view.terms)),
      h(
        'p.muted',
        h('span.table-name', view.name),
        !isPlayer && h('span.chip', icon('eye'), 'Watching'),
        clock(table),
        !hasStopped(table) && news(table),
      ),
    ),
    isPlayer && !hasStopped(table) && leaveControls(table),
  );
}

/** @param {Table} table */
function stage(table) {
  if (table.view.size > 0) return kindOf(table.view.terms.rules).stage(table);
  return !hasStopped(table) && waitingRoom(table);
}
