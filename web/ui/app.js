// What every screen shares: the connection, the player's name, and the way to act and to be drawn again.
import { Client, Disconnected, Fraud, Refused } from '../../clients/js/index.js';
import { browserStore, claimStore, tabStore } from './storage.js';

const store = await claimStore();
const address = new URL('ws', location.href.split(/[?#]/)[0]).href.replace(/^http/, 'ws');

export const client = new Client(address, {
  storage: store,
  presence: true,
  serverKey: browserStore.getItem('server key') ?? '',
  name: store.getItem('name') ?? '',
  password: tabStore.getItem('password') ?? '',
});

export const app = {
  /** What went wrong with the user's last action. */
  error: '',
  /** How many actions are under way. */
  busy: 0,
  /** Set by the page's frame. */
  draw() {},
};

let isDrawDue = false;

export function redraw() {
  if (isDrawDue) return;
  isDrawDue = true;
  setTimeout(() => {
    isDrawDue = false;
    app.draw();
  });
}

client.addEventListener('change', redraw);

// As with SSH, the server is known from now on by the key that it showed first, in every tab.
client.addEventListener('change', () => {
  if (client.status === 'open' && browserStore.getItem('server key') !== client.serverKey)
    browserStore.setItem('server key', client.serverKey);
});

/** @param {string} text */
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} text */
export const sentence = (text) => capitalized(/[.!?]$/.test(text) ? text : `${text}.`);

/** @param {unknown} problem */
export function explain(problem) {
  if (problem instanceof Fraud) return `The server cheated: ${problem.message}.`;
  if (problem instanceof Disconnected)
    return 'The connection is down, so that may not have counted. Look again once it is back.';
  if (problem instanceof Refused && problem.code === 'name-taken')
    return 'Someone here has that name already. Choose another.';
  return sentence(problem instanceof Error ? problem.message : String(problem));
}

/**
 * Makes a listener that does something, and shows what went wrong if it fails.
 * @param {(event: any) => unknown} action
 */
export const act = (action) => async (/** @type {Event} */ event) => {
  event.preventDefault();
  app.error = '';
  app.busy++;
  app.draw();
  try {
    await action(event);
  } catch (problem) {
    app.error = explain(problem);
  }
  app.busy--;
  redraw();
};

/** @param {string} path */
export const go = (path) => void (location.hash = `#/${path}`);

/** A link that someone else can open. @param {string} path */
export const linkTo = (path) => new URL(`#/${path}`, location.href).href;

/** @param {string} name */
export function setName(name) {
  client.options.name = name;
  store.setItem('name', name);
}

/** The tables at which this player still has a part. */
export const ownTables = () => [...client.tables.values()].filter((table) => table.isPlayer && !table.isDone);

export const ownTrays = () => client.trays.all.filter((tray) => tray.name !== null && !tray.isDone);

/** A new name needs a new session, which would give up the places of this one. */
export const isNameFixed = () => ownTables().length + ownTrays().length > 0;

/** Comes before taking a seat. A name that was changed needs a new session. */
export async function settleName() {
  const wanted = (client.options.name ?? '').trim().replace(/\s+/g, '_');
  setName(wanted);
  const isChanged = client.name !== null && wanted !== '' && client.name !== wanted;
  if (isChanged && !isNameFixed()) await client.logOut();
}

/**
 * Opens a table, sits down and goes there.
 * @param {string} rules
 * @param {Record<string, string | number | undefined>} terms
 */
export async function openTable(rules, terms) {
  await settleName();
  const table = await client.create(rules, terms);
  go(`table/${table.view.name}`);
}

/** @param {string} game */
export async function joinTable(game) {
  await settleName();
  await client.join(game);
  go(`table/${game}`);
}
