import { parseSpec, rollValues } from '../games/rolls.js';
import { cut } from '../wire.js';

/** @import { Spec } from '../games/rolls.js' */
/** @import { DrawRandom } from '../fairness.js' */
/** @import { Match } from './match.js' */

const MAX_LABEL_LENGTH = 200;

// The server's idea of a space, which unlike `trim` leaves a byte-order mark alone.
const trimmed = (/** @type {string} */ text) => text.replace(/^\p{White_Space}+|\p{White_Space}+$/gu, '');

/** The SPEC and LABEL of a move, as a draw's purpose has them. @param {string} move */
export function rollOf(move) {
  const [, spec, label] = cut(move, 3).map(trimmed);
  return label === '' ? spec.toLowerCase() : `${spec.toLowerCase()} ${label}`;
}

/** Any player rolls at any time. Rolls asked for while a draw is owed wait their turn. */
export class RollsRules {
  isOver = false;
  /** @type {{ spec: Spec, purpose: string }[]} */
  #asked = [];
  #rolled = 0;

  get result() {
    return String(this.#rolled);
  }

  start() {}

  /** @param {number} seat @param {string} move @param {Match} match */
  apply(seat, move, match) {
    const roll = rollOf(move);
    const [specText, label] = cut(roll);
    const spec = parseSpec(specText);
    if (cut(move)[0] !== 'roll' || !spec || label.length > MAX_LABEL_LENGTH) return false;
    this.#asked.push({ spec, purpose: `${seat} ${roll}` });
    if (match.owed) match.tell(seat, `accepted ${move}`);
    else match.draw(this.#asked[0].purpose);
    return true;
  }

  /** @param {DrawRandom} random @param {Match} match */
  async takeDraw(random, match) {
    const [{ spec }] = this.#asked.splice(0, 1);
    this.#rolled++;
    match.tellAll(`rolled ${this.#rolled} ${(await rollValues(spec, random)).join(' ')}`);
    if (this.#asked.length > 0) match.draw(this.#asked[0].purpose);
  }

  standInMove() {
    return null;
  }
}
