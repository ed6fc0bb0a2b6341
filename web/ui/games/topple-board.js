import { TEAMS } from '../../../clients/js/index.js';
import { act, redraw } from '../app.js';
import { isReady } from '../controls.js';
import { h } from '../dom.js';

/** @import { Table, Topple } from '../../../clients/js/index.js' */

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// The ripple of a long cascade still ends within a second.
const MOST_WAVES = 10;

/** The one tile that the Tab key stops at. The arrow keys move it. */
let cursor = 0;

/** @param {number} value */
export const pips = (value) =>
  h(
    'span.pips',
    { 'data-value': value },
    Array.from({ length: value }, () => h('i')),
  );

/** Such as `B3`. @param {Topple} game @param {number} tile */
export function tileName({ width }, tile) {
  const letter = String.fromCharCode('A'.charCodeAt(0) + (tile % width));
  return `${letter}${Math.floor(tile / width) + 1}`;
}

/** @param {Table} table @param {Topple} game */
export function board(table, game) {
  const { width, height } = game;
  cursor = Math.min(cursor, width * height - 1);
  const cells = (/** @type {number} */ y) =>
    Array.from({ length: width }, (_, x) => h('div', { role: 'gridcell' }, tileButton(table, game, x, y)));
  const rows = Array.from({ length: height }, (_, y) => h('div', { role: 'row' }, cells(y)));
  const props = { role: 'grid', 'aria-label': 'Board', vars: { columns: width, rows: height }, onkeydown: steer(game) };
  return h('div.board-frame', h('div.board', props, rows));
}

/** @param {number} place @param {number} size */
const clamp = (place, size) => Math.max(0, Math.min(size - 1, place));

/** Makes the listener with which the arrow keys move the focus. @param {Topple} game */
const steer = (game) => (/** @type {KeyboardEvent & { currentTarget: HTMLElement }} */ event) => {
  const arrow = ARROWS[event.key];
  if (!arrow) return;
  event.preventDefault();
  const [right, down] = arrow;
  const x = clamp((cursor % game.width) + right, game.width);
  const y = clamp(Math.floor(cursor / game.width) + down, game.height);
  const tiles = event.currentTarget.querySelectorAll('button');
  tiles[y * game.width + x].focus();
};

/** @param {Table} table @param {Topple} game @param {number} x @param {number} y */
function tileButton(table, game, x, y) {
  const tile = y * game.width + x;
  const value = game.values[tile];
  const owner = game.owners[tile];
  const wave = game.last?.hits.get(tile);
  const isFull = value >= game.neighbours(tile).length;
  const isOffered = table.awaitsMove && isReady() && game.mayHit(table.view.seat, tile);
  return h(
    'button.tile',
    {
      // Two names for one animation, so that a tile that is hit twice running plays it twice.
      class: [isFull && 'full', tile === game.last?.tile && 'last', wave !== undefined && `hit-${game.moves % 2}`],
      vars: { wave: Math.min(wave ?? 0, MOST_WAVES) },
      'data-team': owner,
      tabindex: tile === cursor ? 0 : -1,
      'aria-disabled': !isOffered,
      'aria-label': `${tileName(game, tile)}, ${TEAMS[owner] ?? 'blank'}, ${value}${isFull ? ', full' : ''}`,
      onclick: isOffered ? act(() => table.move(`move ${x} ${y}`)) : null,
      onfocus() {
        cursor = tile;
        redraw();
      },
    },
    pips(value),
  );
}
