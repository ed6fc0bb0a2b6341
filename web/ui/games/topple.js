import { TEAMS } from '../../../clients/js/index.js';
import { act, client, redraw, sentence } from '../app.js';
import { bind, command, isReady, select } from '../controls.js';
import { h } from '../dom.js';
import { hasStopped, PLAIN, prompt, who } from './kind.js';

/** @import { Table, Topple } from '../../../clients/js/index.js' */

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// The ripple of a long cascade still ends within a second.
const MOST_WAVES = 10;

const choice = { size: '5', board: 'plain' };

/** The one tile that the Tab key stops at. The arrow keys move it. */
let cursor = 0;

/** @param {number} value */
const pips = (value) =>
  h(
    'span.pips',
    { 'data-value': value },
    Array.from({ length: value }, () => h('i')),
  );

/** Each team has a shape as well as a colour. @param {number} team */
const swatch = (team) =>
  h('span.tile.swatch', { 'data-team': team, role: 'img', 'aria-label': TEAMS[team] ?? 'watching' }, pips(1));

/** @param {Topple} game @param {number} tile */
const tileName = (game, tile) => `${String.fromCharCode(65 + (tile % game.width))}${Math.floor(tile / game.width) + 1}`;

/** @type {import('./kind.js').Kind} */
export const topple = {
  ...PLAIN,
  title: 'Topple',
  blurb: 'Build up your tiles until they topple onto their neighbours and take them over. Own the whole board to win.',
  art: () =>
    h(
      'span.tiles',
      [
        [0, 2],
        [1, 3],
        [9, 1],
        [0, 4],
      ].map(([team, value]) => h('span.tile', { 'data-team': team }, pips(value))),
    ),
  usualBots: 1,
  fields: () => [
    select(
      'Board',
      bind(choice, 'size'),
      [3, 4, 5, 6, 8, 10].map((side) => [`${side}`, `${side} by ${side}`]),
    ),
    select('Tiles', bind(choice, 'board'), [
      ['plain', 'All start at 1'],
      ['random', 'Drawn at random'],
    ]),
  ],
  terms: () => ({ width: choice.size, height: choice.size, board: choice.board === 'random' ? 'random' : undefined }),
  describe: ({ width, height }) => `Topple, ${width} by ${height}`,
  outcome: ({ result }) => sentence(`${TEAMS[Number(result)]} won`).slice(0, -1),
  lobby(table) {
    const { players } = /** @type {Topple} */ (table.view.game);
    const pick = (/** @type {number} */ team) => act(() => table.move(`team ${team}`));
    return [
      h(
        'ul.seats',
        [...players].map(([name, team]) =>
          h('li', { class: name === client.name && 'own' }, swatch(team), h('span.who', name)),
        ),
      ),
      table.view.seat > 0 &&
        h(
          'div.actions',
          { role: 'group', 'aria-label': 'Your team' },
          'Your team',
          TEAMS.map((_, team) =>
            h(
              'button.team',
              { onclick: pick(team), 'aria-pressed': players.get(client.name ?? '') === team },
              swatch(team),
            ),
          ),
        ),
    ];
  },
  stage(table) {
    const { view } = table;
    const game = /** @type {Topple} */ (view.game);
    const recap = game.last ? `${who(view, game.last.seat)} played ${tileName(game, game.last.tile)}. ` : '';
    return h(
      'section.felt',
      h(
        'ul.seats',
        { 'aria-label': 'Scores' },
        game.teams.map((team, index) =>
          h(
            'li',
            { class: index + 1 === game.turn && 'own' },
            swatch(team),
            h('span.who', who(view, index + 1), view.left.has(index + 1) && ' (left)'),
            h('b', game.scores[team]),
          ),
        ),
      ),
      prompt(situation(table, game), table.awaitsMove, recap),
      game.isKeptByHouse &&
        !hasStopped(table) &&
        h(
          'div.actions',
          'You ran out of time, so the house is moving for you.',
          command('button.primary', () => table.ask('say I am back'), 'I am back'),
        ),
      game.values.length > 0 && board(table, game),
      !hasStopped(table) && h('p.hint', 'Each hit adds a dot. A tile with a ring is full: one more hit topples it.'),
    );
  },
};

/** @param {Table} table @param {Topple} game */
function situation(table, game) {
  const { view } = table;
  if (game.winner !== null)
    return game.teams[view.seat - 1] === game.winner ? 'You won' : sentence(`${TEAMS[game.winner]} won`).slice(0, -1);
  if (hasStopped(table)) return 'The game has stopped';
  if (game.values.length === 0) return 'Laying out the board…';
  return game.turn === view.seat && view.seat > 0
    ? `Your move: pick a ${TEAMS[game.teams[view.seat - 1]]} or a blank tile`
    : `Waiting for ${game.turn ? view.nameOf(game.turn) : 'the next turn'}…`;
}

/** @param {Table} table @param {Topple} game */
function board(table, game) {
  const { width, height } = game;
  cursor = Math.min(cursor, width * height - 1);
  const onkeydown = (/** @type {KeyboardEvent & { currentTarget: HTMLElement }} */ event) => {
    const [right, down] = ARROWS[event.key] ?? [];
    if (right === undefined || down === undefined) return;
    const clamp = (/** @type {number} */ place, /** @type {number} */ size) => Math.max(0, Math.min(size - 1, place));
    event.preventDefault();
    const x = clamp((cursor % width) + right, width);
    const y = clamp(Math.floor(cursor / width) + down, height);
    const tiles = event.currentTarget.querySelectorAll('button');
    tiles[y * width + x].focus();
  };
  return h(
    'div.board-frame',
    h(
      'div.board',
      { role: 'grid', 'aria-label': 'Board', vars: { columns: width, rows: height }, onkeydown },
      Array.from({ length: height }, (_, y) =>
        h(
          'div',
          { role: 'row' },
          Array.from({ length: width }, (_, x) => h('div', { role: 'gridcell' }, tileButton(table, game, x, y))),
        ),
      ),
    ),
  );
}

/** @param {Table} table @param {Topple} game @param {number} x @param {number} y */
function tileButton(table, game, x, y) {
  const tile = y * game.width + x;
  const [value, owner, wave] = [game.values[tile], game.owners[tile], game.last?.hits.get(tile)];
  const [isFull, isOffered] = [
    value >= game.neighbours(tile).length,
    table.awaitsMove && isReady() && game.mayHit(table.view.seat, tile),
  ];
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
