import { TEAMS } from '../../../clients/js/index.js';
import { act, capitalized, client } from '../app.js';
import { bind, listed, select } from '../controls.js';
import { h } from '../dom.js';
import { hasStopped, PLAIN, prompt, who } from './kind.js';
import { board, pips, tileName } from './topple-board.js';

/** @import { Table, Topple } from '../../../clients/js/index.js' */

// The four tiles of the game's picture. There is no team 9, so that tile is blank.
const ART = [
  { team: 0, value: 2 },
  { team: 1, value: 3 },
  { team: 9, value: 1 },
  { team: 0, value: 4 },
];

const choice = { size: '5', board: 'plain' };

/** Each team has a shape as well as a colour. @param {number} team */
const swatch = (team) =>
  h('span.tile.swatch', { 'data-team': team, role: 'img', 'aria-label': TEAMS[team] ?? 'watching' }, pips(1));

/** @param {number} team */
const teamWon = (team) => capitalized(`${TEAMS[team]} won`);

/** @type {import('./kind.js').Kind} */
export const topple = {
  ...PLAIN,
  title: 'Topple',
  blurb: 'Build up your tiles until they topple onto their neighbours and take them over. Own the whole board to win.',
  art: () =>
    h(
      'span.tiles',
      ART.map(({ team, value }) => h('span.tile', { 'data-team': team }, pips(value))),
    ),
  usualBots: 1,
  hasTurns: true,
  needsChance: ({ board }) => board === 'random',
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
  outcome: ({ result }) => teamWon(Number(result)),
  badge(table, name) {
    const team = teamOf(table, name);
    return team !== undefined && swatch(team);
  },
  lobby: (table) => table.view.seat > 0 && teamPicker(table, teamOf(table, client.name ?? '')),
  podium({ view }) {
    const { teams, winner } = /** @type {Topple} */ (view.game);
    const names = teams.flatMap((team, index) => (team === winner ? [who(view, index + 1)] : []));
    return { headline: `${listed(names)} won, as ${TEAMS[Number(winner)]}`, placings: [] };
  },
  stage(table) {
    const { view } = table;
    const game = /** @type {Topple} */ (view.game);
    const isOn = !hasStopped(table);
    const recap = game.last ? `${who(view, game.last.seat)} played ${tileName(game, game.last.tile)}. ` : '';
    return h(
      'section.felt',
      h(
        'ul.seats',
        { 'aria-label': 'Scores' },
        game.teams.map((_, index) => seatChip(table, game, index + 1)),
      ),
      prompt(situation(table, game), table.awaitsMove, recap),
      game.values.length > 0 && board(table, game),
      isOn && h('p.hint', 'Each hit adds a dot. A tile with a ring is full: one more hit topples it.'),
    );
  },
};

/** @param {Table} table @param {string} name */
const teamOf = ({ view }, name) => /** @type {Topple} */ (view.game).players.get(name);

/** @param {Table} table @param {number | undefined} ownTeam */
function teamPicker(table, ownTeam) {
  const buttons = TEAMS.map((_, team) =>
    h(
      'button.team',
      { onclick: act(() => table.move(`team ${team}`)), 'aria-pressed': team === ownTeam },
      swatch(team),
    ),
  );
  return h('div', { role: 'group', 'aria-label': 'Your team' }, h('p.hint', 'Your team'), h('div.actions', buttons));
}

/** @param {Table} table @param {Topple} game @param {number} seat */
function seatChip({ view }, game, seat) {
  const team = game.teams[seat - 1];
  return h(
    'li',
    { class: seat === game.turn && 'own' },
    swatch(team),
    h('span.who', who(view, seat), view.left.has(seat) && ' (left)'),
    h('b', game.scores[team]),
  );
}

/** @param {Table} table @param {Topple} game */
function situation(table, game) {
  const { view } = table;
  const ownTeam = game.teams[view.seat - 1];
  if (game.winner !== null) return capitalized(`${TEAMS[game.winner]} owns the board`);
  if (hasStopped(table)) return 'The game has stopped';
  if (game.values.length === 0) return 'Laying out the board…';
  if (!game.turn) return 'Waiting for the next turn…';
  if (game.turn === view.seat) return `Your move: pick a ${TEAMS[ownTeam]} or a blank tile`;
  return `Waiting for ${view.nameOf(game.turn)}…`;
}
