// The ways to roll: a die at a tap, a saved roll, or typed notation.
import { diceOrRefusal } from '../../../clients/js/notation/index.js';
import { act, app, explain, redraw, sentence } from '../app.js';
import { bind } from '../controls.js';
import { h } from '../dom.js';
import { die } from '../games/die.js';
import { icon } from '../icons.js';
import { isSaved, savedRolls, toggleSaved } from './saved.js';

/** @import { Tray } from '../../../clients/js/index.js' */

const SIDES = [4, 6, 8, 10, 12, 20, 100];
const MOST_COUNT = 99;
const MOST_BONUS = 99;

/** What the next tapped die gets. `keep` is `kh` for advantage and `kl` for disadvantage. */
const PLAIN = { count: 1, bonus: 0, keep: '' };

const box = { ...PLAIN, typed: '', last: '', isHidden: false, isEditing: false, wasRefused: false };

/**
 * Rolls without making the page busy, since a roll may wait for others and more can be asked meanwhile.
 * @param {Tray} tray @param {string} typed
 */
export function roll(tray, typed, hidden = box.isHidden) {
  app.error = '';
  tray.roll(typed, { hidden }).catch((problem) => {
    app.error = tray.isDone ? '' : explain(problem);
    redraw();
  });
  redraw();
}

/** @param {Tray} tray */
export const diceBox = (tray) => h('div.dice-box', quickDice(tray), options(), savedButtons(tray), typedForm(tray));

/** @param {Partial<typeof box>} change */
function set(change) {
  Object.assign(box, change);
  redraw();
}

/** @param {Tray} tray @param {import('../dom.js').Props} props @param {() => void} action */
const whenCurrent = (tray, props, action) => ({
  ...props,
  type: 'button',
  'aria-disabled': !tray.isCurrent,
  onclick: tray.isCurrent ? action : null,
});

/** @param {number} sides */
function tapped(sides) {
  const { count, bonus, keep } = box;
  const dice = keep ? `${count + 1}d${sides}${keep}${count}` : `${count === 1 ? '' : count}d${sides}`;
  return bonus === 0 ? dice : `${dice}${signed(bonus)}`;
}

/** @param {number} number */
const signed = (number) => (number < 0 ? `${number}` : `+${number}`);

/** @param {Tray} tray */
function quickDice(tray) {
  const button = (/** @type {number} */ sides) => {
    const props = whenCurrent(tray, { 'aria-label': `Roll ${tapped(sides)}` }, () => {
      roll(tray, tapped(sides));
      set(PLAIN);
    });
    return h(
      'button',
      props,
      h('span', { 'aria-hidden': true }, die(sides === 100 ? 10 : sides, sides === 100 ? '%' : sides)),
      `d${sides}`,
    );
  };
  return h('div.quick-dice', { role: 'group', 'aria-label': 'Dice' }, SIDES.map(button));
}

function options() {
  const keeps = (/** @type {string} */ keep, /** @type {string} */ text, /** @type {string} */ title) =>
    toggle(box.keep === keep, title, () => set({ keep: box.keep === keep ? '' : keep }), text);
  return h(
    'div.dice-options',
    stepper('count', 'Number of dice', `${box.count}×`, 1, MOST_COUNT),
    stepper('bonus', 'Bonus', signed(box.bonus), -MOST_BONUS, MOST_BONUS),
    keeps('kh', 'Adv', 'Advantage: roll one more, and drop the lowest'),
    keeps('kl', 'Dis', 'Disadvantage: roll one more, and drop the highest'),
  );
}

/**
 * @param {boolean} isOn
 * @param {string} title
 * @param {() => void} onclick
 * @param {import('../dom.js').Child[]} children
 */
const toggle = (isOn, title, onclick, ...children) =>
  h('button.toggle', { type: 'button', 'aria-pressed': isOn, title, onclick }, children);

/**
 * @param {'count' | 'bonus'} member
 * @param {string} label
 * @param {string} text
 * @param {number} least
 * @param {number} most
 */
