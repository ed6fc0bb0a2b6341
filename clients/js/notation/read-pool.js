// Reads dice and their modifiers, such as `4d6ro=1kh3`.
import { highestOf, lowestOf, stageOf } from './formula.js';

/** @import { Condition, Die, Formula, Modifier, Pool } from './formula.js' */
/** @import { Scanner } from './scanner.js' */

/** @type {Record<string, string>} */
const SIGNS = { '>=': '>=', '≥': '>=', '<=': '<=', '≤': '<=', '=': '=' };
const THRESHOLDS = ['>=', '≥', '<=', '≤'];

/** @param {number} sides @returns {Die} */
const numbered = (sides) => ({ name: String(sides), sides, listed: null });

/** @param {number} target @returns {Condition} */
const exactly = (target) => ({ sign: '=', target });

/** @param {Formula} formula */
export const isPlainD20 = (formula) =>
  formula.kind === 'pool' && formula.count === 1 && formula.die.name === '20' && formula.modifiers.length === 0;

/** @param {Scanner} scanner @returns {Pool | null} */
export function readPool(scanner) {
  const dice = scanner.attempt(() => readDice(scanner));
  if (!dice) return null;
  const pool = readShorthand(scanner, dice) ?? dice;
  const modifiers = [...pool.modifiers, ...scanner.many(() => readModifier(scanner, pool.die))];
  return { ...pool, modifiers: modifiers.sort((one, other) => stageOf(one) - stageOf(other)) };
}

/** `adv` or `dis`, as the dice that it makes of a d20. @param {Scanner} scanner @returns {Pool | null} */
export function readAdvantage(scanner) {
  const word = scanner.word('advantage', 'adv', 'disadvantage', 'disadv', 'dis');
  if (!word) return null;
  const keep = { name: word.startsWith('adv') ? 'kh' : 'kl', when: null, count: 1 };
  return { kind: 'pool', count: 2, die: numbered(20), modifiers: [keep] };
}

/** @param {Scanner} scanner @returns {Pool | null} */
function readDice(scanner) {
  const count = scanner.number() ?? 1;
  const die = scanner.sign('d', 'w') ? readFaces(scanner) : null;
  return die && { kind: 'pool', count, die, modifiers: [] };
}

/** @param {Scanner} scanner @returns {Die | null} */
function readFaces(scanner) {
  const sides = scanner.number();
  if (sides !== null) return numbered(sides);
  if (scanner.sign('%')) return numbered(100);
  if (scanner.sign('f')) return { name: 'F', sides: 3, listed: [-1, 0, 1] };
  const listed = scanner.bracketed('{', () => scanner.signedNumber(), '}');
  return listed && { name: `{${listed.join(',')}}`, sides: listed.length, listed };
}

/** What may come only straight after the dice. @param {Scanner} scanner @param {Pool} pool @returns {Pool | null} */
function readShorthand(scanner, pool) {
  if (isPlainD20(pool)) return readAdvantage(scanner);
  const when = pool.count >= 2 ? readCondition(scanner, THRESHOLDS) : null;
  return when && { ...pool, modifiers: [{ name: 'cs', when, count: 0 }] };
}

/** @param {Scanner} scanner @param {string[]} signs @returns {Condition | null} */
function readCondition(scanner, signs = Object.keys(SIGNS)) {
  return scanner.attempt(() => {
    const sign = scanner.sign(...signs);
    const target = scanner.signedNumber();
    return sign === null || target === null ? null : { sign: SIGNS[sign], target };
  });
}

/** @param {Scanner} scanner @param {Die} die @returns {Modifier | null} */
function readModifier(scanner, die) {
  const explode = scanner.sign('!!', '!p', '!');
  if (explode) return { name: explode, when: readCondition(scanner) ?? exactly(highestOf(die)), count: 0 };

  const reroll = scanner.word('ro', 'rr');
  if (reroll)
    return { name: reroll, when: readCondition(scanner) ?? exactly(scanner.digits() ?? lowestOf(die)), count: 0 };

  const keep = scanner.word('kh', 'kl', 'dh', 'dl');
  if (keep) return { name: keep, when: null, count: scanner.number() ?? 1 };

  // A short `d1` must be joined, because `8d6 d4` could as well be two rolls.
  const short = scanner.joined('k', 'd');
  if (short) {
    const count = scanner.digits();
    if (count === null) return null;
    return { name: short === 'k' ? 'kh' : 'dl', when: null, count };
  }

  const name = scanner.word('cs', 'f');
  const when = readCondition(scanner);
  return name && when ? { name, when, count: 0 } : null;
}
