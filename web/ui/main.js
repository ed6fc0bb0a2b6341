// Draws the screen that the address names.
import { act, app, client, redraw } from './app.js';
import { showInTab } from './alerts.js';
import { followLogs, keepFocus, revealNews } from './attention.js';
import { changedKeyScreen } from './changed-key.js';
import { h, render } from './dom.js';
import { editorScreen, joinStoryScreen } from './editor.js';
import { connectionNotice, header, operatorNotice } from './header.js';
import { lobbyScreen } from './lobby.js';
import { passwordScreen } from './password.js';
import { plainHttpNote } from './plain-http.js';
import { receiptScreen } from './receipt.js';
import { tableScreen, watchScreen } from './table.js';
import { ledgerScreen } from './tray/ledger.js';
import { trayOr } from './tray/route.js';

/** @typedef {{ title: string, body: import('./dom.js').Child }} Screen */

/** By the first part of the address; the rest is their argument. @type {Map<string, (argument: string) => Screen>} */
const SCREENS = new Map(
  Object.entries({
    table: trayOr(tableScreen, 'member'),
    watch: trayOr(watchScreen, 'spectator'),
    editor: editorScreen,
    stories: joinStoryScreen,
    receipt: receiptScreen,
    ledger: ledgerScreen,
  }),
);

/** What stands in for the screens that need the server, by the client's status. */
const BARRIERS = new Map(Object.entries({ locked: passwordScreen, 'key-changed': changedKeyScreen }));

const root = /** @type {HTMLElement} */ (document.getElementById('app'));

function route() {
  const [, name = '', ...rest] = location.hash.replace(/\/$/, '').split('/');
  return { name, argument: rest.join('/').replace(/%3A/gi, ':') };
}

function errorToast() {
  if (!app.error) return null;
  // Every action clears the error, so an empty one dismisses it.
  return h('p.toast', app.error, h('button.small', { onclick: act(() => {}) }, 'Dismiss'));
}

app.draw = () => {
  const { name, argument } = route();
  const needsServer = !['receipt', 'ledger'].includes(name) || argument !== '';
  const barrier = needsServer ? BARRIERS.get(client.status) : undefined;
  const screen = barrier ?? SCREENS.get(name) ?? lobbyScreen;
  const { title, body } = screen(argument);
  const focused = document.activeElement;
  showInTab(`${title} · Fairdice`);
  render(root, [
    header(name),
    h('div', { role: 'status' }, connectionNotice(), operatorNotice()),
    h('main', { key: `${barrier?.name} ${name}/${argument}`, tabindex: -1 }, body, plainHttpNote()),
    h('div.toasts', { role: 'alert' }, errorToast()),
  ]);
  keepFocus(focused);
  followLogs();
  revealNews();
};

addEventListener('hashchange', () => {
  app.error = '';
  app.draw();
  root.querySelector('main')?.focus({ preventScroll: true });
  scrollTo(0, 0);
});
addEventListener('online', () => client.status === 'reconnecting' && client.open());
// A page that comes back from the browser's history has lost its lock and its socket.
addEventListener('pageshow', (event) => event.persisted && location.reload());
redraw();
