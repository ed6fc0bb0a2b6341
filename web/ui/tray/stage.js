// The middle of the felt: who is here, and the latest roll.
import { readAct } from '../../../clients/js/tray/act.js';
import { same } from '../../../clients/js/wire.js';
import { counted, spoken } from '../controls.js';
import { h } from '../dom.js';
import { die } from '../games/die.js';
import { prompt } from '../games/kind.js';
import { isRoll, provenance, quoted } from './entry.js';
import { diceCount, inTheAir, naturalOf, thrown, totalOf } from './thrown.js';
import { avatar, nameFor, namesFor } from './words.js';

/** @import { Tray } from '../../../clients/js/index.js' */
/** @import { Entry } from '../../../clients/js/tray/certificate.js' */

// With more dice than these, they are drawn smaller, and then as plain numbers.
const FEW = 4;
const MANY = 24;

/** @param {Tray} tray */
export function company(tray) {
  const chips = tray.company.members.map(({ name, isHere }) =>
    h(
      'li',
      { key: name, class: [same(name, tray.name) && 'own', !isHere && 'away'] },
      avatar(name),
      h('span.who', name),
      isHere ? spoken(' here') : h('small', ' away'),
    ),
  );
  return h('ul.present', { 'aria-label': 'Members', tabindex: 0 }, chips);
}

/** @param {Tray} tray */
export function stage(tray) {
  const { gathering } = tray;
  const act = gathering && readAct(gathering.text);
  if (gathering && (act?.kind === 'roll' || act?.kind === 'hidden')) {
    return rolling(tray, gathering, act.kind === 'roll' ? act.dice : null, awaitedPledges(tray, gathering.name));
  }

  const roll = tray.book.entries.findLast(isRoll);
  if (!roll)
    return frame(0, prompt(tray.name ? 'Pick your dice' : 'No rolls yet'), h('div.resting', die(6, 5), die(20, 20)));
  if (roll.state === 'open')
    return rolling(
      tray,
      roll,
      roll.dice,
      roll.pledges.map(({ name }) => name),
    );
  const who = nameFor(roll.name, tray.name);
  if (roll.state === 'void') {
    const why = `No secret came from ${namesFor(roll.missing, tray.name)} in time. Roll again.`;
    return frame(roll.number, prompt(`Roll ${roll.number} is void`), h('div.resting', die(20, null)), h('p.hint', why));
  }
  if (roll.state === 'hidden') {
    return frame(
      roll.number,
      prompt(`${who} rolled in secret`),
      h('div.thrown', die(20, null)),
      provenance(roll, tray.name),
    );
  }
  return landed(tray, roll, who);
}

/**
 * It keeps one height, so that the buttons below it stay under the thumb.
 * @param {string | number} key
 * @param {import('../dom.js').Child} title
 * @param {import('../dom.js').Child} dice
 * @param {import('../dom.js').Child} [foot]
 */
const frame = (key, title, dice, foot) =>
  h(
    'div.stage',
    h('div.stage-title', title),
    h('div.stage-dice', { key, tabindex: 0 }, dice),
    h('div.stage-foot', foot),
  );

/** @param {Tray} tray @param {string} roller */
const awaitedPledges = (tray, roller) =>
  tray.company.members
    .filter((member) => member.checks && (tray.terms.need === 'all' || member.name === roller))
    .map((member) => member.name);

/**
 * @param {Tray} tray
 * @param {{ number: number, name: string }} call
 * @param {import('../../../clients/js/notation/index.js').DiceRoll | null} dice
 * @param {string[]} needed
 */
function rolling(tray, call, dice, needed) {
  const isOwn = same(call.name, tray.name);
  const absent = tray.company.members
    .filter(({ name, isHere }) => !isHere && needed.includes(name))
    .map(({ name }) => name);
  const wait = `Waiting up to ${counted(Number(tray.terms.deadline), 'second')} for ${namesFor(absent, tray.name)}.`;
  return frame(
    `rolling ${call.number}`,
    prompt(`${isOwn ? 'You are' : `${call.name} is`} rolling ${bare(dice) ?? 'in secret'}…`),
    inTheAir(dice),
    h('p.hint', absent.length > 0 ? wait : 'Gathering everyone’s secrets'),
  );
}

/**
 * The dice without their notes, since a player's words in the prompt could pass for a result.
 * @param {{ formula: string } | null} dice
 */
const bare = (dice) => dice?.formula.replace(/\[[^\]]*\]/g, '');

/** @param {Tray} tray @param {Entry} roll @param {string} who */
function landed(tray, roll, who) {
  const count = roll.results.reduce((sum, result) => sum + diceCount(result), 0);
  const isLarge = count <= MANY;
  const isSecret = roll.act.kind === 'hidden' && !tray.book.isUnhidden(roll.number);
  const totals = roll.results.map((result) => (result.list ? result.detail : result.value)).join(', ');
  const title = h(
    'p.prompt',
    { role: 'status' },
    `${who} rolled ${bare(roll.dice)}${isSecret ? ' in secret' : ''}`,
    spoken(`: ${totals}`),
  );
  const results = roll.results.map((result) => {
    const natural = naturalOf(result);
    const flourish = natural && h('small.natural', { class: natural }, natural === 'crit' ? 'Natural 20' : 'Natural 1');
    return h('div.result', thrown(result, isLarge), !result.list && h('div.score', totalOf(result), flourish));
  });
  const size = count <= FEW && results.length === 1 ? 'few' : 'several';
  return frame(
    roll.number,
    [title, quoted(roll.dice?.label)],
    h('div.results', { class: size }, results),
    provenance(roll, tray.name),
  );
}
