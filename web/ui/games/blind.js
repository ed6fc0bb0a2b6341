// What the page shows of a deck that the players shuffle among themselves.
import { canDealBlind, Fraud } from '../../../clients/js/index.js';
import { isBlind } from '../../../clients/js/rules/take5.js';
import { redraw } from '../app.js';
import { counted } from '../controls.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { hasStopped, who } from './kind.js';

/** @import { Table, Take5 } from '../../../clients/js/index.js' */

export { isBlind };

const PROMISE = 'The players’ own browsers shuffle, so the server sees no card before it is played.';
const UNABLE = 'This browser cannot deal blind here: that takes an up-to-date one, and an https:// link or localhost.';

let isAble = true;

void canDealBlind().then((can) => {
  isAble = can;
  if (!can) redraw();
});

/** @param {{ isBlind: boolean }} choice */
export function blindSwitch(choice) {
  const flip = () => {
    choice.isBlind = !choice.isBlind;
    redraw();
  };
  return h(
    'label.blind-switch',
    h('input', { type: 'checkbox', role: 'switch', checked: choice.isBlind, disabled: !isAble, onchange: flip }),
    h('span', h('b', 'Deal blind'), h('small', isAble ? PROMISE : UNABLE)),
  );
}

/** Why this browser cannot hold a blind deck, if it cannot. */
export const whyNotBlind = () => !isAble && UNABLE;

/** @param {import('../../../clients/js/wire.js').Terms} terms */
export const blindInvitation = (terms) => isBlind(terms) && h('p.muted', isAble ? PROMISE : UNABLE);

/** @param {Table} table @param {NonNullable<Take5['shuffle']>} shuffle */
export function shuffleSituation({ view }, { seat, pass, passes }) {
  if (seat === 0) return 'Everyone is locking in a secret…';
  const doing = pass <= passes / 2 ? 'shuffling' : 'locking the cards';
  return `${seat === view.seat ? 'You are' : `${view.nameOf(seat)} is`} ${doing}…`;
}

/** The deck on its way round the table, twice. @param {Table} table @param {Take5} game */
export function shuffleRound(table, { shuffle, faceUp }) {
  if (!shuffle || hasStopped(table)) return null;
  const { view } = table;
  const holders = view.names.map((_, seat) => seat).filter((seat) => seat > 0 && !faceUp.has(seat));
  const stops = holders.map((seat, index) => {
    const made = [index + 1, holders.length + index + 1].filter((pass) => pass < shuffle.pass).length;
    const marks = [0, 1].map((lap) => icon(lap < made ? 'check' : 'dots'));
    return h(
      'li',
      { 'aria-current': seat === shuffle.seat ? 'step' : null },
      h('span.deck'),
      who(view, seat),
      h('span', marks),
    );
  });
  return h('ol.shuffle-round', { 'aria-label': 'The shuffle' }, stops);
}

/** @param {Table} table @param {Take5} game */
export const faceUpHands = ({ view }, { faceUp }) =>
  [...faceUp]
    .filter(([, faces]) => faces.length > 0)
    .map(([seat, faces]) =>
      h('p.face-up', `The house plays for ${view.nameOf(seat)}, lowest first: ${faces.join(' ')}`),
    );

/** The body of the fairness panel. @param {Table} table */
export function blindFairness({ view, problem }) {
  if (problem instanceof Fraud) return h('p.muted', 'A check failed. Do not trust this game.');
  const { fingerprints, audited } = /** @type {Take5} */ (view.game);
  const keys = [...fingerprints].sort(([left], [right]) => left - right);
  return [
    h('p.muted', `${PROMISE} After each round every secret opens, and a cheat is named.`),
    keys.length > 0 && [
      h('p.muted', 'Read these keys out to each other. If they match, the server has not posed as one of you.'),
      h(
        'dl.fingerprints',
        keys.map(([seat, digits]) => [h('dt', who(view, seat)), h('dd', h('code', digits))]),
      ),
    ],
    audited > 0 &&
      h(
        'ul.checked',
        { 'aria-label': 'What your browser has checked' },
        h('li', icon('check'), `Every pass of ${counted(audited, 'shuffle')} worked out again here`),
      ),
  ];
}
