import { demand } from '../errors.js';
import { cut, numbers } from '../wire.js';
import { Game } from './game.js';

export const TEAMS = ['red', 'blue', 'green', 'yellow', 'magenta', 'cyan'];

const NEUTRAL = 9;

// Far above any real cascade. It keeps a made-up board from hanging the client.
const MAX_HITS = 10_000_000;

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
  /** The last move, with each tile that it hit and how many topples away that was. @type {{ seat: number, tile: number, hits: Map<number, number> } | null} */
  last = null;
  /** Whether the house has taken this seat over after a missed deadline. Any `say` takes it back. */
  isKeptByHouse = false;
  /** @type {number | null} */
  winner = null;
  /** @type {string | null} */
  #drawnValues = null;

  /** @override */
  get awaitsMove() {
    return this.turn === this.table.seat;
  }

  /** Whether a seat's team may hit a tile. @param {number} seat @param {number} tile */
  mayHit(seat, tile) {
    return this.owners[tile] === NEUTRAL || (tile in this.owners && this.owners[tile] === this.teams[seat - 1]);
  }

  /** Left, right, up and down, where the board has them. @param {number} tile */
  neighbours(tile) {
    const [x, y] = [tile % this.width, Math.floor(tile / this.width)];
    return [
      x > 0 && tile - 1,
      x < this.width - 1 && tile + 1,
      y > 0 && tile - this.width,
      y < this.height - 1 && tile + this.width,
    ].filter((other) => other !== false);
  }

  /** @override @param {string} verb @param {string} rest */
  see(verb, rest) {
    const [first, second] = cut(rest);
    if (verb === 'player') this.players.set(first, Number(second));
    else if (verb === 'gone') this.players.delete(rest);
    else if (verb === 'teams') this.teams = numbers(rest);
    else if (verb === 'layout') this.#layOut(first, second);
    else if (verb === 'turn') this.turn = Number(rest);
    else if (verb === 'moved') this.#move(numbers(rest));
    else if (verb === 'result') demand(Number(rest) === this.winner, 'it named a winner who does not own the board');
    else if ((verb === 'standin' || verb === 'said') && Number(first) === this.table.seat)
      this.isKeptByHouse = verb === 'standin';
  }

  /** @override @param {number} _number @param {import('../fairness.js').DrawRandom} random */
  async audit(_number, random) {
    demand(
      this.#drawnValues === null && this.width <= 26 && this.height <= 26,
      'it drew the board again, or drew one that is too large',
    );
    this.#drawnValues = '';
    for (let tile = 0; tile < this.width * this.height; tile++)
      this.#drawnValues += (await random.below(this.neighbours(tile).length)) + 1;
  }

  /** @param {string} values @param {string} owners */
  #layOut(values, owners) {
    const digits = (/** @type {string} */ rows) => rows.replaceAll('/', '');
    const [tiles, { board = '' }] = [this.width * this.height, this.table.terms];
    demand(
      this.values.length === 0 && digits(values).length === tiles,
      'it laid the board out again, or at another size',
    );
    const [fixed, fixedOwners = String(NEUTRAL).repeat(tiles)] = digits(board).split(':');
    const due =
      board !== 'random' ? fixed || '1'.repeat(tiles) : this.table.isAudited ? this.#drawnValues : digits(values);
    demand(
      digits(values) === due && digits(owners) === fixedOwners,
      'its board is not the one that the terms and the draw give',
    );
    [this.values, this.owners] = [[...digits(values)].map(Number), [...digits(owners)].map(Number)];
  }

  /** @param {number[]} words */
  #move([seat, x, y, team]) {
    const tile = y * this.width + x;
    demand(
      seat === this.turn && team === this.teams[seat - 1] && x >= 0 && x < this.width && this.mayHit(seat, tile),
      'it allowed a move that the rules forbid',
    );
    const hits = new Map();
    const waiting = [[tile, 0]];
    let foreign = this.owners.filter((owner) => owner !== team).length;
    for (let count = 0, next; foreign > 0 && (next = waiting.pop()); count++) {
      const [hit, distance] = next;
      demand(count < MAX_HITS, 'its board gives a cascade without end');
      if (this.owners[hit] !== team)
        [this.scores[team], foreign] = [this.scores[team] + (count === 0 ? 1 : this.values[hit]), foreign - 1];
      const around = this.neighbours(hit);
      const topples = this.values[hit] >= around.length;
      [this.owners[hit], this.values[hit]] = [team, topples ? 1 : this.values[hit] + 1];
      if (topples) waiting.push(...around.map((other) => [other, distance + 1]));
      if (!hits.has(hit)) hits.set(hit, distance);
    }
    [this.last, this.turn, this.moves, this.winner] = [
      { seat, tile, hits },
      0,
      this.moves + 1,
      foreign === 0 ? team : null,
    ];
  }
}
