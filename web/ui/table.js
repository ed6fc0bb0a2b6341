import { canCheck, Fraud, Refused } from '../../clients/js/index.js';
import { act, client, explain, go, joinTable, linkTo, redraw } from './app.js';
import { chatPanel } from './chat.js';
import { command, copyField, counted, form, nameField, submit, verdict, waiting } from './controls.js';
import { h } from './dom.js';
import { ending, lastReceipt, sitAgain } from './ending.js';
import { fairnessPanel } from './fairness.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';
import { listingOf } from './listings.js';

/** @import { Table } from '../../clients/js/index.js' */
/** @import { Screen } from './main.js' */

/** The table whose player has been asked whether to leave. @type {Table | null} */
let leaving = null;
/** The last request to watch, and why it failed. @type {{ game: string, problem?: unknown } | null} */
let watching = null;

addEventListener('hashchange', () => (leaving = watching = null));

/** Where an invitation leads, and where its player then sits. @param {string} game @returns {Screen} */
export function tableScreen(game) {
  const table = client.table(game);
  return table?.isPlayer ? atTable(table) : invitation(game);
}

/** @param {string} game @returns {Screen} */
export function watchScreen(game) {
  if (watching?.game !== game && client.status === 'open') {
    const request = (watching = /** @type {NonNullable<typeof watching>} */ ({ game }));
    client
      .watch(game)
      .catch((problem) => (request.problem = problem))
      .finally(redraw);
  }
  const table = client.table(game);
  if (table) return atTable(table);
  return {
    title: game,
    body: watching?.problem
      ? deadEnd('This table cannot be watched', explain(watching.problem))
      : waiting('Finding the table…'),
  };
}

/** @param {string} title @param {string} text @param {import('./dom.js').Child} [action] */
const deadEnd = (title, text, action) =>
  h(
    'section.panel.narrow',
    h('h1', title),
    h('p.muted', text),
    action,
    h('a.button', { href: '#/' }, 'Back to the lobby'),
  );

/** @param {string} game @returns {Screen} */
function invitation(game) {
  const listing = listingOf(game);
  const kind = listing && kindOf(listing.terms.rules);
  const hasStarted = listing?.isOpen === false;
  const join = () =>
    joinTable(game).catch((problem) => {
      throw problem instanceof Refused && problem.code === 'no-such-game'
        ? new Error('This table has closed, or its link was cut short')
        : problem;
    });
  return {
    title: 'Invitation',
    body: form(
      'form.panel.narrow',
      join,
      kind && h('span.art', { 'aria-hidden': true }, kind.art()),
      h('h1', hasStarted ? 'This game has started' : 'You are invited to play'),
      h(
        'p.muted',
        listing && kind
          ? `${kind.describe(listing.terms)}, at the table ${listing.name}. ${kind.blurb}`
          : `At the table ${game}.`,
      ),
      !hasStarted && [nameField(), submit('button.primary.large', 'Take a seat')],
      listing && h('a.button', { href: `#/watch/${game}` }, icon('eye'), 'Watch'),
    ),
  };
}

/** @param {Table} table @returns {Screen} */
function atTable(table) {
  const { view, problem } = table;
  const kind = kindOf(view.terms.rules);
  if (view.wasTurnedAway)
    return {
      title: view.name,
      body: deadEnd(
        'No seat for you this time',
        'The host did not admit you, or the game started without you.',
        sitAgain(table),
      ),
    };
  if (problem && !(problem instanceof Fraud) && view.size === 0)
    return {
      title: view.name,
      body: deadEnd('This table is gone', explain(problem), [sitAgain(table), lastReceipt(table)]),
    };
  if (view.seed === '' && !problem) {
    const isAsking = table.isPlayer && client.status === 'open';
    return {
      title: view.name,
      body: h(
        'section.panel.narrow',
        waiting(isAsking ? 'Waiting for the host to let you in…' : 'Finding the table…'),
        isAsking && command('button', () => leave(table), 'Give up'),
      ),
    };
  }
  const isPlaying = view.size > 0;
  return {
    title: `${table.awaitsMove && view.size > 1 && view.terms.rules !== 'rolls' ? 'Your move · ' : ''}${kind.title}`,
    body: [
      h(
        'div.table-head',
        h(
          'div.grow',
          h('h1', kind.describe(view.terms)),
          h('p.muted', view.name, !table.isPlayer && h('span.chip', icon('eye'), 'Watching')),
        ),
        table.isPlayer && !view.isOver && !problem && leaveControls(table),
      ),
      h(
        'div.table-layout',
        h(
          'div.stack',
          ending(table),
          isPlaying
            ? kind.stage(table)
            : !view.isOver && !problem && (table.needsTrust ? trustOffer(table) : waitingRoom(table)),
        ),
        h(
          'div.stack',
          view.seed !== '' && fairnessPanel(table),
          view.terms.solo === undefined && view.size !== 1 && chatPanel(table),
        ),
      ),
    ],
  };
}

/** @param {Table} table */
async function leave(table) {
  leaving = null;
  await table.leave();
  if (table.view.size === 0) go('');
}

/** @param {Table} table */
function leaveControls(table) {
  const { view } = table;
  const kind = kindOf(view.terms.rules);
  const label = view.size > 0 && kind.endLabel ? kind.endLabel : 'Leave';
  if (view.size === 0 || (view.size === 1 && kind.endLabel)) return command('button', () => leave(table), label);
  const ask = (/** @type {Table | null} */ which) => act(() => (leaving = which));
  return leaving !== table
    ? h('button', { onclick: ask(table) }, label)
    : h(
        'div.actions',
        { role: 'group', 'aria-label': label },
        h('span', kind.endLabel ? 'End it for everyone?' : 'Give up your seat for good?'),
        command('button.danger', () => leave(table), `Yes, ${label.toLowerCase()}`),
        h('button', { onclick: ask(null), 'data-next': true }, 'Stay'),
      );
}

/** @param {Table} table */
const trustOffer = (table) =>
  verdict(
    'warn',
    'This browser cannot check this table',
    h(
      'p',
      canCheck()
        ? 'The table hashes with Tiger, which browsers do not have.'
        : 'Browsers keep their cryptography from pages that come over plain HTTP. Ask for an https:// link to get the full check.',
      ' You can still play, by trusting the server and the other players with the dice.',
    ),
    h(
      'div.actions',
      command('button.primary', () => table.trust(), 'Take a trusting seat'),
    ),
  );

/** @param {Table} table */
function waitingRoom(table) {
  const { view } = table;
  const listing = listingOf(view.name);
  const kind = kindOf(view.terms.rules);
  const missing = listing && listing.size < 1000 ? listing.size - listing.seated : 0;
  return h(
    'section.felt.waiting-room',
    h('span.art', { 'aria-hidden': true }, kind.art()),
    waiting(missing > 0 ? `Waiting for ${counted(missing, 'more player')}…` : 'Waiting for the game to start…'),
    kind.lobby(table),
    h('p', 'Anyone with this link can take a seat. They need only a browser.'),
    copyField('Invitation link', linkTo(`table/${view.name}`)),
    h(
      'div.actions',
      table.isMaker &&
        !kind.seatsItself &&
        command('button', () => table.ask('start'), 'Start with those who are here'),
      !table.isPlayer && h('a.button', { href: `#/table/${view.name}` }, 'Take a seat'),
    ),
  );
}
