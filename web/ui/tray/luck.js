// Each player's dice against the odds. Every throw counts, dropped and rerolled ones too, since each had even odds.
import { counted } from '../controls.js';
import { redraw } from '../app.js';
import { h } from '../dom.js';
import { tally } from './tally.js';
import { avatar, nameFor } from './words.js';

/** @import { Entry } from '../../../clients/js/tray/certificate.js' */
/** @import { Luck } from './tally.js' */

// Fair dice stay within this many standard deviations 19 times in 20.
const USUAL = 1.96;
// With fewer throws, the bell curve that the band rests on is too rough.
const FEWEST = 5;
const MOST_BARS = 20;

/** Whose throws the bars show, and of which die. Empty means everyone's, and the most thrown. */
const chosen = { name: '', sides: 0 };

/** @param {Partial<typeof chosen>} change */
function choose(change) {
  Object.assign(chosen, change);
  redraw();
}

/** @param {Entry[]} rolls Those that everyone can see. @param {string | null} reader */
export function luckPanel(rolls, reader) {
  const players = tally(rolls);
  if (players.length === 0)
    return h(
      'p.muted',
      'Once there are rolls, this shows whose dice have run hot, and whether that is more than chance.',
    );
  const player = players.find(({ name }) => name === chosen.name);
  return [
    h(
      'ul.luck',
      players.map((each) => luckRow(each, reader)),
    ),
    h(
      'p.muted.small-print',
      `Over ${counted(rolls.length, 'roll')}. The dot is the average throw, from lowest to highest. Fair dice put it in the band 19 times in 20.`,
    ),
    histogram(player ? [player] : players, player ? nameFor(player.name, reader) : 'Everyone'),
  ];
}

/** @param {number} share */
const percent = (share) => `${(100 * Math.min(1, Math.max(0, share))).toFixed(1)}%`;

/** @param {Luck} luck */
function verdictOn({ throws, average, deviation }) {
  const surprise = (average - 0.5) / deviation;
  if (throws < FEWEST) return 'too early to say';
  if (Math.abs(surprise) < 1) return 'about even';
  const temper = surprise > 0 ? 'high' : 'low';
  return Math.abs(surprise) < USUAL ? `a little ${temper}` : `unusually ${temper}`;
}

/** @param {Luck} luck @param {string | null} reader */
function luckRow(luck, reader) {
  const isChosen = chosen.name === luck.name;
  const vars = { at: percent(luck.average), band: percent(2 * USUAL * luck.deviation) };
  return h(
    'li',
    { key: luck.name },
    h(
      'button.luck-row',
      { 'aria-pressed': isChosen, onclick: () => choose({ name: isChosen ? '' : luck.name }) },
      avatar(luck.name),
      h('b.who', nameFor(luck.name, reader)),
      h('span.scale', { vars, 'aria-hidden': true }, h('span.band'), h('span.marker')),
      h('small', `${verdictOn(luck)}, ${counted(luck.throws, 'die').replace('dies', 'dice')}`),
    ),
  );
}

/** @param {Luck[]} players @param {string} whose */
function histogram(players, whose) {
  const kinds = [...new Set(players.flatMap(({ faces }) => [...faces.keys()]))].filter(
    (sides) => sides <= MOST_BARS || sides === 100,
  );
  const facesOf = (/** @type {number} */ sides) => players.flatMap(({ faces }) => faces.get(sides) ?? []);
  const [commonest] = kinds.toSorted((one, other) => facesOf(other).length - facesOf(one).length);
  const sides = kinds.includes(chosen.sides) ? chosen.sides : commonest;
  if (!sides) return null;

  const faces = facesOf(sides);
  const width = sides === 100 ? 10 : 1;
  const counts = Array.from(
    { length: sides / width },
    (_, bar) => faces.filter((face) => Math.ceil(face / width) === bar + 1).length,
  );
  const tallest = Math.max(...counts);
  const expected = faces.length / counts.length;
  const bars = counts.map((count, bar) => {
    const title = `${width === 1 ? bar + 1 : `${bar * width + 1} to ${(bar + 1) * width}`}: ${counted(count, 'time')}`;
    return h(
      'li',
      { vars: { height: percent(count / tallest) }, title, 'aria-label': title },
      h('span', (bar + 1) * width),
    );
  });
  const switches = kinds
    .toSorted((one, other) => one - other)
    .map((each) =>
      h('button.small.toggle', { 'aria-pressed': each === sides, onclick: () => choose({ sides: each }) }, `d${each}`),
    );
  return h(
    'figure.histogram',
    h(
      'figcaption',
      h('span.grow', h('b', whose), h('small', `The line is the odds: ${expected.toFixed(1)} of each.`)),
      switches,
    ),
    h('ol', { vars: { expected: percent(expected / tallest) } }, bars),
  );
}
