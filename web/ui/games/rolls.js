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
  title: 'Dice tray',
  blurb:
    'Roll any dice, shuffle a deck or draw a lottery, as often as you like. For tabletop games played at a distance.',
  art: () => [die(6, 5), die(6, 3)],
  endLabel: 'End the game',
  describe: () => 'Dice tray',
  outcome: (receipt) => counted(Number(receipt.result), 'roll'),
  stage(table) {
    const { view } = table;
    const game = /** @type {Rolls} */ (view.game);
    const [rolling, last] = [hasStopped(table) ? null : game.rolling, game.rolls.at(-1)];
    const canRoll = view.seat > 0 && !hasStopped(table);
    return [
      h(
        'section.felt',
        prompt(
          rolling
            ? `Rolling ${named(rolling)}…`
            : last
              ? `${who(view, last.seat)} rolled ${named(last)}${last.spec.isShuffle ? '' : `: ${last.total}`}`
              : canRoll
                ? 'Pick your dice'
                : 'No rolls yet',
        ),
        rolling
          ? h(
              'div.tray.rolling',
              { key: 'rolling' },
              Array.from({ length: Math.min(rolling.spec.count, 6) }, () => die(rolling.spec.sides, null)),
            )
          : h(
              'div.tray.landed',
              { key: last?.number ?? 0, class: (last?.values.length ?? 0) > 8 && 'many' },
              last ? faces(last) : h('div.resting', die(6, 5), die(20, 20)),
            ),
        canRoll && controls(table),
      ),
      game.rolls.length > 0 &&
        h(
          'section.panel',
          h('h2', 'Rolls'),
          h(
            'ol.rolls',
            { reversed: true },
            game.rolls
              .slice(-SHOWN_ROLLS)
              .reverse()
              .map((roll) =>
                h(
                  'li',
                  { key: roll.number },
                  h('span.muted', roll.number),
                  h(
                    'div.grow',
                    h('b', who(view, roll.seat)),
                    ' ',
                    h('bdi', named(roll)),
                    h('small', roll.values.join(' ')),
                  ),
                  !roll.spec.isShuffle && h('b.total', roll.total),
                ),
              ),
          ),
        ),
    ];
  },
};

/** @param {AskedRoll} roll */
const named = ({ spec, label }) => (label ? `${spec.text} (${label})` : spec.text);

/** @param {Roll} roll */
const faces = ({ spec, values }) =>
  values.map((value) => (spec.isShuffle ? h('span.ball', value) : die(spec.sides, value)));

/** @param {Table} table */
function controls(table) {
  const roll = async (/** @type {string} */ spec) => {
    await table.move(`roll ${spec.replace(/\s+/g, '') || 'd6'} ${typed.label}`);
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
