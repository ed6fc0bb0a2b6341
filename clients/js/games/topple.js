import { allows, cascade, digitsOf, neighboursOf, TEAMS, winnerOf } from '../rules/topple-board.js';
import { cut, numbers } from '../wire.js';
import { Game } from './game.js';

export { TEAMS };

/** Chain reactions on a grid. A move is `move X Y`. Tiles are numbered row by row. */
export class Topple extends Game {
  /** @override */
  answerVerbs = ['board'];
  width = Number(this.table.terms.width);
  height = Number(this.table.terms.height);
  /** Empty until the board is laid out. @type {number[]} */
  values = [];
  /** A team, or 9 for nobody. @type {number[]} */
  owners = [];
  /** By team. */
  scores = TEAMS.map(() => 0);
  /** Each seat's team, from seat 1. @type {number[]} */
  teams = [];
  /** Each name's team, in the lobby. @type {Map<string, number>} */
  players = new Map();
  /** The seat that is to move, or 0. */
  turn = 0;
  moves = 0;
  /**
   * The last move, with each tile that it hit and how many topples away that was.
   * @type {{ seat: number, tile: number, hits: Map<number, number> } | null}
   */
  last = null;
  /** Whether the house has taken this seat over after a missed deadline. Any `say` takes it back. */
  isKeptByHouse = false;
  /** @type {number | null} */
  winner = null;

  /** @override */
  get awaitsMove() {
    return this.turn === this.table.seat;
  }

  /** Whether a seat's team may hit a tile. @param {number} seat @param {number} tile */
  mayHit(seat, tile) {
    return allows(this, tile, this.teams[seat - 1]);
  }

  /** Left, right, up and down, where the board has them. @param {number} tile */
  neighbours(tile) {
    return neighboursOf(this, tile);
  }

  /** @override @param {string} verb @param {string} rest */
  see(verb, rest) {
    const [first, second] = cut(rest);
    switch (verb) {
      case 'player':
        this.players.set(first, Number(second));
        break;
      case 'gone':
        this.players.delete(rest);
        break;
      case 'teams':
        this.teams = numbers(rest);
        break;
      case 'layout':
        this.values = digitsOf(first);
        this.owners = digitsOf(second);
        break;
      case 'turn':
        this.turn = Number(rest);
        break;
      case 'moved':
        this.#move(numbers(rest));
        break;
      case 'standin':
      case 'said':
        if (Number(first) === this.table.seat) this.isKeptByHouse = verb === 'standin';
        break;
    }
  }

  /** @param {number[]} words */
  #move([seat, x, y, team]) {
    const tile = y * this.width + x;
    // At a table that is taken on trust, a made-up board must not start a cascade without end.
    if (this.owners.length !== this.width * this.height || !allows(this, tile, team)) return;
    this.last = { seat, tile, hits: cascade(this, tile, team) };
    this.turn = 0;
    this.moves++;
    this.winner = winnerOf(this.owners);
  }
}
