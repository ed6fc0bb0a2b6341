// Who is at a table: who has come or gone, who is awaited, and for how long. All of it is the server's word.
import { act, client } from './app.js';
import { countdown, tickSoon } from './clock.js';
import { command, listed, spoken } from './controls.js';
import { h } from './dom.js';
import { hasStopped, isHouseBot } from './games/kind.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';

/** @import { Table } from '../../clients/js/index.js' */
/** @import { Attendee } from '../../clients/js/presence.js' */

// A browser gives its secret at once, so only a longer wait for one is worth a word.
const SLOW_MS = 2000;
const MOST_NAMED = 3;
const MOST_LISTED = 30;

/** @type {Record<string, string | undefined>} */
const STATES = { asking: 'asking to join', away: 'away', house: 'the house is playing', gone: 'has left' };

/** @type {Record<string, string | undefined>} */
const DEBTS = { digest: 'sitting down', secret: 'owes a secret', move: 'to move' };

/** Each piece of news about a player is a new object. @type {WeakMap<Attendee, number>} */
const firstSeen = new WeakMap();

/** The player whose removal the leader has been asked to confirm. */
let removing = '';

/** @param {Attendee} player */
const isOwn = (player) => player.name === client.name;

/** @param {Table} table */
const playersAt = (table) => [...table.presence.players.values()];

/** Whether the table is held up by someone other than through thinking about a move. @param {Attendee} player */
function isHoldingUp(player) {
  if (player.owes === null) return false;
  if (player.state === 'away') return true;
  if (player.owes === 'move') return false;
  const since = firstSeen.get(player) ?? Date.now();
  firstSeen.set(player, since);
  tickSoon();
  return Date.now() - since >= SLOW_MS;
}

/** @param {Attendee[]} players */
function namesOf(players) {
  const names = players.map((player) => player.name);
  const others = names.length - MOST_NAMED;
  return listed(others > 1 ? [...names.slice(0, MOST_NAMED), `${others} others`] : names);
}

/** @param {Attendee[]} players */
function firstDeadline(players) {
  const deadlines = players.map((player) => player.deadline).filter((deadline) => deadline !== null);
  return deadlines.length > 0 ? Math.min(...deadlines) : null;
}

/** Whether what the server last told is still worth showing. @param {Table} table */
const isCurrent = (table) => client.status === 'open' && !hasStopped(table);

/** Whose time is running, and how much is left. This player's own comes first. @param {Table} table */
export function clock(table) {
  const moving = playersAt(table).filter((player) => player.owes === 'move' && !isHouseBot(player.name));
  if (!isCurrent(table) || moving.length === 0) return null;
  const own = moving.find(isOwn);
  return h(
    'span.chip.clock',
    { class: own && 'own' },
    icon('clock'),
    h('span.who', own ? 'You' : namesOf(moving)),
    countdown(own ? own.deadline : firstDeadline(moving)),
  );
}

/** Says why a game is not moving, if someone is away or slow. @param {Table} table */
export function holdUp(table) {
  if (!isCurrent(table) || table.view.size === 0) return null;
  const awaited = playersAt(table).filter((player) => !isOwn(player) && isHoldingUp(player));
  if (awaited.length === 0) return null;
  const away = awaited.filter((player) => player.state === 'away');
  const text =
    away.length > 0
      ? `${namesOf(away)} ${away.length === 1 ? 'is' : 'are'} away, and the table is waiting.`
      : `Waiting for the secret of ${namesOf(awaited)}.`;
  return h('p.hold-up', icon('clock'), h('span.grow', { role: 'status' }, text), countdown(firstDeadline(awaited)));
}

/** For a player who was late, and whose seat the house has kept going. @param {Table} table */
export function comeBack(table) {
  const isKeptByHouse = playersAt(table).some((player) => isOwn(player) && player.state === 'house');
  if (!isCurrent(table) || !isKeptByHouse) return null;
  return h(
    'p.hold-up',
    h('span.grow', { role: 'status' }, 'You ran out of time, so the house is moving for you.'),
    command('button.primary.small', () => table.ask('say I am back'), 'I am back'),
  );
}

/** Everyone at the table, with what each is doing. @param {Table} table */
export function companyList(table) {
  const players = playersAt(table);
  const shown = players.filter((player, index) => index < MOST_LISTED || isOwn(player));
  const leftOut = players.length - shown.length;
  return h(
    'ul.company',
    { 'aria-label': 'Players' },
    shown.map((player) => playerRow(table, player)),
    leftOut > 0 && h('li', `and ${leftOut} more`),
  );
}

/** @param {Table} table @param {Attendee} player */
function playerRow(table, player) {
  const { name, state, owes } = player;
  const isNotable = owes === 'move' || isHoldingUp(player);
  const doing = STATES[state] ?? (isNotable ? DEBTS[owes ?? ''] : undefined);
  const isAsked = removing === name && mayRemove(table, player);
  return h(
    'li',
    { key: name, class: [state, isOwn(player) && 'own', player.seat > 0 && 'seated'] },
    h('i.dot'),
    kindOf(table.view.terms.rules).badge(table, name),
    h('span.who', name),
    isOwn(player) && h('small', '(you)'),
    h('small.doing', !isAsked && [doing, ' ', isNotable && isCurrent(table) && countdown(player.deadline)]),
    mayRemove(table, player) && (isAsked ? confirmRemoval(table, name) : removeButton(name)),
  );
}

/** @param {Table} table @param {Attendee} player */
const mayRemove = ({ presence }, player) =>
  presence.leader === client.name && !isOwn(player) && !isHouseBot(player.name);

/** @param {string} name */
const askToRemove = (name) =>
  act(() => {
    removing = name;
  });

/** @param {string} name */
const removeButton = (name) => h('button.small', { onclick: askToRemove(name) }, 'Remove', spoken(` ${name}`));

/** @param {Table} table @param {string} name */
const confirmRemoval = (table, name) => [
  command('button.small.danger', () => table.ask(`remove ${name}`), 'Yes, remove'),
  h('button.small', { onclick: askToRemove(''), 'data-next': true }, 'Keep'),
];
