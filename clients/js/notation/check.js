// Refuses a roll that reads well but is too large, could fail, or cannot be what was meant.
import { Refused } from '../errors.js';
import { EXAMPLES } from './advice.js';
import { boundsOf } from './bounds.js';
import { droppedOf, facesMeeting, lowestOf, modifierAt, operandsOf, poolsOf, stageOf, write } from './formula.js';
import { LIMITS } from './limits.js';
import { excerpt } from './typing.js';

/** @import { Condition, Formula, Modifier, Part, Pick, Pool } from './formula.js' */

/** Throws `Refused`. @param {Part[]} parts */
export function check(parts) {
  parts.forEach(checkPart);
  checkSize(parts);
  parts.forEach((part) => checkArithmetic(part.formula));
}

/** @param {string} text */
const syntax = (text) => new Refused('syntax', text);

/** @param {string} text */
const limit = (text) => new Refused('limit', text);

/** @param {Formula} formula */
const quoted = (formula) => `\`${excerpt(write(formula))}\``;

/** @template T @param {T[]} items @param {(item: T) => number} measure */
const sumOf = (items, measure) => items.reduce((sum, item) => sum + measure(item), 0);

/** @param {Part} part */
function checkPart({ times, formula }) {
  if (times === 0) throw syntax('a roll is repeated at least once, as in `6#4d6`');
  if (formula.kind === 'pick') return checkPick(formula);
  const pools = poolsOf(formula);
  if (pools.length === 0) throw syntax(`${quoted(formula)} rolls no dice: ${EXAMPLES}`);
  for (const pool of pools) {
    checkDice(pool);
    checkMixture(pool);
    pool.modifiers.forEach((each) => (each.when ? checkCondition(pool, each, each.when) : checkCount(pool, each)));
  }
}

/** @param {Pick} pick */
function checkPick({ count, size }) {
  if (count === 0 || count > size) throw syntax(`cannot pick ${count} out of ${size}: \`pick:6:49\` picks 6 out of 49`);
  if (count > LIMITS.listLength) throw limit(`a shuffle or a pick gives at most ${LIMITS.listLength} numbers`);
}

/** @param {Pool} pool */
function checkDice({ count, die }) {
  if (count === 0) throw syntax('roll at least one die, as in `1d6`; for the worse of two, write `2d6kl1`');
  if (die.name === '0') throw syntax('write `d100` for 1 to 100, `d100-1` for 0 to 99, or `d10` for 1 to 10');
  if (die.name === '66') {
    throw syntax('bots disagree on `d66`: write `d6*10+d6` for tens and units, or `pick:1:66` for 1 to 66');
  }
}

/** @param {Pool} pool */
function checkMixture(pool) {
  const repeatsStage = new Set(pool.modifiers.map(stageOf)).size < pool.modifiers.length;
  const drops = modifierAt(pool, 'dropHighest') ?? modifierAt(pool, 'dropLowest');
  if (repeatsStage || (drops && modifierAt(pool, 'keep'))) {
    throw syntax(
      'dice take one way to explode, one to reroll, one to count, and either a keep or drops, as in `5d6!ro=1dh1dl1`',
    );
  }
  if (modifierAt(pool, 'failure') && !modifierAt(pool, 'success')) {
    throw syntax('failures are taken from successes: write `5d10cs>=8f<=1`');
  }
}

/** @param {Pool} pool @param {Modifier} modifier */
function checkCount(pool, modifier) {
  const { lowest, highest } = droppedOf(pool, pool.count);
  const isPossible = modifier.count > 0 && lowest >= 0 && highest >= 0 && lowest + highest < pool.count;
  if (isPossible) return;
  throw syntax(
    `${quoted(pool)} keeps or drops too many dice, or none: \`4d6kh3\` keeps 3 of 4, and \`4d6dl1\` drops 1`,
  );
}

/** @param {Pool} pool @param {Modifier} modifier @param {Condition} when */
function checkCondition(pool, modifier, when) {
  if (!canHold(pool, modifier, when)) {
    const advice =
      modifier.name === 'cs'
        ? 'each die is counted alone, so a target for the total goes in the label, as in `2d6 # needs 8`'
        : 'name a face that the die has';
    throw syntax(`no die of ${quoted(pool)} can be ${when.sign}${when.target}: ${advice}`);
  }
  if (modifier !== modifierAt(pool, 'explode') && modifier.name !== 'rr') return;
  const stops = pool.die.sides - facesMeeting(pool.die, when);
  if (stops === 0) throw syntax(`${quoted(pool)} would never end: leave a face on which the die stops`);
  if (stops * LIMITS.facesPerStop < pool.die.sides) {
    throw limit(`a die must stop on at least 1 face in ${LIMITS.facesPerStop}`);
  }
}

/** @param {Pool} pool @param {Modifier} modifier @param {Condition} when */
function canHold(pool, modifier, when) {
  if (facesMeeting(pool.die, when) > 0) return true;
  // After exploding, a die can be worth what none of its faces shows.
  const explode = modifierAt(pool, 'explode');
  if (modifier === explode) return false;
  if (explode?.name === '!!') return when.target > lowestOf(pool.die) || lowestOf(pool.die) < 0;
  return explode?.name === '!p' && facesMeeting(pool.die, { ...when, target: when.target + 1 }) > 0;
}

/** @param {Part[]} parts */
function checkSize(parts) {
  if (sumOf(parts, ({ times }) => times) > LIMITS.results) throw limit(`a roll has at most ${LIMITS.results} results`);
  const dice = sumOf(parts, ({ times, formula }) => times * sumOf(poolsOf(formula), ({ count }) => count));
  if (dice > LIMITS.dice) throw limit(`a roll has at most ${LIMITS.dice} dice`);
  if (sumOf(parts, ({ times, formula }) => times * throwsOf(formula)) > LIMITS.throws) {
    throw limit(`a roll takes at most ${LIMITS.throws} throws, with its explosions, rerolls and shuffled items`);
  }
}

/** About how many numbers rolling a formula draws, rounded up. @param {Formula} formula */
function throwsOf(formula) {
  if (formula.kind === 'pick') return formula.size;
  return sumOf(poolsOf(formula), (pool) => pool.count * throwsPerDie(pool, 'explode') * throwsPerDie(pool, 'reroll'));
}

/** @param {Pool} pool @param {'explode' | 'reroll'} stage */
function throwsPerDie(pool, stage) {
  const modifier = modifierAt(pool, stage);
  if (!modifier?.when) return 1;
  if (modifier.name === 'ro') return 2;
  return Math.ceil(pool.die.sides / (pool.die.sides - facesMeeting(pool.die, modifier.when)));
}

/** From the inside out, so that each bound is worked out from ones that are sound. @param {Formula} formula */
function checkArithmetic(formula) {
  operandsOf(formula).forEach(checkArithmetic);
  if (formula.kind === 'operation' && formula.sign === '/') {
    const [least, most] = boundsOf(formula.operands[1]);
    if (least <= 0 && most >= 0) {
      throw syntax('a divisor must be always above zero or always below it, as in `d6/2` or `d6/max(1,d4-1)`');
    }
  }
  if (boundsOf(formula).some((bound) => Math.abs(bound) > LIMITS.magnitude)) {
    throw limit('no step of a roll may be able to pass 10^15');
  }
}
