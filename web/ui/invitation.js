import { Refused } from '../../clients/js/index.js';
import { joinTable } from './app.js';
import { form, nameField, submit } from './controls.js';
import { h } from './dom.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';
import { listingOf } from './listings.js';

/**
 * What a link to a table shows to someone who has no seat there.
 * @param {string} game
 * @returns {import('./main.js').Screen}
 */
export function invitation(game) {
  const listing = listingOf(game);
  const kind = listing && kindOf(listing.terms.rules);
  const hasStarted = listing?.isOpen === false;
  const about = kind
    ? `${kind.describe(listing.terms)}, at the table ${listing.name}. ${kind.blurb}`
    : `At the table ${game}.`;
  return {
    title: 'Invitation',
    body: form(
      'form.panel.narrow',
      () => accept(game),
      kind && h('span.art', { 'aria-hidden': true }, kind.art()),
      h('h1', hasStarted ? 'This game has started' : 'You are invited to play'),
      h('p.muted', about),
      !hasStarted && [nameField(), submit('button.primary.large', 'Take a seat')],
      listing && h('a.button', { href: `#/watch/${game}` }, icon('eye'), 'Watch'),
    ),
  };
}

/** @param {string} game */
async function accept(game) {
  try {
    await joinTable(game);
  } catch (problem) {
    const isGone = problem instanceof Refused && problem.code === 'no-such-game';
    throw isGone ? new Error('This table has closed, or its link was cut short') : problem;
  }
}
