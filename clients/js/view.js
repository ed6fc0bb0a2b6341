import { Game } from './games/game.js';
import { GAMES } from './games/index.js';
import { isPlugin, Plugin } from './games/plugin.js';
import { cut, readTerms } from './wire.js';

/** A table as one seat or spectator has been told of it. It checks nothing. */
export class TableView {
  /** @type {import('./wire.js').Terms} */
  terms = {};
  termsText = '';
  seed = '';
  /** This player's seat, from 1. It is 0 for a spectator, and until the player has committed. */
  seat = 0;
  /** The number of players; 0 until the table starts. */
  size = 0;
  /** By seat. A dice table tells the players' names only in its receipt. */
  names = ['server'];
  /** Each seat's first digest, and null for a trusting seat. @type {(string | null)[]} */
  digests = [];
  /** @type {{ seat: number, text: string }[]} */
  chat = [];
  /** The seats whose players have gone from a game that goes on. @type {Set<number>} */
  left = new Set();
  /** The arguments of the `result` line. @type {string | null} */
  result = null;
  /** @type {string | null} */
  verdict = null;
  /** Who stopped the table and why, unless the verdict is `fair`. */
  reason = '';
  /** @type {string | null} */
  receiptId = null;
  /** Whether the secrets are checked. They cannot be at a table that hashes with Tiger. */
  isAudited = true;
  hasCommitted = false;
  isDrawOwed = false;
  wasTurnedAway = false;
  /** Whether the table has sent its last line to this reader. */
  isClosed = false;
  /**
   * The state of the game itself: a `Dice`, `Rolls`, `Take5`, `Topple`, `Story` or `Plugin` once the terms are known.
   */
  game = new Game(this);

  /** @param {string} name */
  constructor(name) {
    this.name = name;
  }

  get isOver() {
    return this.isClosed || this.result !== null || this.verdict !== null;
  }

  /** @param {number} seat */
  nameOf(seat) {
    return this.names[seat] ?? `Player ${seat}`;
  }

  /** @param {string} verb @param {string} rest */
  see(verb, rest) {
    const [first, tail] = cut(rest);
    switch (verb) {
      case 'join':
        this.wasTurnedAway = this.isClosed = tail === 'no';
        break;
      case 'terms':
        this.terms = readTerms(rest);
        this.termsText = rest;
        this.isAudited &&= this.terms.hash === 'sha256';
        break;
      case 'seed':
        this.seed = rest;
        this.game = new (GAMES.get(this.terms.rules ?? '') ?? (isPlugin(this.terms) ? Plugin : Game))(this);
        break;
      case 'id':
        this.seat = Number(rest);
        this.hasCommitted = true;
        break;
      case 'size':
        this.size = Number(rest);
        break;
      case 'seat':
        this.names.push(tail);
        break;
      case 'said':
        this.chat.push({ seat: Number(first), text: tail });
        break;
      case 'left':
        this.left.add(Number(rest));
        break;
      case 'draw':
      case 'share':
        this.isDrawOwed = verb === 'draw';
        break;
      case 'result':
        this.result = rest;
        break;
      case 'finish':
        this.verdict = first;
        this.reason = tail;
        break;
      case 'receipt':
        this.receiptId = tail;
        break;
      case 'closing':
      case 'closed':
        this.isClosed = true;
        break;
    }
    this.game.see(verb, rest);
  }
}
