// A table before its game starts.
import { linkTo } from './app.js';
import { command, copyField, counted, verdict, waiting } from './controls.js';
import { h } from './dom.js';
import { kindOf } from './games/kinds.js';
import { freeSeats, listingOf } from './listings.js';

/** @import { Table } from '../../clients/js/index.js' */

/** @param {Table} table */
export function waitingRoom(table) {
  if (table.needsTrust) return trustOffer(table);
  const { view } = table;
  const listing = listingOf(view.name);
  const kind = kindOf(view.terms.rules);
  const missing = listing && freeSeats(listing);
  const mayStart = table.isMaker && !kind.seatsItself;
  return h(
    'section.felt.waiting-room',
    h('span.art', { 'aria-hidden': true }, kind.art()),
    waiting(missing ? `Waiting for ${counted(missing, 'more player')}…` : 'Waiting for the game to start…'),
    kind.lobby(table),
    h('p', 'Anyone with this link can take a seat. They need only a browser.'),
    copyField('Invitation link', linkTo(`table/${view.name}`)),
    h(
      'div.actions',
      mayStart && command('button', () => table.ask('start'), 'Start with those who are here'),
      !table.isPlayer && h('a.button', { href: `#/table/${view.name}` }, 'Take a seat'),
    ),
  );
}

/** @param {Table} table */
const trustOffer = (table) =>
  verdict(
    'warn',
    'This browser cannot check this table',
    h(
      'p',
      'The table hashes with Tiger, which browsers do not have. ',
      'You can still play, by trusting the server and the other players with the dice.',
    ),
    h(
      'div.actions',
      command('button.primary', () => table.trust(), 'Take a trusting seat'),
    ),
  );
