import { bind, field } from '../controls.js';
import { h } from '../dom.js';
import { die } from './die.js';
import { hasStopped, PLAIN, prompt } from './kind.js';

/** @import { Dice } from '../../../clients/js/index.js' */

// A larger number does not read well in a sentence.
const HUGE = 1e9;

const choice = { sides: '20' };

/** @param {string | null | undefined} hex */
const fromHex = (hex) => (/^[0-9a-f]+$/i.test(hex ?? '') ? BigInt(`0x${hex}`) : 0n);

/** @type {import('./kind.js').Kind} */
export const dice = {
  ...PLAIN,
  title: 'One roll',
  blurb: 'One die, rolled once, by everyone together. For a coin toss, a raffle, or who goes first.',
  art: () => die(20, 20),
  endsOnStage: true,
  fields: () => field('Sides', h('input', { ...bind(choice, 'sides'), inputmode: 'numeric', required: true })),
  terms() {
    const sides = choice.sides.replace(/^\s*d|[\s,]/gi, '');
    if (!/^\d{1,240}$/.test(sides) || BigInt(sides) === 0n)
      throw new Error('A die has a whole number of sides, such as 6 or 20');
    return { modulo: BigInt(sides).toString(16) };
  },
  describe({ modulo }) {
    const sides = fromHex(modulo);
    if (sides === 2n) return 'One coin toss';
    return sides > HUGE ? 'One roll of a huge die' : `One roll of a d${sides}`;
  },
  outcome: ({ outcome }) => `Rolled ${fromHex(outcome) + 1n}`,
  stage(table) {
    const { sides, face } = /** @type {Dice} */ (table.view.game);
    const isRolling = face === null && !hasStopped(table);
    return h(
      'section.felt',
      prompt(situation(face, isRolling)),
      h('div.tray.single', { key: String(face), class: isRolling ? 'rolling' : 'landed' }, die(sides, face)),
    );
  },
};

/** @param {bigint | null} face @param {boolean} isRolling */
function situation(face, isRolling) {
  if (isRolling) return 'Waiting for every secret, and for the result to be announced…';
  if (face === null) return 'The die was not rolled';
  return face < HUGE ? `The die shows ${face}` : 'The die has been rolled';
}
