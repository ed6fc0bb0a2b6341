// What a link to a table shows to someone who has no seat there: only what they can really do.
import { Refused } from '../../clients/js/index.js';
import { client, joinTable } from './app.js';
import { form, nameField, submit, waiting } from './controls.js';
import { h } from './dom.js';
import { blindInvitation } from './games/blind.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';
import { listingOf, polled } from './listings.js';
import { trayInvitation } from './tray/entrance.js';

/** @import { Presence } from '../../clients/js/presence.js' */
/** @import { Child } from './dom.js' */

/**
 * The table that is being asked about, again and again.
 * @type {{ game: string, ask: () => Presence | 'absent' | null } | null}
 */
let inquiry = null;

addEventListener('hashchange', () => (inquiry = null), { capture: true });

/** @param {string} game */
async function lookUp(game) {
  try {
    return await client.presence(game);
  } catch (problem) {
    if (problem instanceof Refused && ['no-such-game', 'syntax'].includes(problem.code)) return 'absent';
    throw problem;
  }
}

/** @param {string} game @returns {import('./main.js').Screen} */
export function invitation(game) {
  if (inquiry?.game !== game) inquiry = { game, ask: polled(() => lookUp(game)) };
  return { title: 'Invitation', body: offer(game, inquiry.ask()) };
}

/** @param {string} game @param {Presence | 'absent' | null} presence */
function offer(game, presence) {
  if (presence === null) return h('section.panel.narrow', waiting('Finding the table…'));
  if (presence === 'absent') return noSeat('This table has closed', 'Or its link was cut short: ask for a new one.');
  if (presence.stage === 'RAND' && presence.rules === 'tray') return trayInvitation(game, presence.isListed);
  if (presence.stage === 'RAND') return seatOffer(game, presence);
  if (presence.stage === 'INIT') return h('section.panel.narrow', waiting('Waiting for the host to open the table…'));
  if (presence.stage === 'CLOSED') return noSeat('This game is over', 'Ask its players to invite you to the next one.');
  if (presence.isListed)
    return noSeat('This game has started', 'It takes no more players, but you can watch it.', watchLink(game));
  return noSeat(
    'This game has started',
    'It takes no more players and, as it is private, no spectators. Ask its players to invite you to the next one.',
  );
}

/** @param {string} title @param {string} text @param {Child} [action] */
const noSeat = (title, text, action) =>
  h(
    'section.panel.narrow',
    h('h1', title),
    h('p.muted', text),
    action,
    h('a.button', { href: '#/' }, 'Find or open another table'),
  );

/** @param {string} game */
const watchLink = (game) => h('a.button', { href: `#/watch/${game}` }, icon('eye'), 'Watch');

/** @param {string} game @param {Presence} presence */
function seatOffer(game, { rules, isListed }) {
  const kind = kindOf(rules);
  const terms = listingOf(game)?.terms;
  return form(
    'form.panel.narrow',
    () => accept(game),
    h('span.art', { 'aria-hidden': true }, kind.art()),
    h('h1', 'You are invited to play'),
    h('p.muted', h('b', `${terms ? kind.describe(terms) : kind.title}. `), kind.blurb),
    terms && blindInvitation(terms),
    nameField(),
    submit('button.primary.large', 'Take a seat'),
    isListed && watchLink(game),
  );
}

/** @param {string} game */
async function accept(game) {
  try {
    await joinTable(game);
  } catch (problem) {
    const wasTooLate = problem instanceof Refused && ['no-such-game', 'out-of-order'].includes(problem.code);
    if (!wasTooLate) throw problem;
    // The table has moved on since it was last asked about, and a new inquiry will say how.
    inquiry = null;
  }
}
