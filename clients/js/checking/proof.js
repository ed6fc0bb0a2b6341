/** @import { DrawRandom } from '../fairness.js' */

/**
 * Checks a game's own lines as they come, and above all that each draw is due.
 * This base class knows no game and objects to nothing, so a game without a subclass is never proved fair.
 */
export class GameProof {
  /** This seat's private side of a game that is dealt blind. @type {import('./blind-player.js').BlindPlayer | null} */
  blindPlayer = null;

  /**
   * Whether the draw that is owed keeps the server's secret back. Null where that cannot be told.
   * @returns {boolean | null}
   */
  get sealsThisDraw() {
    return null;
  }

  /** Takes a line of the play, a `draw` or the `result`. @param {string} _line */
  async see(_line) {}

  /** What the player is shown for a line that has passed. @param {string} line */
  async retell(line) {
    return [line];
  }

  /** A draw's shares are in, but the server's is sealed. */
  awaitUnseal() {}

  /** Takes a draw's chance, once all of its secrets have matched their digests. @param {DrawRandom} _random */
  async takeDraw(_random) {}
}
