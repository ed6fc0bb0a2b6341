// The plain screen of a game that the operator has loaded: its own words, and a box for a move.
import { readPluginResult } from '../../../clients/js/games/plugin.js';
import { bind, form, listed, submit } from '../controls.js';
import { h } from '../dom.js';
import { die } from './die.js';
import { hasStopped, PLAIN, prompt, who, winnersOf } from './kind.js';

/** @import { Plugin, Table } from '../../../clients/js/index.js' */
/**
 * What `/page/games` says of one.
 * @typedef {{ name: string, help: string[], minPlayers: number, hasBot: boolean }} Loaded
 */

const SHOWN_LINES = 300;

const draft = { move: '' };

/** @param {Loaded} loaded @returns {import('./kind.js').Kind} */
export const pluginKind = ({ name, help, minPlayers, hasBot }) => ({
  ...PLAIN,
  title: name,
  blurb: help[0] ?? '',
  art: () => die(6, 1),
  usualBots: hasBot ? Math.max(1, minPlayers - 1) : 0,
  hasTurns: true,
  unchecked: `This browser lacks the rules of ${name}, so the rest is the server’s word. The command fairdice verify --games checks it.`,
  describe: () => name,
  lobby: () => rules(help),
  stage: (table) => [stage(table), rules(help)],
  podium,
  outcome: ({ result }) => readPluginResult(result ?? '-').text,
});

/** @param {string[]} help */
const rules = (help) =>
  help.length > 1 && h('section.panel.plugin-rules', h('h2', 'How to play'), h('pre', help.slice(1).join('\n')));

/** @param {Table} table */
function stage(table) {
  const { view } = table;
  const { lines } = /** @type {Plugin} */ (view.game);
  const first = Math.max(0, lines.length - SHOWN_LINES);
  const rows = lines.slice(first).map(({ text, seat, isPrivate }, index) => {
    const speaker = seat > 0 ? who(view, seat) : isPrivate && 'To you alone';
    return h(
      'p',
      { key: first + index, class: isPrivate && 'private' },
      speaker && h('b', speaker),
      ' ',
      h('bdi', text),
    );
  });
  return h(
    'section.panel.plugin',
    prompt(situation(table), table.awaitsMove),
    h('div.chat-log', { role: 'log', 'aria-label': 'The game', tabindex: 0, 'data-follow': lines.length }, rows),
    view.seat > 0 && !hasStopped(table) && moveForm(table),
  );
}

/** @param {Table} table */
function situation(table) {
  const { awaited } = /** @type {Plugin} */ (table.view.game);
  if (hasStopped(table)) return 'The game is over';
  if (table.awaitsMove) return 'Your move';
  if (awaited.length === 0) return 'Waiting for every secret…';
  return `Waiting for ${listed(awaited.map((seat) => table.view.nameOf(seat)))}…`;
}

/** @param {Table} table */
function moveForm(table) {
  const send = async () => {
    await table.move(draft.move);
    draft.move = '';
  };
  const box = { 'aria-label': 'Your move', required: true, autocomplete: 'off', autocapitalize: 'off' };
  return form('form.joined', send, h('input', { ...bind(draft, 'move'), ...box }), submit('button.primary', 'Play'));
}

/** @param {Table} table */
function podium({ view }) {
  const { winners, text } = readPluginResult(view.result ?? '-');
  const seats = Array.from({ length: view.size }, (_, index) => index + 1);
  const placings = seats.map((seat) => ({ name: who(view, seat), score: '', isWinner: winners.includes(seat) }));
  return { headline: winners.length > 0 ? winnersOf(placings) : text || 'The game is over', placings };
}
