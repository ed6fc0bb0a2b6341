// Who won, and the way to another game. How far the result can be trusted is for `ending` to say.
import { client } from './app.js';
import { command } from './controls.js';
import { h } from './dom.js';
import { isHouseBot } from './games/kind.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';

/** @import { Table } from '../../clients/js/index.js' */
/** @import { Placing } from './games/kind.js' */

/** @param {Table} table */
export function resultPanel(table) {
  const { view } = table;
  if (table.problem || view.size === 0) return null;
  const podium = view.result === null ? null : kindOf(view.terms.rules).podium(table);
  const again = view.verdict !== null && table.isDone && rematchButton(table);
  if (!podium) return again && h('div.actions.rematch', { 'data-reveal': 'whole' }, again);
  return h(
    'section.panel.podium',
    { 'data-reveal': again ? 'whole' : 'result' },
    h('h2', { role: 'status' }, podium.headline),
    podium.placings.length > 1 && h('ol', podium.placings.map(placingRow)),
    again,
  );
}

/** @param {Placing} placing */
const placingRow = ({ name, score, isWinner }) =>
  h('li', { class: isWinner && 'winner' }, h('span.who', name), h('b', score));

/** @param {Table} table */
function rematchButton({ view, presence, isPlayer }) {
  const maker = presence.rematchMaker;
  if (!isPlayer) return maker !== null && command('button.primary', () => client.watch(view.name), 'Watch the rematch');
  const people = view.names.slice(1).filter((name) => !isHouseBot(name));
  const isContest = people.length > 1 && kindOf(view.terms.rules).hasTurns;
  const usual = isContest ? 'Rematch' : 'Play again';
  const label = maker === null || maker === client.name ? usual : `Join ${maker}’s rematch`;
  return command('button.primary.large', () => rematch(view.name), icon('again'), label);
}

/** @param {string} game */
async function rematch(game) {
  await client.rematch(game);
  scrollTo(0, 0);
}
