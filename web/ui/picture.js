// The picture of fairness: a row for each seat, and a column for each step.
import { spoken } from './controls.js';
import { h } from './dom.js';
import { icon } from './icons.js';

/** @typedef {keyof typeof STEPS} Progress */
/** @typedef {{ name: string, isOwn?: boolean, digest: string | null, progress: Progress }} SeatRow */
/** @typedef {[tone: string, icon: import('./icons.js').IconName | null, words: string]} Step */

const SHOWN_SEATS = 12;

/** @type {Record<string, Step>} */
const STEP = {
  todo: ['todo', null, 'not yet'],
  waiting: ['busy', 'dots', 'waiting'],
  locked: ['done', 'lock', 'locked in'],
  opened: ['done', 'open', 'revealed'],
  sealed: ['sealed', 'lock', 'sealed until the round ends'],
  checked: ['good', 'check', 'checked'],
  failed: ['bad', 'cross', 'failed'],
  unknown: ['todo', 'dash', 'not checked'],
};

const STEPS = {
  joining: [STEP.waiting, STEP.todo, STEP.todo],
  committed: [STEP.locked, STEP.todo, STEP.todo],
  owing: [STEP.locked, STEP.waiting, STEP.todo],
  revealed: [STEP.locked, STEP.opened, STEP.todo],
  sealed: [STEP.locked, STEP.sealed, STEP.todo],
  checked: [STEP.locked, STEP.opened, STEP.checked],
  failed: [STEP.locked, STEP.opened, STEP.failed],
  unchecked: [STEP.locked, STEP.unknown, STEP.unknown],
  trusting: null,
};

/** A few colours that follow from a digest, so that two screens can be compared at a glance. @param {string} digest */
function fingerprint(digest) {
  const bytes = [0, 2, 4, 6].map((at) => parseInt(digest.slice(at, at + 2), 16));
  const colours = bytes.map((byte) => h('i', { vars: { hue: Math.round((byte * 360) / 256) } }));
  return h('span.fingerprint', { title: `Digest ${digest}` }, colours, digest.slice(0, 6));
}

/** @param {Step} step */
const stepCell = ([tone, mark, words]) =>
  h('td.step', { class: tone }, h('span', { title: words }, mark && icon(mark), spoken(words)));

/** @param {SeatRow} seat */
function seatRow({ name, isOwn, digest, progress }) {
  const label = h('span.seat-name', h('span.who', name), isOwn && h('small', ' (you)'));
  const steps = STEPS[progress]?.map(stepCell) ?? h('td.trusts', { colspan: 3 }, 'adds no secret');
  return h('tr', h('th', { scope: 'row' }, label, digest && fingerprint(digest)), steps);
}

/** @param {SeatRow[]} seats */
export function picture(seats) {
  const shown = seats.filter((seat, index) => index < SHOWN_SEATS || seat.isOwn);
  const leftOut = seats.length - shown.length;
  const titles = ['Locked', 'Revealed', 'Checked'].map((title) => h('th', { scope: 'col' }, title));
  return h(
    'table.picture',
    h('thead', h('tr', h('td'), titles)),
    h('tbody', shown.map(seatRow)),
    leftOut > 0 && h('tfoot', h('tr', h('td', { colspan: 4 }, `and ${leftOut} more`))),
  );
}

export const howItWorks = () =>
  h(
    'details.how',
    h('summary', 'How does this work?'),
    h(
      'ol',
      h(
        'li',
        h('b', 'Lock in. '),
        'Each seat picks a secret and shows only its fingerprint, like a sealed envelope on the table.',
      ),
      h(
        'li',
        h('b', 'Reveal. '),
        'Once all are locked in, the envelopes are opened and the secrets are mixed into the result.',
      ),
      h(
        'li',
        h('b', 'Check. '),
        'Your browser makes sure that each secret fits its fingerprint, and works the result out again.',
      ),
    ),
    h(
      'p',
      'Your own secret is in the mix, so nobody can choose or foresee a result, ',
      'even if all the others are in league with the server.',
    ),
    h(
      'p',
      'This covers chance. The server still sees dealt cards, anyone can walk away, ',
      'and the checking is only as honest as this page, which the server sent.',
    ),
  );
