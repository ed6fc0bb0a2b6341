import { fetchGrammar } from '../../../clients/js/index.js';
import { act, client, go, redraw } from '../app.js';
import { bind, command, counted, form, isReady, listed, select, submit } from '../controls.js';
import { h } from '../dom.js';
import { loadDraft } from '../draft.js';
import { grammars } from '../listings.js';
import { hasStopped, PLAIN, prompt, who, winnersOf } from './kind.js';
import { prose } from './prose.js';

/** @import { Story, Table } from '../../../clients/js/index.js' */
/** @import { Choice } from '../../../clients/js/games/story.js' */

/** By who plays the other roles. @type {Record<string, Record<string, string | number>>} */
const OTHERS_TERMS = { bots: { deadline: 3600, bots: 'rest' }, friends: {}, solo: { deadline: 3600, solo: 'yes' } };

const choice = { grammar: 'tall-tale', others: 'bots' };

/**
 * This player's move, until the server has confirmed it.
 * @type {{ table: Table, node: number, text: string } | null}
 */
let sent = null;
/** What is being typed, by node. @type {Record<number, string>} */
const answers = {};
/** By hash, for the tables that this page is at. @type {Map<string, string | null>} */
const titles = new Map();

/** @param {number} score */
const rounded = (score) => String(Math.round(score * 100) / 100);

/** @type {import('./kind.js').Kind} */
export const story = {
  ...PLAIN,
  title: 'Story',
  blurb:
    'Take turns choosing how a story goes, with fair chance for the twists. ' +
    'You can write your own in the story editor.',
  art: () => h('span.leaf', h('b', 'O'), 'nce upon a ', h('i', 'time')),
  seatsItself: true,
  hasTurns: true,
  endsOnStage: true,
  needsChance: () => false,
  endLabel: 'End the story',
  unchecked: 'That the story follows from its grammar and its draws is checked only by fairdice verify.',
  fields: () => [
    select(
      'Story',
      bind(choice, 'grammar'),
      (grammars() ?? []).map(({ name, hash, title, roles }) => [name ?? hash, `${title} (${counted(roles, 'role')})`]),
    ),
    select('The other roles', bind(choice, 'others'), [
      ['bots', 'House bots'],
      ['friends', 'Friends, by invitation'],
      ['solo', 'I play them all'],
    ]),
  ],
  terms: () => ({ grammar: choice.grammar, ...OTHERS_TERMS[choice.others] }),
  describe: ({ grammar = '' }) =>
    titles.get(grammar) ?? grammars()?.find(({ hash }) => hash === grammar)?.title ?? 'Story',
  outcome({ result }) {
    const [how, moves, ...scores] = (result ?? '').split(' ');
    const told = `${how === 'ended' ? 'Told to its end in' : 'Stopped after'} ${counted(Number(moves), 'move')}`;
    return scores.length > 0 ? `${told}; score ${scores.join(', ')}` : told;
  },
  lobby: (table) => void learnTitle(table),
  podium({ view }) {
    const { scores } = /** @type {Story} */ (view.game);
    if (scores.length < 2 || view.terms.solo) return null;
    const most = Math.max(...scores);
    const placings = scores
      .map((score, index) => ({ name: who(view, index + 1), score: rounded(score), isWinner: score === most }))
      .sort((left, right) => Number(right.score) - Number(left.score));
    return { headline: winnersOf(placings), placings };
  },
  stage(table) {
    const game = /** @type {Story} */ (table.view.game);
    const mine = hasStopped(table) ? [] : game.ownChoices;
    void learnTitle(table);
    return h(
      'section.panel.story',
      scoreList(table, game),
      h(
        'div.prose',
        { role: 'log', 'aria-label': 'The story', tabindex: 0, 'data-follow': game.updates },
        prose(game, sent?.table === table ? sent : null),
      ),
      prompt(situation(table, game), mine.length > 0),
      h(
        'div.choices',
        mine.map((open) => offer(table, open)),
      ),
      h('div.actions', editorButton(table)),
    );
  },
};

