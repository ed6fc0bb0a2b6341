// The ways into a tray: opening one, and following a link.
import { Refused } from '../../../clients/js/index.js';
import { client, go, settleName } from '../app.js';
import { bind, form, nameField, select, submit } from '../controls.js';
import { h } from '../dom.js';
import { tray } from '../games/tray.js';
import { icon } from '../icons.js';

const choice = { admit: 'all', need: 'here', gather: '2', deadline: '30', listed: 'no' };

/** @param {string} game */
export async function joinTray(game) {
  await settleName();
  try {
    await client.trays.knock(game);
  } catch (problem) {
    const isGone = problem instanceof Refused && ['no-such-game', 'out-of-order'].includes(problem.code);
    throw isGone ? new Error('This tray has closed, or its link was cut short') : problem;
  }
  go(`table/${game}`);
}

export async function openTray() {
  await settleName();
  const { game } = await client.trays.open({ ...choice });
  go(`table/${game}`);
}

/** The rest of the lobby's form, once the tray is chosen. */
export function newTrayFields() {
  const options = [
    select('Who gets in', bind(choice, 'admit'), [
      ['all', 'Anyone who has the link'],
      ['ask', 'Only those I let in'],
    ]),
    select('A roll needs', bind(choice, 'need'), [
      ['here', 'Whoever is here'],
      ['all', 'Every member'],
    ]),
    select('Wait for those here', bind(choice, 'gather'), [
      ['2', '2 seconds'],
      ['5', '5 seconds'],
      ['15', '15 seconds'],
    ]),
    select('Void a roll after', bind(choice, 'deadline'), [
      ['30', '30 seconds'],
      ['3600', 'An hour'],
      ['86400', 'A day'],
    ]),
    select('Who can find it', bind(choice, 'listed'), [
      ['no', 'Only with the link'],
      ['yes', 'Anyone in the lobby'],
    ]),
  ];
  return [
    h('div.fields', nameField()),
    h('details', h('summary', 'More options'), h('div.fields', options)),
    submit('button.primary.large', 'Open the tray'),
  ];
}

/** @param {string} game @param {boolean} isListed */
export const trayInvitation = (game, isListed) =>
  form(
    'form.panel.narrow',
    () => joinTray(game),
    h('span.art', { 'aria-hidden': true }, tray.art()),
    h('h1', 'You are invited to a dice tray'),
    h(
      'p.muted',
      'Your browser will add a secret of its own to every roll, and check each result. Leave and come back as you like.',
    ),
    nameField(),
    submit('button.primary.large', 'Join the tray'),
    isListed && h('a.button', { href: `#/watch/${game}` }, icon('eye'), 'Only watch'),
  );
