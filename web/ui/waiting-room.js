// A table before its game starts.
import { client } from './app.js';
import { companyList } from './company.js';
import { command, counted, verdict, waiting } from './controls.js';
import { h } from './dom.js';
import { kindOf } from './games/kinds.js';
import { invitationLink } from './invitation-link.js';
import { freeSeats } from './listings.js';

/** @import { Table } from '../../clients/js/index.js' */

/** @param {Table} table */
export function waitingRoom(table) {
  if (table.needsTrust) return trustOffer(table);
  const { view } = table;
  const kind = kindOf(view.terms.rules);
  const missing = freeSeats(table.presence);
  return h(
    'section.felt.waiting-room',
    h('span.art', { 'aria-hidden': true }, kind.art()),
    waiting(missing ? `Waiting for ${counted(missing, 'more player')}…` : 'Waiting for the game to start…'),
    companyList(table),
    kind.lobby(table),
    invitationLink(`table/${view.name}`),
    table.isPlayer ? startControl(table) : h('a.button', { href: `#/table/${view.name}` }, 'Take a seat'),
  );
}

/** @param {Table} table */
function startControl(table) {
  const { leader, seated, least, size } = table.presence;
  const canStartEarly = leader !== null && seated >= least && seated < size;
  if (!canStartEarly) return null;
  if (leader !== client.name) return h('p.hint', `${leader} can start with those who are here.`);
  return command('button', () => table.ask('start'), 'Start with those who are here');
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
