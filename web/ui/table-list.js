// Tables as rows of a list: the player's own, and the public ones.
import { client, joinTable, ownTables, ownTrays } from './app.js';
import { command, spoken, waiting } from './controls.js';
import { h } from './dom.js';
import { kindOf } from './games/kinds.js';
import { freeSeats, publicTables, showMoreTables } from './listings.js';
import { joinTray } from './tray/entrance.js';

/** @import { Listing } from '../../clients/js/client.js' */
/** @import { Table } from '../../clients/js/index.js' */
/** @import { Terms } from '../../clients/js/wire.js' */
/** @import { Child } from './dom.js' */

export function yourTables() {
  const tables = ownTables().filter((table) => table.view.seed !== '');
  const rows = [...ownTrays().map(trayRow), ...tables.map(ownRow)];
  return rows.length > 0 && h('section.panel', h('h2', 'Your tables'), h('ul.tables', rows));
}

/** The public tables that this player is not at, the open ones first. @param {(table: Listing) => boolean} isWanted */
export function tableList(isWanted) {
  const all = publicTables();
  if (!all) return waiting('Looking for tables…');
  const isOwn = (/** @type {Listing} */ { name }) =>
    ownTables().some((own) => own === client.table(name)) || ownTrays().some((own) => own === client.trays.get(name));
  const tables = all.tables
    .filter((table) => isWanted(table) && !isOwn(table))
    .sort((left, right) => Number(right.isOpen) - Number(left.isOpen));
  return [
    tables.length === 0 && h('p.empty', 'No tables here just now. Open one, and send its link to a friend.'),
    h('ul.tables', tables.map(publicRow)),
    all.more && command('button', showMoreTables, 'Show more'),
  ];
}

/** @param {Table} table */
function ownRow({ view, awaitsMove }) {
  const back = h('a.button.primary', { href: `#/table/${view.name}` }, 'Return', spoken(` to ${view.name}`));
  if (view.size === 0) return row(view.name, view.terms, 'waiting for players', back);
  return row(view.name, view.terms, awaitsMove ? 'your move' : 'playing', back);
}

/** @param {import('../../clients/js/index.js').Tray} tray */
function trayRow({ game, company }) {
  const back = h('a.button.primary', { href: `#/table/${game}` }, 'Return', spoken(` to ${game}`));
  return row(game, { rules: 'tray' }, `${company.members.filter(({ isHere }) => isHere).length} here`, back);
}

/** @param {Listing} listing */
function publicRow(listing) {
  const { name, terms, isOpen, host } = listing;
  return row(
    name,
    terms,
    host === 'house' ? seating(listing) : `${seating(listing)} · hosted by ${host}`,
    h('a.button', { href: `#/watch/${name}` }, 'Watch', spoken(` ${name}`)),
    isOpen &&
      command(
        'button.primary',
        () => (terms.rules === 'tray' ? joinTray : joinTable)(name),
        'Join',
        spoken(` ${name}`),
      ),
  );
}

/** @param {Listing} listing */
function seating(listing) {
  const { isOpen, seated, size } = listing;
  if (!isOpen || listing.terms.rules === 'tray') return `${seated} playing`;
  return freeSeats(listing) === null ? `${seated} seated` : `${seated} of ${size} seated`;
}

/** @param {string} name @param {Terms} terms @param {string} state @param {Child[]} actions */
function row(name, terms, state, ...actions) {
  const kind = kindOf(terms.rules);
  return h(
    'li',
    { key: name },
    h('span.art.small', { 'aria-hidden': true }, kind.art()),
    h('div.grow', h('b', kind.describe(terms)), h('small', `${name} · ${state}`)),
    h('div.actions', actions),
  );
}