/** @param {Table} table @param {Story} game */
function scoreList({ view }, { scores }) {
  if (scores.length === 0) return null;
  /** @param {number} role */
  const holder = (role) => {
    if (scores.length === 1) return 'Score';
    return view.terms.solo ? `Role ${role}` : who(view, role);
  };
  const items = scores.map((score, index) => h('li', h('span.who', holder(index + 1)), h('b', rounded(score))));
  return h('ul.scores', { 'aria-label': 'Scores' }, items);
}

/** @param {Table} table */
function editorButton(table) {
  if (!table.view.terms.solo) return command('button.small', () => edit(table), 'Open its grammar in the editor');
  return !hasStopped(table) && command('button.small', () => backToEditor(table), 'Back to the editor');
}

/** @param {Table} table */
async function learnTitle(table) {
  const hash = table.view.terms.grammar ?? '';
  if (titles.has(hash) || client.status !== 'open') return;
  titles.set(hash, null);
  // The title is a nicety, and the story plays on without it.
  const grammar = await fetchGrammar(client, hash).catch(() => null);
  titles.set(hash, grammar?.title ?? null);
  redraw();
}

/** @param {Table} table */
async function backToEditor(table) {
  await table.leave();
  go('editor');
}

/** @param {Table} table */
async function edit(table) {
  const { text } = await fetchGrammar(client, table.view.terms.grammar ?? '');
  loadDraft(text);
  go('editor');
}

/** @param {Table} table @param {Story} game */
function situation(table, game) {
  const { view } = table;
  if (hasStopped(table)) return view.result?.startsWith('ended') ? 'The end' : 'The story stops here';
  if (view.isDrawOwed) return 'Chance is deciding what comes next…';
  if (game.ownChoices.length > 0) return 'Your move';
  const names = new Set([...game.open.values()].map(({ seat }) => view.nameOf(seat)));
  return `Waiting for ${listed([...names]) || 'the story'}…`;
}

/** @param {Table} table @param {Choice} open */
function offer(table, open) {
  const { node, role, input, options } = open;
  const { terms } = table.view;
  const title = open.prompt || (input ? `Type ${input.replaceAll('_', ' ')}` : 'What happens next?');
  const playsManyRoles = terms.solo && Number(terms.roles) > 1;
  return h(
    'div.choice',
    { key: node, role: 'group', 'aria-label': title },
    h('p', playsManyRoles && h('span.chip', `Role ${role}`), h('b', title)),
    input ? answerForm(table, node, title) : options.map((option) => optionButton(table, node, option)),
  );
}

/** @param {Table} table @param {number} node @param {string} title */
const answerForm = (table, node, title) =>
  form(
    'form.joined',
    () => send(table, node, `answer ${node} ${answers[node]}`, answers[node]),
    h('input', {
      ...bind(answers, node),
      value: answers[node] ?? '',
      'aria-label': title,
      required: true,
      maxlength: 500,
      'data-next': true,
    }),
    submit('button.primary', 'Answer'),
  );

/** @param {Table} table @param {number} node @param {Choice['options'][number]} option */
function optionButton(table, node, { number, label }) {
  const canMove = table.awaitsMove && isReady();
  const choose = act(() => send(table, node, `expand ${node} ${number}`, label || '…'));
  return h(
    'button.option',
    { 'aria-disabled': !canMove, 'data-next': canMove, onclick: canMove ? choose : null },
    label || 'Go on',
  );
}

/**
 * @param {Table} table
 * @param {number} node
 * @param {string} move
 * @param {string} text What the story shows meanwhile.
 */
async function send(table, node, move, text) {
  sent = { table, node, text };
  redraw();
  try {
    await table.move(move);
    delete answers[node];
  } finally {
    sent = null;
  }
}
