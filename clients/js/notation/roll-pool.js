// Throws all of a pool's dice, explodes each, rerolls each, and then keeps and counts.
import { droppedOf, holds, modifierAt } from './formula.js';
import { LIMITS } from './limits.js';

/** @import { DrawRandom } from '../fairness.js' */
/** @import { Die, Modifier, Pool } from './formula.js' */

/**
 * One die on the table, and what has happened to it.
 * @typedef {object} ThrownDie
 * @property {number} value
 * @property {number[]} faces Each face that it showed, in order, before any penalty.
 * @property {string} story How it came to its value: `4`, `6!`, `6!+2` or `1->4`.
 * @property {boolean} isExploded
 * @property {boolean} isRerolled
 * @property {boolean} isDropped
 * @property {number} worth What it adds to the total: its value, or 1, 0 or -1 where successes are counted.
 */
/** @typedef {{ die: Die, dice: ThrownDie[], countsSuccesses: boolean, total: number }} ThrownPool */

/** @param {Pool} pool @param {DrawRandom} random @returns {Promise<ThrownPool>} */
export async function rollPool(pool, random) {
  const throwOne = async () => {
    const index = await random.below(pool.die.sides);
    return pool.die.listed?.[index] ?? index + 1;
  };
  const firsts = [];
  while (firsts.length < pool.count) firsts.push(landed(await throwOne()));
  const dice = [];
  for (const die of firsts) dice.push(...(await explode(die, modifierAt(pool, 'explode'), throwOne)));
  for (const die of dice) await reroll(die, modifierAt(pool, 'reroll'), throwOne);
  keepAndDrop(pool, dice);
  const total = dice.reduce((sum, die) => sum + die.worth, 0);
  return { die: pool.die, dice, countsSuccesses: modifierAt(pool, 'success') !== undefined, total };
}

/** @param {number} face @param {number} penalty @returns {ThrownDie} */
function landed(face, penalty = 0) {
  const value = face - penalty;
  return { value, faces: [face], story: `${value}`, isExploded: false, isRerolled: false, isDropped: false, worth: 0 };
}

/** @param {ThrownDie} first @param {Modifier | undefined} modifier @param {() => Promise<number>} throwOne */
async function explode(first, modifier, throwOne) {
  const chain = [first];
  let face = first.value;
  for (let times = 0; times < LIMITS.chain && holds(modifier?.when, face); times++) {
    const last = chain[chain.length - 1];
    last.isExploded = true;
    last.story += '!';
    face = await throwOne();
    if (modifier?.name === '!!') {
      first.value += face;
      first.faces.push(face);
      first.story += `+${face}`;
    } else {
      chain.push(landed(face, modifier?.name === '!p' ? 1 : 0));
    }
  }
  return chain;
}

/** @param {ThrownDie} die @param {Modifier | undefined} modifier @param {() => Promise<number>} throwOne */
async function reroll(die, modifier, throwOne) {
  const most = modifier?.name === 'ro' ? 1 : LIMITS.chain;
  for (let times = 0; times < most && holds(modifier?.when, die.value); times++) {
    die.value = await throwOne();
    die.faces.push(die.value);
    die.isRerolled = true;
    die.story += `->${die.value}`;
  }
}

/** @param {Pool} pool @param {ThrownDie[]} dice */
function keepAndDrop(pool, dice) {
  const { lowest, highest } = droppedOf(pool, dice.length);
  for (const [rank, die] of dice.toSorted((one, other) => one.value - other.value).entries()) {
    die.isDropped = rank < lowest || rank >= dice.length - highest;
    die.worth = die.isDropped ? 0 : worthOf(pool, die.value);
  }
}

/** @param {Pool} pool @param {number} value */
function worthOf(pool, value) {
  const success = modifierAt(pool, 'success');
  if (!success) return value;
  if (holds(success.when, value)) return 1;
  return holds(modifierAt(pool, 'failure')?.when, value) ? -1 : 0;
}
