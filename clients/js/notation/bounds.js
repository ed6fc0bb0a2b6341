import { ARITHMETIC, droppedOf, highestOf, lowestOf, modifierAt, operandsOf } from './formula.js';
import { LIMITS } from './limits.js';

/** @import { Formula, Pool } from './formula.js' */
/** Numbers between which a formula's value must lie. It need not reach them. @typedef {[number, number]} Bounds */

/** @param {Formula} formula @returns {Bounds} */
export function boundsOf(formula) {
  const operands = operandsOf(formula).map(boundsOf);
  switch (formula.kind) {
    case 'constant':
      return [formula.value, formula.value];
    case 'negation':
      return combine([0, 0], operands[0], ARITHMETIC['-']);
    case 'operation':
      return combine(operands[0], operands[1], ARITHMETIC[formula.sign]);
    case 'group':
      return operands.reduce((one, other) => combine(one, other, formula.name === 'min' ? Math.min : Math.max));
    case 'noted':
      return operands[0];
    case 'pool':
      return combine(throwsKept(formula), worthOfOne(formula), ARITHMETIC['*']);
    case 'pick':
      return [1, formula.size];
  }
}

/**
 * @param {Bounds} left
 * @param {Bounds} right
 * @param {(left: number, right: number) => number} apply
 * @returns {Bounds}
 */
function combine(left, right, apply) {
  const corners = left.flatMap((one) => right.map((other) => apply(one, other)));
  return [Math.min(...corners), Math.max(...corners)];
}

/** @param {Pool} pool @returns {Bounds} */
function throwsKept(pool) {
  const { lowest, highest } = droppedOf(pool, pool.count);
  const kept = pool.count - lowest - highest;
  return [kept, modifierAt(pool, 'explode') ? pool.count * (LIMITS.chain + 1) : kept];
}

/** @param {Pool} pool @returns {Bounds} */
function worthOfOne(pool) {
  if (modifierAt(pool, 'success')) return [modifierAt(pool, 'failure') ? -1 : 0, 1];
  const penalty = modifierAt(pool, 'explode')?.name === '!p' ? 1 : 0;
  return [lowestOf(pool.die) - penalty, highestOf(pool.die)];
}
