import { h } from './dom.js';
import { newTableForm } from './new-table.js';
import { tableList, yourTables } from './table-list.js';

/** @returns {import('./main.js').Screen} */
export function lobbyScreen() {
  const hero = h(
    'div.hero',
    h('h1', 'Games of chance that nobody can rig'),
    h(
      'p',
      'Your browser adds a secret of its own to every roll and shuffle, and checks each result. ',
      'Not even the server can load the dice.',
    ),
  );
  const liveTables = h(
    'section.panel',
    h('h2', 'Live tables'),
    tableList(() => true),
  );
  return { title: 'Lobby', body: [hero, h('div.lobby', newTableForm(), h('div.stack', yourTables(), liveTables))] };
}
