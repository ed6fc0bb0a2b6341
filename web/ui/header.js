// The top of every screen: the way to the others, and the state of the connection.
import { act, client } from './app.js';
import { h } from './dom.js';

const STATUS = {
  connecting: 'Connecting',
  open: 'Connected',
  reconnecting: 'Offline',
  locked: 'Locked',
  replaced: 'Offline',
  kicked: 'Offline',
  'key-changed': 'Stopped',
  closed: 'Offline',
};

/** @param {string} current */
export function header(current) {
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

export function connectionNotice() {
  const retry = (/** @type {string} */ text) => h('button.small', { onclick: () => client.open() }, text);
  if (client.status === 'replaced')
    return h('p.banner', 'Your seats are now in use in another window.', retry('Use them here'));
  if (client.status === 'kicked')
    return h('p.banner', 'The operator has ended your connection.', retry('Connect again'));
  if (client.status !== 'reconnecting') return null;
  return h(
    'p.banner',
    h('span.spinner'),
    'The server cannot be reached. Reconnecting; your seats are kept.',
    retry('Try now'),
  );
}

let dismissedNotice = '';

export function operatorNotice() {
  const { notice } = client;
  if (notice === dismissedNotice) return null;
  const dismiss = act(() => {
    dismissedNotice = notice;
  });
  return h(
    'p.banner',
    h('b', 'From the operator:'),
    h('bdi', notice),
    h('button.small', { onclick: dismiss }, 'Dismiss'),
  );
}
