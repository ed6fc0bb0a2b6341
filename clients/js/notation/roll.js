// Rolls a formula's terms from left to right, and writes down what fell.
import { ARITHMETIC, operandsOf, write } from './formula.js';
import { LIMITS } from './limits.js';
import { rollPool } from './roll-pool.js';

/** @import { DrawRandom } from '../fairness.js' */
/** @import { Formula } from './formula.js' */
/** @import { ThrownDie, ThrownPool } from './roll-pool.js' */
/**
 * A sum as it is written: signs and numbers as text, between its dice and its notes.
 * @typedef {string | ThrownPool | { note: string }} Piece
 */

/**
 * @typedef {object} RollResult
 * @property {string} formula What gave it, in canonical form.
 * @property {number} value The total, or the first number of a list.
 * @property {string} detail Each die, as in `[17, (3)] + 4`.
 * @property {number[] | null} list The numbers of a shuffle or a pick.
 * @property {Piece[]} pieces The detail, for drawing.
 */

/** @param {Formula} formula @param {DrawRandom} random @returns {Promise<RollResult>} */
export async function rollFormula(formula, random) {
  if (formula.kind === 'pick') {
    const list = (await random.shuffled(formula.size)).slice(0, formula.count);
    return { formula: write(formula), value: list[0], detail: list.join(' '), list, pieces: [] };
  }
  const { value, pieces } = await evaluate(formula, random);
  const full = describe(pieces, (pool) => pool.dice.map((die) => marked(die, pool)).join(', '));
  const brief = describe(pieces, (pool) => `${pool.dice.length} dice: ${pool.total}`);
  const detail = full.length <= LIMITS.detailLength ? full : brief;
  // Adding zero turns JavaScript's -0 into 0.
  return { formula: write(formula), value: value + 0, detail, list: null, pieces };
}

/** @param {Formula} formula @param {DrawRandom} random @returns {Promise<{ value: number, pieces: Piece[] }>} */
async function evaluate(formula, random) {
  const operands = [];
  for (const operand of operandsOf(formula)) operands.push(await evaluate(operand, random));
  const [first, second] = operands;
  switch (formula.kind) {
    case 'constant':
      return { value: formula.value, pieces: [write(formula)] };
    case 'negation':
      return { value: -first.value, pieces: ['-', ...first.pieces] };
    case 'operation':
      return {
        value: ARITHMETIC[formula.sign](first.value, second.value),
        pieces: [...first.pieces, ` ${formula.sign} `, ...second.pieces],
      };
    case 'group':
      return {
        value: (formula.name === 'min' ? Math.min : Math.max)(...operands.map(({ value }) => value)),
        pieces: [`${formula.name}(`, ...operands.flatMap(({ pieces }) => [', ', ...pieces]).slice(1), ')'],
      };
    case 'noted':
      return { value: first.value, pieces: [...first.pieces, { note: formula.note }] };
    case 'pool': {
      const pool = await rollPool(formula, random);
      return { value: pool.total, pieces: [pool] };
    }
    case 'pick':
      throw new TypeError('a pick is never part of a sum');
  }
}

/**
 * Notes are left out, so that a roller's words cannot pass for dice.
 * @param {Piece[]} pieces
 * @param {(pool: ThrownPool) => string} writePool
 */
function describe(pieces, writePool) {
  const written = pieces.map((piece) => {
    if (typeof piece === 'string') return piece;
    return 'dice' in piece ? `[${writePool(piece)}]` : '';
  });
  return written.join('');
}

/** @param {ThrownDie} die @param {ThrownPool} pool */
function marked(die, pool) {
  if (die.isDropped) return `(${die.story})`;
  if (!pool.countsSuccesses || die.worth === 0) return die.story;
  return die.story + (die.worth > 0 ? '*' : 'f');
}
