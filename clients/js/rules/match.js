/** @import { DrawRandom } from '../fairness.js' */

/**
 * One game in play, line for line as the server plays it. Seats count from 1.
 * @typedef {object} Rules
 * @property {boolean} isOver
 * @property {string} result The arguments of the `result` line, were the game to end now.
 * @property {(match: Match) => void | Promise<void>} start
 * @property {(seat: number, move: string, match: Match) => boolean | Promise<boolean>} apply False for a move that is not legal.
 * @property {(random: DrawRandom, match: Match) => Promise<void>} takeDraw
 * @property {(seat: number) => string | null} standInMove What the house must play, if the game waits for that seat.
 * @property {{ seat: number, charge: string } | null} [cheat] Who is proved to have cheated, where players sign their moves.
 */

export const EVERYONE = 0;

/** Runs a game's rules. The live check and the receipt's replay both play through this, so they cannot disagree. */
export class Match {
  /** @type {{ purpose: string, isSealed: boolean } | null} */
  owed = null;
  drawsTaken = 0;
  hasFailed = false;

  /** @param {Rules} rules @param {(seat: number, line: string) => void} tell @param {() => void} unseal */
  constructor(rules, tell, unseal) {
    this.rules = rules;
    this.tell = tell;
    this.unseal = unseal;
  }

  /** @param {string} line */
  tellAll(line) {
    this.tell(EVERYONE, line);
  }

  /** @param {string} purpose */
  draw(purpose, isSealed = false) {
    this.owed = { purpose, isSealed };
  }

  /** @param {DrawRandom} random */
  async takeDraw(random) {
    this.owed = null;
    this.drawsTaken++;
    await this.rules.takeDraw(random, this);
  }
}
