import { demand } from '../errors.js';

/** @import { SeatRecord } from '../memory.js' */

/** What a player has asked of a table. Whatever the table does in that player's name must be found here. */
export class Intent {
  /** Whether the lines are ones that passed before a restart. */
  isRereading = false;
  #shown = new WeakSet();
  #record;

  /** @param {string | null} name Null for a spectator. @param {SeatRecord} record */
  constructor(name, record) {
    this.name = name;
    this.#record = record;
  }

  /** The words with which this player made the table, `rules=` among them. */
  get terms() {
    return this.#record.asked;
  }

  /** What this player's secrets follow from. */
  get root() {
    return this.#record.root;
  }

  get wantsToLeave() {
    return this.isRereading || Boolean(this.#record.wantsToLeave);
  }

  get wantsToSpectate() {
    return this.isRereading || Boolean(this.#record.wantsToSpectate);
  }

  /**
   * Strikes off the oldest move that was sent and fits, and says whether there was one.
   * @param {(move: string) => boolean} fits
   */
  claim(fits) {
    const sent = this.#record.moves.find((each) => !this.#shown.has(each) && fits(each.move));
    if (sent) this.#shown.add(sent);
    return sent !== undefined;
  }

  /**
   * Demands that a receipt holds each move that was surely taken, and none that was not sent.
   * @param {string[]} recorded
   */
  demandMoves(recorded) {
    // A move whose answer was lost may or may not be there, so follow every count of recorded moves that can be
    // explained.
    let explained = [0];
    for (const { move, isSure } of this.#record.moves) {
      const further = explained.filter((count) => recorded[count] === move).map((count) => count + 1);
      explained = isSure ? further : [...new Set([...explained, ...further])];
    }
    demand(explained.includes(recorded.length), 'its receipt does not hold exactly the moves that you made');
  }
}
