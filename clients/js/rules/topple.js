import { wholeNumber } from '../wire.js';
import { allows, cascade, digitsOf, neighboursOf, NEUTRAL, TEAMS, winnerOf } from './topple-board.js';

/** @import { DrawRandom } from '../fairness.js' */
/** @import { Terms } from '../wire.js' */
/** @import { Match } from './match.js' */
/** @import { Board } from './topple-board.js' */

const USUAL_SIDE = 5;
const MAX_SIDE = 26;
const MAX_PLAYERS = 100;

/** @param {Terms} asked @returns {import('./index.js').Definition | null} */
export function defineTopple(asked) {
  const layout = asked.board?.toLowerCase();
  const custom = layout === undefined || layout === 'random' ? undefined : readCustom(layout);
  if (custom === null) return null;
  const width = wholeNumber(asked.width ?? String(custom?.width ?? USUAL_SIDE), 1, MAX_SIDE);
  const height = wholeNumber(asked.height ?? String(custom?.height ?? USUAL_SIDE), 1, MAX_SIDE);
  const fits = !custom || (custom.width === width && custom.height === height);
  if (!fits || !(width * height > 1)) return null;
  const board = layout ? [`board=${custom?.text ?? layout}`] : [];
  return { words: [`width=${width}`, `height=${height}`, ...board], least: 1, most: MAX_PLAYERS };
}

/** @param {string} layout `VALUES` or `VALUES:OWNERS`. */
function readCustom(layout) {
  const [values, owners = values.replace(/[^/]/g, String(NEUTRAL)), ...extra] = layout.split(':');
  const rows = values.split('/');
  const isGrid = rows.every((row) => /^[1-4]+$/.test(row) && row.length === rows[0].length);
  const isSameShape = owners.replace(/[0-59]/g, '.') === values.replace(/\d/g, '.') && !owners.includes('.');
  const isValid = extra.length === 0 && isGrid && isSameShape && winnerOf(digitsOf(owners)) === null;
  return isValid ? { width: rows[0].length, height: rows.length, text: `${values}:${owners}` } : null;
}

/** The column and row of `move X Y`, `move C2` or `c2`. @param {string} move */
function placeOf(move) {
  const byNumbers = /^move (\d+) +(\d+)$/.exec(move);
  if (byNumbers) return [Number(byNumbers[1]), Number(byNumbers[2])];
  const [, letter = '', row] = /^(?:move )?([a-z])(\d+)$/.exec(move.toLowerCase()) ?? [];
  return [letter.charCodeAt(0) - 'a'.charCodeAt(0), Number(row) - 1];
}

/** Whose turn it is, and what each move does to the board. */
export class ToppleRules {
  #turn = 0;
  /** @type {Board} */
  #board;
  #isRandom;
  #teams;

  /** @param {Terms} terms @param {number[]} teams From seat 1. */
  constructor(terms, teams) {
    const width = Number(terms.width);
    const height = Number(terms.height);
    const blank = `${'1'.repeat(width * height)}:${String(NEUTRAL).repeat(width * height)}`;
    const [values, owners] = (terms.board?.includes(':') ? terms.board : blank).split(':').map(digitsOf);
    this.#board = { width, height, values, owners, scores: TEAMS.map(() => 0) };
    this.#isRandom = terms.board === 'random';
    this.#teams = teams;
  }

  get isOver() {
    return winnerOf(this.#board.owners) !== null;
  }

  get result() {
    return String(winnerOf(this.#board.owners) ?? '-');
  }

  /** @param {Match} match */
  start(match) {
    match.tellAll(`teams ${this.#teams.join(' ')}`);
    if (this.#isRandom) match.draw('board');
    else this.#layOut(match);
  }

  /** @param {DrawRandom} random @param {Match} match */
  async takeDraw(random, match) {
    const { values } = this.#board;
    for (const tile of values.keys()) values[tile] = (await random.below(neighboursOf(this.#board, tile).length)) + 1;
    this.#layOut(match);
  }

  /** @param {number} seat @param {string} move @param {Match} match */
  apply(seat, move, match) {
    const [x, y] = placeOf(move);
    const tile = y * this.#board.width + x;
    const team = this.#teams[seat - 1];
    if (seat !== this.#turn || x >= this.#board.width || !allows(this.#board, tile, team)) return false;
    cascade(this.#board, tile, team);
    match.tellAll(`moved ${seat} ${x} ${y} ${team}`);
    this.#passTurn(match);
    return true;
  }

  /** @param {number} seat */
  standInMove(seat) {
    const tile = this.#firstTileFor(seat);
    const { width } = this.#board;
    return seat === this.#turn ? `move ${tile % width} ${Math.floor(tile / width)}` : null;
  }

  /** @param {number} seat */
  #firstTileFor(seat) {
    return this.#board.owners.findIndex((_, tile) => allows(this.#board, tile, this.#teams[seat - 1]));
  }

  /** @param {Match} match */
  #layOut(match) {
    const { width, values, owners } = this.#board;
    const rows = (/** @type {number[]} */ digits) =>
      digits.join('').replace(new RegExp(`.{${width}}(?!$)`, 'g'), '$&/');
    match.tellAll(`layout ${rows(values)} ${rows(owners)}`);
    this.#passTurn(match);
  }

  /** @param {Match} match */
  #passTurn(match) {
    const inOrder = this.#teams.map((_, index) => ((this.#turn + index) % this.#teams.length) + 1);
    this.#turn = this.isOver ? 0 : (inOrder.find((seat) => this.#firstTileFor(seat) >= 0) ?? 0);
    if (this.#turn > 0) match.tellAll(`turn ${this.#turn}`);
    else match.hasFailed = !this.isOver;
  }
}
