// The latest coming or going at each table, in words.
import { client } from './app.js';
import { tickSoon } from './clock.js';
import { h } from './dom.js';
import { isHouseBot } from './games/kind.js';

/** @import { Table } from '../../clients/js/index.js' */

const SHOWN_MS = 8000;

/**
 * Each player's state when it was last drawn.
 * @type {WeakMap<Table, { states: Map<string, string>, text: string, at: number }>}
 */
const known = new WeakMap();

/** @param {string} name @param {string | undefined} before @param {string | undefined} now */
function change(name, before, now) {
  if (before === now || name === client.name || isHouseBot(name)) return null;
  if (before === undefined) return `${name} has come.`;
  if (now === undefined || now === 'gone') return `${name} has left.`;
  if (now === 'away') return `${name} is away.`;
  if (now === 'house') return `The house is playing for ${name}.`;
  return before === 'asking' ? null : `${name} is back.`;
}

/** @param {Table} table */
export function news(table) {
  if (table.presence.stage === '') return null;
  const states = new Map([...table.presence.players.values()].map(({ name, state }) => [name, state]));
  const last = known.get(table) ?? { states, text: '', at: 0 };
  const names = new Set([...last.states.keys(), ...states.keys()]);
  const changes = [...names].map((name) => change(name, last.states.get(name), states.get(name))).filter(Boolean);
  const latest =
    changes.length > 0 ? { states, text: changes.slice(0, 3).join(' '), at: Date.now() } : { ...last, states };
  known.set(table, latest);

  const isFresh = Date.now() - latest.at < SHOWN_MS;
  if (isFresh) tickSoon();
  return h('span.news', { role: 'status' }, isFresh && latest.text);
}
