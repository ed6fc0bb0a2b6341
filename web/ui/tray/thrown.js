// Draws what fell: each die, with what happened to it, among the signs and numbers of its sum.
import { poolsOf } from '../../../clients/js/notation/formula.js';
import { spoken } from '../controls.js';
import { h } from '../dom.js';
import { die as drawDie } from '../games/die.js';

/** @import { Die } from '../../../clients/js/notation/formula.js' */
/** @import { DiceRoll } from '../../../clients/js/notation/index.js' */
/** @import { Piece, RollResult } from '../../../clients/js/notation/roll.js' */
/** @import { ThrownDie, ThrownPool } from '../../../clients/js/notation/roll-pool.js' */

const MOST_IN_THE_AIR = 6;
/** @type {Record<string, string>} */
const SIGNS = { '*': '×', '/': '÷', '-': '−' };
/** @type {Record<number, string>} */
const FATE_FACES = { [-1]: '−', 0: '0', 1: '+' };

/** @param {RollResult} result */
const poolsIn = (result) => result.pieces.filter((piece) => typeof piece !== 'string' && 'dice' in piece);

/** @param {RollResult} result */
export const diceCount = (result) =>
  result.list?.length ?? poolsIn(result).reduce((sum, pool) => sum + pool.dice.length, 0);

/** A natural 20 or 1, where one d20 decides the roll. @param {RollResult} result */
export function naturalOf(result) {
  const d20s = poolsIn(result).filter((pool) => pool.die.name === '20' && !pool.countsSuccesses);
  const kept = d20s.flatMap((pool) => pool.dice).filter((die) => !die.isDropped);
  const face = kept.length === 1 ? kept[0].faces.at(-1) : undefined;
  if (face === 20) return 'crit';
  return face === 1 ? 'fumble' : null;
}

/** @param {RollResult} result */
export const totalOf = (result) =>
  !result.list && h('b.total', { class: naturalOf(result) }, spoken(' makes '), String(result.value).replace('-', '−'));

/**
 * @param {RollResult} result
 * @param {boolean} isLarge Whether the dice are drawn in their shapes.
 */
export function thrown(result, isLarge) {
  if (result.list)
    return h(
      'div.thrown',
      result.list.map((item) => h(isLarge ? 'span.ball' : 'span.face', item)),
    );
  return h(
    'div.thrown',
    result.pieces.map((piece) => drawPiece(piece, isLarge)),
  );
}

/** The dice of a roll that has not landed. @param {DiceRoll | null} dice Null while it is hidden. */
export function inTheAir(dice) {
  const pools = dice?.parts.flatMap((part) => poolsOf(part.formula)) ?? [];
  const shapes = pools.flatMap((pool) => Array(Math.min(pool.count, MOST_IN_THE_AIR)).fill(shapeOf(pool.die)));
  return h(
    'div.thrown.rolling',
    (shapes.length > 0 ? shapes : [0]).slice(0, MOST_IN_THE_AIR).map((sides) => drawDie(sides, null)),
  );
}

/** Zero is a plain cube. @param {Die} die */
function shapeOf(die) {
  if (die.listed) return 0;
  return die.sides === 100 ? 10 : die.sides;
}

/** @param {Piece} piece @param {boolean} isLarge */
function drawPiece(piece, isLarge) {
  if (typeof piece === 'string') return h('span.sign', SIGNS[piece.trim()] ?? piece.trim());
  if ('note' in piece) return h('q.note', h('bdi', piece.note));
  return piece.dice.map((die) => drawThrown(die, piece, isLarge));
}

/** @param {ThrownDie} die @param {ThrownPool} pool @param {boolean} isLarge */
function drawThrown(die, pool, isLarge) {
  const marks = [
    die.isDropped && 'dropped',
    die.isExploded && 'exploded',
    die.isRerolled && 'rerolled',
    pool.countsSuccesses && die.worth > 0 && 'success',
    pool.countsSuccesses && die.worth < 0 && 'failure',
  ].filter(Boolean);
  const text = (pool.die.name === 'F' && FATE_FACES[die.value]) || String(die.value);
  const hasPips = die.value >= 1 && die.value <= 6;
  const shape = pool.die.sides === 6 && !hasPips ? 0 : shapeOf(pool.die);
  // How it came to its value, where that took several throws.
  const story = die.faces.length > 1 && h('small', die.story.replaceAll('->', '→'));
  const face = isLarge ? drawDie(shape, text) : h('span', text);
  const title = [`d${pool.die.name}`, ...marks].join(', ');
  return h(
    isLarge ? 'span.piece' : 'span.face',
    { class: marks, title },
    face,
    story,
    marks.length > 0 && spoken(` ${marks.join(', ')} `),
  );
}
