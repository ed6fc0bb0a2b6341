// The public tables and the server's grammars, kept fresh for as long as a screen asks for them.
import { listGrammars } from '../../clients/js/index.js';
import { client, redraw } from './app.js';

const REFRESH_MS = 2000;

// The size that is listed for a table with no limit of its own.
const ANY_SIZE = 1000;

/** @template T @param {() => Promise<T>} load @param {number} [everyMs] @returns {() => T | null} */
export function polled(load, everyMs = REFRESH_MS) {
  /** @type {T | null} */
  let value = null;
  let isFresh = false;

  async function refresh() {
    isFresh = true;
    // A failure shows as the state of the connection, and the next round tries again.
    value = await load().catch(() => value);
    redraw();
    setTimeout(() => {
      isFresh = false;
      redraw();
    }, everyMs);
  }

  return () => {
    if (!isFresh && client.status === 'open') void refresh();
    return value;
  };
}

let pages = 1;

export const showMoreTables = () => void pages++;

export const publicTables = polled(async () => {
  const all = await client.list();
  for (let page = 1; page < pages && all.more; page++) {
    const { tables, more } = await client.list({ after: all.more });
    all.tables.push(...tables);
    all.more = more;
  }
  return all;
});

export const grammars = polled(() => listGrammars(client), 5 * REFRESH_MS);

/** @param {string} game */
export const listingOf = (game) =>
  publicTables()?.tables.find((table) => table.name.toLowerCase() === game.toLowerCase());

/** Null for a table that takes any number. @param {{ size: number, seated: number }} table */
export const freeSeats = ({ size, seated }) => (size < ANY_SIZE ? size - seated : null);
