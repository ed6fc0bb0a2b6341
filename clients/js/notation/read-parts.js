// Reads as much of a text as is notation. What is left is a label, or the reason for a refusal.
import { poolsOf } from './formula.js';
import { LIMITS } from './limits.js';
import { isPlainD20, readAdvantage, readPool } from './read-pool.js';
import { Scanner } from './scanner.js';

/** @import { Formula, Part } from './formula.js' */

/** @param {string} text Tidy. */
export function readParts(text) {
  const scanner = new Scanner(text);
  const parts = scanner.list(() => readPart(scanner), ';', ',') ?? [];
  return { parts, unread: scanner.unread };
}

/** @param {Scanner} scanner @returns {Part | null} */
function readPart(scanner) {
  const times = scanner.attempt(() => readTimes(scanner)) ?? 1;
  const formula = scanner.attempt(() => readPick(scanner)) ?? readSum(scanner, LIMITS.depth);
  return formula && { times, formula: withAdvantage(scanner, formula) };
}

/** `6x4d6` could as well be a product, so that `x` needs its space. @param {Scanner} scanner */
function readTimes(scanner) {
  const times = scanner.number();
  return scanner.sign('#') || scanner.joined('x ') ? times : null;
}

/** @param {Scanner} scanner @returns {Formula | null} */
function readPick(scanner) {
  const afterColon = () => (scanner.sign(':') ? scanner.number() : null);
  const word = scanner.sign('shuffle', 'pick');
  const count = word === null ? null : afterColon();
  const size = word === 'pick' ? afterColon() : count;
  return count === null || size === null ? null : { kind: 'pick', count, size };
}

/** @param {Scanner} scanner @param {number} depth How many more parentheses may open. @returns {Formula | null} */
function readSum(scanner, depth) {
  const readProduct = () => readChain(scanner, () => readFactor(scanner, depth), ['*', '/']);
  return readChain(scanner, readProduct, ['+', '-']);
}

/** @param {Scanner} scanner @param {() => Formula | null} readOperand @param {string[]} signs */
function readChain(scanner, readOperand, signs) {
  const first = readOperand();
  if (!first) return null;
  const rest = scanner.many(() => {
    const sign = scanner.sign(...signs);
    const right = sign === null ? null : readOperand();
    return sign && right ? { sign, right } : null;
  });
  return rest.reduce((left, { sign, right }) => operation(left, sign, right), first);
}

/**
 * Writes `+-5` as `-5`, and `--5` as `+5`.
 * @param {Formula} left
 * @param {string} sign
 * @param {Formula} right
 * @returns {Formula}
 */
function operation(left, sign, right) {
  if (right.kind === 'negation' && '+-'.includes(sign)) {
    return { kind: 'operation', sign: sign === '+' ? '-' : '+', operands: [left, right.operands[0]] };
  }
  return { kind: 'operation', sign, operands: [left, right] };
}

/** @param {Scanner} scanner @param {number} depth @returns {Formula | null} */
function readFactor(scanner, depth) {
  const isNegated = scanner.sign('-') !== null;
  const atom = readAtom(scanner, depth);
  if (!atom) return null;
  const note = scanner.note();
  /** @type {Formula} */
  const term = note === null ? atom : { kind: 'noted', note, operands: [atom] };
  return isNegated ? { kind: 'negation', operands: [term] } : term;
}

/** @param {Scanner} scanner @param {number} depth @returns {Formula | null} */
function readAtom(scanner, depth) {
  const pool = readPool(scanner);
  if (pool) return pool;
  const value = scanner.number();
  if (value !== null) return { kind: 'constant', value };
  if (depth === 0) return null;
  const name = scanner.sign('max', 'min') ?? '';
  const operands = scanner.bracketed('(', () => readSum(scanner, depth - 1), ')');
  return operands && (name === '') === (operands.length === 1) ? { kind: 'group', name, operands } : null;
}

/**
 * In `d20+5 adv` the word belongs to the d20, if that comes first and there is no other.
 * @param {Scanner} scanner
 * @param {Formula} formula
 */
function withAdvantage(scanner, formula) {
  const isClear = isPlainD20(leftmost(formula)) && poolsOf(formula).filter(({ die }) => die.sides === 20).length === 1;
  const pool = isClear ? readAdvantage(scanner) : null;
  return pool ? withLeftmost(formula, pool) : formula;
}

/** @param {Formula} formula @returns {Formula} */
const leftmost = (formula) => (formula.kind === 'operation' ? leftmost(formula.operands[0]) : formula);

/** @param {Formula} formula @param {Formula} term @returns {Formula} */
function withLeftmost(formula, term) {
  if (formula.kind !== 'operation') return term;
  const [left, right] = formula.operands;
  return { ...formula, operands: [withLeftmost(left, term), right] };
}
