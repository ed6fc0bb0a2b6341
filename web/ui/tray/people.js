// Who belongs to the tray, the way in for others, and the maker's controls.
import { same } from '../../../clients/js/wire.js';
import { go } from '../app.js';
import { command, spoken } from '../controls.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { invitationLink } from '../invitation-link.js';
import { careful } from './careful.js';
import { avatar } from './words.js';

/** @import { Tray } from '../../../clients/js/index.js' */

/** @param {Tray} tray */
function invite(tray) {
  if (tray.company.isLocked) return h('p.muted', 'The tray is locked, so nobody new can join.');
  return h(
    'div.invite',
    h('img', { src: `trays/${tray.game}/qr.svg`, alt: 'QR code of the invitation link', width: 148, height: 148 }),
    h(
      'div.stack',
      h('p', 'Friends scan this or follow the link, at any time. They need no account.'),
      invitationLink(`table/${tray.game}`),
    ),
  );
}

/** Shown to the maker above all else, since someone is waiting. @param {Tray} tray */
export const knocks = (tray) =>
  tray.company.knocking.map((name) =>
    h(
      'p.knock',
      { key: name, role: 'status' },
      h('span.grow', h('b', name), ' asks to join.'),
      command('button.small.primary', () => tray.admit(name, true), 'Let in', spoken(` ${name}`)),
      command('button.small', () => tray.admit(name, false), 'Refuse', spoken(` ${name}`)),
    ),
  );

/** @param {Tray} tray */
export function peoplePanel(tray) {
  const rows = tray.company.members.map((member) => memberRow(tray, member));
  return [!tray.isDone && invite(tray), h('ul.members', rows), !tray.isDone && tray.name !== null && controls(tray)];
}

/** @param {Tray} tray @param {import('../../../clients/js/tray/company.js').Member} member */
function memberRow(tray, { name, checks, isHere }) {
  const isOwn = same(name, tray.name);
  const facts = [
    isHere ? 'here' : 'away',
    same(name, tray.company.maker) && 'runs the tray',
    !checks && 'adds no secret',
  ];
  const powers = [
    careful(['Hand over', spoken(` to ${name}`)], `Let ${name} run the tray?`, () => tray.enter(`handover ${name}`)),
    careful(['Remove', spoken(` ${name}`)], `Remove ${name}?`, () => tray.enter(`remove ${name}`)),
  ];
  return h(
    'li',
    { key: name, class: !isHere && 'away' },
    avatar(name),
    h('div.grow', h('b', name, isOwn && ' (you)'), h('small', facts.filter(Boolean).join(' · '))),
    tray.isMaker && !tray.isDone && !isOwn && h('div.actions', powers),
  );
}

/** @param {Tray} tray */
function controls(tray) {
  const { isLocked } = tray.company;
  const leave = async () => {
    await tray.leave();
    go('');
  };
  return h(
    'div.actions',
    tray.isMaker && [
      command(
        'button.small',
        () => tray.enter(isLocked ? 'unlock' : 'lock'),
        icon(isLocked ? 'open' : 'lock'),
        isLocked ? 'Unlock' : 'Lock',
      ),
      careful('Close the tray', 'Close it for everyone, for good?', () => tray.enter('close')),
    ],
    careful('Leave', 'Leave? The others play on.', leave),
  );
}
