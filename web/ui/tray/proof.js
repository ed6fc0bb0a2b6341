// What this browser has checked, and the way to the whole ledger.
import { counted } from '../controls.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';

/** @import { Tray } from '../../../clients/js/index.js' */

const NOTATION = [
  ['d20+5 to hit', 'Dice, arithmetic and a label'],
  ['d20 adv, d20 dis', 'The better or the worse of two'],
  ['4d6kh3', 'Keep the highest 3; also kl, dh and dl'],
  ['3d6!', 'Explode; also !!, !p and !>=5'],
  ['2d6ro<=2', 'Reroll once; rr rerolls until it passes'],
  ['8d10>=7', 'Count successes; f<=1 takes failures off'],
  ['6#4d6dl1', 'Six times over'],
  ['d20; 2d6[fire]', 'Separate rolls, and a note'],
  ['4dF, d%, d{1,1,2}', 'Fate, percentile and your own dice'],
  ['shuffle:52, pick:6:49', 'A deck, and a lottery'],
];

/** @param {string} id */
export const ledgerLink = (id) =>
  h('div.actions', h('a.button', { href: `#/ledger/${id}` }, icon('shield'), 'Check the whole ledger'));

/** @param {Tray} tray */
export function proofPanel(tray) {
  const voids = tray.book.entries.filter(({ state }) => state === 'void').length;
  const needed =
    tray.terms.need === 'all'
      ? 'Every member’s secret'
      : `The roller’s secret, and any that come within ${tray.terms.gather} s`;
  return [
    h(
      'p.muted',
      'For each roll, every browser here locks in a fresh secret, and the server signs that list before any is shown. ',
      'The dice follow from all of them. If yours is among them, nobody could have chosen the result.',
    ),
    h(
      'dl.facts',
      [h('dt', 'A roll needs'), h('dd', needed)],
      [
        h('dt', 'Checked here'),
        h('dd', `Entries ${tray.book.earlier.number + 1} to ${tray.head?.number}, with ${counted(voids, 'void roll')}`),
      ],
      [h('dt', 'Last hash'), h('dd', h('code', tray.head?.hash.slice(0, 16)), ' (everyone should see the same)')],
    ),
    tray.id && ledgerLink(tray.id),
    h(
      'details',
      h('summary', 'How to write dice'),
      h(
        'dl.facts',
        NOTATION.map(([dice, meaning]) => [h('dt', h('code', dice)), h('dd', meaning)]),
      ),
    ),
  ];
}
