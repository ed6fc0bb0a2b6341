// The page's frame: the header, the state of the connection, and the screen that the address names.
import { act, app, client, redraw } from './app.js';
import { bind, field } from './controls.js';
import { h, render } from './dom.js';
import { editorScreen, joinStoryScreen } from './editor.js';
import { lobbyScreen } from './lobby.js';
import { receiptScreen } from './receipt.js';
import { tabStore } from './storage.js';
import { tableScreen, watchScreen } from './table.js';

/** @typedef {{ title: string, body: import('./dom.js').Child }} Screen */

/** By the first part of the address; the second is their argument. @type {Map<string, (argument: string) => Screen>} */
const SCREENS = new Map(
  Object.entries({
    table: tableScreen,
    watch: watchScreen,
    editor: editorScreen,
    stories: joinStoryScreen,
    receipt: receiptScreen,
  }),
);
const STATUS = {
  connecting: 'Connecting',
  open: 'Connected',
  reconnecting: 'Offline',
  locked: 'Locked',
  replaced: 'Offline',
  closed: 'Offline',
};

const root = /** @type {HTMLElement} */ (document.getElementById('app'));
const login = { password: '' };
let hasLostFocus = false;

function route() {
  const [, name = '', argument = ''] = location.hash.split('/');
  return { name, argument: argument.replace(/%3A/gi, ':') };
}

/** @param {string} current */
function header(current) {
  const link = (/** @type {string} */ name, /** @type {string} */ text) =>
    h('a', { href: `#/${name}`, 'aria-current': name === current && 'page' }, text);
  return h(
    'header.top',
    h('a.brand', { href: '#/' }, h('img', { src: 'page/icon.svg', alt: '', width: 28, height: 28 }), 'Fairdice'),
    h(
      'nav',
      { 'aria-label': 'Main' },
      link('', 'Lobby'),
      link('editor', 'Story editor'),
      link('receipt', 'Check a receipt'),
    ),
    h(
      'span.connection',
      { class: client.status, title: STATUS[client.status] },
      (client.status === 'open' && client.name) || STATUS[client.status],
    ),
  );
}

function connectionNotice() {
  const retry = (/** @type {string} */ text) => h('button.small', { onclick: () => client.open() }, text);
  if (client.status === 'reconnecting')
    return h(
      'p.banner',
      h('span.spinner'),
      'The server cannot be reached. Reconnecting; your seats are kept.',
      retry('Try now'),
    );
  return (
    client.status === 'replaced' &&
    h('p.banner', 'Your seats are now in use in another window.', retry('Use them here'))
  );
}

/** @returns {Screen} */
function passwordScreen() {
  const unlock = act(async () => {
    client.options.password = login.password.trim();
    await client.open();
    if (client.status === 'locked') throw client.problem;
    tabStore.setItem('password', client.options.password);
    login.password = '';
  });
  return {
    title: 'Password',
    body: h(
      'form.panel.narrow',
      { onsubmit: unlock },
      h('h1', 'This server is private'),
      h('p.muted', 'Whoever invited you can tell you its password.'),
      field(
        'Password',
        h('input', { type: 'password', required: true, autocomplete: 'current-password', ...bind(login, 'password') }),
      ),
      h('button.primary', 'Enter'),
    ),
  };
}

app.draw = () => {
  const { name, argument } = route();
  // A receipt in a file can be checked without the server.
  const isLocked = client.status === 'locked' && !(name === 'receipt' && argument === '');
  const { title, body } = isLocked ? passwordScreen() : (SCREENS.get(name) ?? lobbyScreen)(argument);
  const focused = document.activeElement;
  document.title = `${title} · Fairdice`;
  render(root, [
    header(name),
    h('div', { role: 'status' }, connectionNotice()),
    h('main', { key: `${isLocked} ${name}/${argument}`, tabindex: -1 }, body),
    h(
      'div.toasts',
      { role: 'alert' },
      app.error && h('p.toast', app.error, h('button.small', { onclick: act(() => {}) }, 'Dismiss')),
    ),
  ]);
  keepFocus(focused);
  root.querySelectorAll('[data-follow]').forEach(follow);
};

/** When the control in use goes away, as a played card does, the keyboard carries on from the next that wants a move. @param {Element | null} focused */
function keepFocus(focused) {
  hasLostFocus = document.activeElement === document.body && (hasLostFocus || focused?.isConnected === false);
  if (hasLostFocus)
    /** @type {HTMLElement | null} */ (root.querySelector('[data-next]'))?.focus({ preventScroll: true });
}

/** @type {WeakMap<Element, string | null>} */
const followed = new WeakMap();

/** Scrolls a log to its end whenever its `data-follow` changes. @param {Element} log */
function follow(log) {
  if (followed.get(log) !== log.getAttribute('data-follow')) log.scrollTop = log.scrollHeight;
  followed.set(log, log.getAttribute('data-follow'));
}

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
