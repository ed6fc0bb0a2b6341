import { bind, command, counted, field, form, submit } from '../controls.js';
import { h } from '../dom.js';
import { die } from './die.js';
import { hasStopped, PLAIN, prompt, who } from './kind.js';

/** @import { Rolls, Table } from '../../../clients/js/index.js' */
/** @import { AskedRoll, Roll } from '../../../clients/js/games/rolls.js' */

const QUICK = ['d4', 'd6', '2d6', 'd8', 'd10', 'd12', 'd20', 'd100'];
const SHOWN_ROLLS = 50;

const typed = { spec: '', label: '' };

/** @type {import('./kind.js').Kind} */
export const rolls = {
  ...PLAIN,
  title: 'Rolls',
  blurb: 'Plain dice, shuffles and picks, at a table whose players are fixed at the start.',
  art: () => [die(6, 5), die(6, 3)],
  endLabel: 'End the game',
  describe: () => 'Rolls',
  outcome: (receipt) => counted(Number(receipt.result), 'roll'),
  stage(table) {
    const game = /** @type {Rolls} */ (table.view.game);
    const rolling = hasStopped(table) ? null : game.rolling;
    const last = game.rolls.at(-1);
    const canRoll = table.view.seat > 0 && !hasStopped(table);
    return [
      h(
        'section.felt',
        prompt(rolling ? `Rolling ${rolling.spec.text}…` : announce(table, last, canRoll)),
        rolling ? inTheAir(rolling) : landed(last),
        canRoll && controls(table),
      ),
      last && history(table, game.rolls),
    ];
  },
};

/**
 * It leaves out the label, since a player's words here could pass for the result.
 * @param {Table} table
 * @param {Roll | undefined} last
 * @param {boolean} canRoll
 */
function announce({ view }, last, canRoll) {
  if (!last) return canRoll ? 'Pick your dice' : 'No rolls yet';
  const rolled = `${who(view, last.seat)} rolled ${last.spec.text}`;
  return last.spec.isShuffle ? rolled : `${rolled}: ${last.total}`;
}

/** @param {AskedRoll} roll */
const inTheAir = ({ spec }) =>
  h(
    'div.tray.rolling',
    { key: 'rolling' },
    Array.from({ length: Math.min(spec.count, 6) }, () => die(spec.sides, null)),
  );

/** @param {Roll | undefined} roll */
function landed(roll) {
  if (!roll) return h('div.tray', h('div.resting', die(6, 5), die(20, 20)));
  return h('div.tray.landed', { key: roll.number, class: roll.values.length > 8 && 'many' }, faces(roll));
}

/** @param {Table} table @param {Roll[]} all */
function history({ view }, all) {
  const row = (/** @type {Roll} */ roll) =>
    h(
      'li',
      { key: roll.number },
      h('span.muted', roll.number),
      h(
        'div.grow',
        h('b', who(view, roll.seat)),
        ` ${roll.spec.text} `,
        roll.label && h('q.muted', h('bdi', roll.label)),
        h('small', sum(roll)),
      ),
      !roll.spec.isShuffle && h('b.total', roll.total),
    );
  const rows = all.slice(-SHOWN_ROLLS).reverse().map(row);
  return h('section.panel', h('h2', 'Rolls'), h('ol.rolls', { reversed: true }, rows));
}

/** @param {Roll} roll */
function sum({ values, spec: { modifier } }) {
  if (modifier === 0) return values.join(' ');
  return `${values.join(' ')} ${modifier > 0 ? '+' : '−'} ${Math.abs(modifier)}`;
}

/** @param {Roll} roll */
const faces = ({ spec, values }) =>
  values.map((value) => (spec.isShuffle ? h('span.ball', value) : die(spec.sides, value)));

/** @param {Table} table */
function controls(table) {
  const roll = async (/** @type {string} */ spec) => {
    await table.move(`roll ${spec.trim() || 'd6'} ${typed.label}`);
    typed.label = '';
  };
  return [
    h(
      'div.quick',
      { role: 'group', 'aria-label': 'Roll' },
      QUICK.map((spec) => command('button', () => roll(spec), spec)),
    ),
    form(
      'form.fields.roll',
      () => roll(typed.spec),
      field(
        'Other dice',
        h('input', {
          ...bind(typed, 'spec'),
          placeholder: '3d8+2, shuffle:52, pick:6:49',
          autocapitalize: 'off',
          spellcheck: 'false',
        }),
      ),
      field('What for', h('input', { ...bind(typed, 'label'), placeholder: 'to hit', maxlength: 200 })),
      submit('button.primary', 'Roll'),
    ),
  ];
}
