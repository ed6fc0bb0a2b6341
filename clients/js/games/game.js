/** @import { Secrets } from '../secrets.js' */
/** @import { TableView } from '../view.js' */

/** One game's state, built only from a table's lines. The checker has seen each line first. */
export class Game {
  /** The verbs that answer a `VERB request`. They are no part of the table's history. @type {string[]} */
  answerVerbs = [];

  /** @param {TableView} table */
  constructor(table) {
    this.table = table;
  }

  /** Whether the game wants a move from this seat. */
  get awaitsMove() {
    return false;
  }

  /** Takes each line in order, from the seed on. @param {string} _verb @param {string} _rest */
  see(_verb, _rest) {}

  /**
   * Lobby moves that a committing seat sends ahead of its digest.
   * @param {Secrets} _secrets
   * @returns {Promise<string[]>}
   */
  async joiningMoves(_secrets) {
    return [];
  }

  /**
   * Turns a move into what is sent, such as the same move with a signature.
   * @param {string} move
   * @param {Secrets} _secrets
   */
  async prepare(move, _secrets) {
    return move;
  }
}
