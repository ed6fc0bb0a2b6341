/** @import { Die } from '../../../clients/js/notation/formula.js' */
/** @import { Entry } from '../../../clients/js/tray/certificate.js' */

/**
 * @typedef {object} Luck
 * @property {string} name
 * @property {number} throws
 * @property {number} average Of each throw's rank on its die, from 0 to 1. Fair dice of any kind expect a half.
 * @property {number} deviation The standard deviation of that average, for fair dice.
 * @property {Map<number, number[]>} faces What the numbered dice showed, by their sides.
 */

/** Each roller's luck, the luckiest first. @param {Entry[]} rolls @returns {Luck[]} */
export function tally(rolls) {
  /** @type {Map<string, { throws: number, ranks: number, variance: number, faces: Luck['faces'] }>} */
  const sums = new Map();
  for (const { name, die, face } of throwsIn(rolls)) {
    const sum = sums.get(name) ?? { throws: 0, ranks: 0, variance: 0, faces: new Map() };
    sums.set(name, sum);
    sum.throws++;
    sum.ranks += rankOf(die, face);
    sum.variance += varianceOf(die);
    if (die.listed) continue;
    if (!sum.faces.has(die.sides)) sum.faces.set(die.sides, []);
    sum.faces.get(die.sides)?.push(face);
  }
  const players = [...sums].map(([name, { throws, ranks, variance, faces }]) => ({
    name,
    throws,
    faces,
    average: ranks / throws,
    deviation: Math.sqrt(variance) / throws,
  }));
  return players.sort((one, other) => other.average - one.average);
}

/** @param {Entry[]} rolls */
function* throwsIn(rolls) {
  for (const { name, results } of rolls) {
    for (const piece of results.flatMap((result) => result.pieces)) {
      // A die with one value is never lucky.
      if (typeof piece === 'string' || !('dice' in piece) || varianceOf(piece.die) === 0) continue;
      yield* piece.dice.flatMap(({ faces }) => faces).map((face) => ({ name, die: piece.die, face }));
    }
  }
}

/** The share of faces below this one, and half of those equal to it. @param {Die} die @param {number} face */
function rankOf({ sides, listed }, face) {
  if (!listed) return (face - 0.5) / sides;
  return listed.reduce((sum, other) => sum + (1 + Math.sign(face - other)) / 2, 0) / sides;
}

/** @param {Die} die */
function varianceOf(die) {
  if (!die.listed) return (1 - 1 / die.sides ** 2) / 12;
  return die.listed.reduce((sum, face) => sum + (rankOf(die, face) - 0.5) ** 2, 0) / die.sides;
}
