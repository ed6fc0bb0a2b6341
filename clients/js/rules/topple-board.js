// Tiles are numbered row by row.

export const TEAMS = ['red', 'blue', 'green', 'yellow', 'magenta', 'cyan'];
export const NEUTRAL = 9;

/** @typedef {{ width: number, height: number, values: number[], owners: number[], scores: number[] }} Board */

/** Reads rows of digits with slashes between them. @param {string} rows */
export const digitsOf = (rows) => [...rows.replaceAll('/', '')].map(Number);

/** Left, right, up and down, where the board has them. @param {Board} board @param {number} tile */
export function neighboursOf({ width, height }, tile) {
  const x = tile % width;
  const y = Math.floor(tile / width);
  const around = [x > 0 && tile - 1, x < width - 1 && tile + 1, y > 0 && tile - width, y < height - 1 && tile + width];
  return around.filter((other) => other !== false);
}

/** @param {Board} board @param {number} tile @param {number} team */
export const allows = ({ owners }, tile, team) => tile in owners && [NEUTRAL, team].includes(owners[tile]);

/** The team that owns every tile, if one does. @param {number[]} owners */
export const winnerOf = (owners) =>
  owners.every((owner) => owner === owners[0] && owner !== NEUTRAL) ? (owners[0] ?? null) : null;

/**
 * Makes a move, and gives each tile that it hit with how many topples away that was.
 * A cascade that never settled would reach every tile, so stopping at the win also makes it end.
 * @param {Board} board @param {number} first @param {number} team
 */
export function cascade(board, first, team) {
  const { values, owners, scores } = board;
  /** @type {Map<number, number>} */
  const hits = new Map();
  const waiting = [[first, 0]];
  let foreign = owners.filter((owner) => owner !== team).length;
  while (foreign > 0 && waiting.length > 0) {
    const [[tile, distance]] = waiting.splice(-1);
    if (owners[tile] !== team) {
      scores[team] += distance === 0 ? 1 : values[tile];
      owners[tile] = team;
      foreign--;
    }
    if (!hits.has(tile)) hits.set(tile, distance);
    const around = neighboursOf(board, tile);
    const topples = values[tile] >= around.length;
    values[tile] = topples ? 1 : values[tile] + 1;
    if (topples) waiting.push(...around.map((other) => [other, distance + 1]));
  }
  return hits;
}