function stepper(member, label, text, least, most) {
  const step = (/** @type {number} */ by, /** @type {string} */ sign, /** @type {string} */ word) => {
    const onclick = () => set({ [member]: Math.min(most, Math.max(least, box[member] + by)) });
    return h('button', { type: 'button', 'aria-label': `${label}: ${word}`, onclick }, sign);
  };
  return h(
    'div.stepper',
    { class: box[member] !== PLAIN[member] && 'changed' },
    step(-1, '−', 'less'),
    h('output', { 'aria-label': label }, text),
    step(1, '+', 'more'),
  );
}

/** @param {Tray} tray */
function savedButtons(tray) {
  const rolls = savedRolls();
  if (rolls.length === 0) return null;
  const buttons = rolls.map(({ canonical, formula, label }) => {
    const words = [h('bdi', label || formula), label && h('small', formula)];
    if (!box.isEditing)
      return h(
        'button',
        whenCurrent(tray, { key: canonical }, () => roll(tray, canonical)),
        words,
      );
    const props = {
      key: canonical,
      'aria-label': `Remove ${label || formula}`,
      onclick: act(() => toggleSaved(canonical)),
    };
    return h('button', props, words, icon('cross'));
  });
  const edit = h(
    'button.quiet',
    { key: 'edit', onclick: () => set({ isEditing: !box.isEditing }) },
    box.isEditing ? 'Done' : 'Edit',
  );
  return h('div.saved', { role: 'group', 'aria-label': 'Saved rolls' }, buttons, edit);
}

/** @param {Tray} tray */
function typedForm(tray) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    if (diceOrRefusal(box.typed) instanceof Error) return set({ wasRefused: true });
    if (!tray.isCurrent) return;
    roll(tray, box.typed);
    set({ last: box.typed, typed: '', wasRefused: false });
  };
  const onkeydown = (/** @type {KeyboardEvent} */ event) => {
    if (event.key === 'ArrowUp' && box.typed === '') set({ typed: box.last });
  };
  const input = h('input', {
    ...bind(box, 'typed'),
    onkeydown,
    'aria-label': 'Dice to roll',
    'aria-describedby': 'dice-reading',
    placeholder: 'd20+5 to hit, 4d6kh3…',
    autocapitalize: 'off',
    autocomplete: 'off',
    autocorrect: 'off',
    spellcheck: 'false',
    enterkeyhint: 'go',
  });
  const hide = toggle(
    box.isHidden,
    'Only you see the dice and the result, until you show them',
    () => set({ isHidden: !box.isHidden }),
    'Hide',
  );
  const submit = h('button.primary', { 'aria-disabled': !tray.isCurrent }, 'Roll');
  return h(
    'form.typed',
    { onsubmit },
    h('div.joined', input, hide, submit),
    h('p.reading', { id: 'dice-reading' }, reading(tray)),
  );
}

/** What the typed text will roll. Half-typed dice are not scolded until they are sent. @param {Tray} tray */
function reading(tray) {
  if (box.typed.trim() === '' && !box.wasRefused) {
    if (tray.waiting.length > 0 && !tray.gathering) return 'Sending…';
    return box.isHidden ? 'Your rolls are hidden: the others see only that you rolled.' : null;
  }
  const dice = diceOrRefusal(box.typed);
  if (dice instanceof Error)
    return box.wasRefused && h('span.refusal', { role: 'alert' }, withCode(sentence(dice.message)));
  const save = h(
    'button.quiet',
    { type: 'button', onclick: act(() => toggleSaved(dice.canonical)) },
    'Save as a button',
  );
  return [
    h('span', 'Rolls ', h('code', dice.formula), dice.label && [' for ', h('q', h('bdi', dice.label))]),
    !isSaved(dice.canonical) && save,
  ];
}

/** @param {string} text With code between backticks. */
const withCode = (text) => text.split('`').map((part, index) => (index % 2 === 1 ? h('code', part) : part));
