// The dice notation of spec/notation.md. src/Engine/Notation is its twin, and gives the same answers and refusals.
import { Refused } from '../errors.js';
import { adviceFor, EXAMPLES } from './advice.js';
import { check } from './check.js';
import { writePart } from './formula.js';
import { readLabel } from './labels.js';
import { LIMITS } from './limits.js';
import { readParts } from './read-parts.js';
import { rollFormula } from './roll.js';
import { tidy, withoutCommand } from './typing.js';

/** @import { DrawRandom } from '../fairness.js' */

/**
 * What someone asked to roll.
 * @typedef {object} DiceRoll
 * @property {string} canonical The one spelling that a ledger holds, such as `2d20kh1+4 # to hit`.
 * @property {string} formula That without its label.
 * @property {string} label
 * @property {import('./formula.js').Part[]} parts
 */

// The times sign multiplies, but `6× 4d6` looks just like the `6x 4d6` that repeats.
const TIMES_OR_REPEAT = /^[0-9０-９]+[×✕✖] /;

/**
 * Reads dice as they were typed. Throws `Refused`, which says how to write them.
 * @param {string} typed @returns {DiceRoll}
 */
export function parseDice(typed) {
  checkLength('a roll', typed, LIMITS.typedLength);
  const text = withoutCommand(tidy(typed));
  if (text === '') throw new Refused('syntax', `say what to roll: ${EXAMPLES}`);
  if (TIMES_OR_REPEAT.test(text)) throw new Refused('syntax', 'write `6*4d6` to multiply, or `6#4d6` to repeat');

  const { parts, unread } = readParts(text);
  const label = readLabel(text.slice(0, text.length - unread.length), unread);
  if (parts.length === 0 || label === null) throw adviceFor(text, unread);

  const formula = parts.map(writePart).join('; ');
  checkLength('the dice and their notes', formula, LIMITS.formulaLength);
  checkLength('a label', label, LIMITS.labelLength);
  check(parts);
  return { canonical: label === '' ? formula : `${formula} # ${label}`, formula, label, parts };
}

/** Like `parseDice`, but gives the refusal in place of throwing it. @param {string} typed */
export function diceOrRefusal(typed) {
  try {
    return parseDice(typed);
  } catch (problem) {
    if (problem instanceof Refused) return problem;
    throw problem;
  }
}

/** Reads dice from a ledger, or gives null unless the text is exactly canonical. @param {string} text */
export function readCanonical(text) {
  const roll = diceOrRefusal(text);
  return roll instanceof Refused || roll.canonical !== text ? null : roll;
}

/** @param {DiceRoll} roll @param {DrawRandom} random */
export async function rollDice(roll, random) {
  const results = [];
  for (const { times, formula } of roll.parts) {
    for (let time = 0; time < times; time++) results.push(await rollFormula(formula, random));
  }
  return results;
}

/** @param {string} what @param {string} text @param {number} most */
function checkLength(what, text, most) {
  if (text.length > most) throw new Refused('too-long', `${what} may hold at most ${most} characters`);
}
