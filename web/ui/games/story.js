import { fetchGrammar } from '../../../clients/js/index.js';
import { act, client, go, redraw } from '../app.js';
import { bind, command, counted, form, isReady, listed, select, submit } from '../controls.js';
import { h } from '../dom.js';
import { loadDraft } from '../draft.js';
import { grammars } from '../listings.js';
import { hasStopped, PLAIN, prompt, who } from './kind.js';
import { prose } from './prose.js';

/** @import { Story, Table } from '../../../clients/js/index.js' */
/** @import { Choice } from '../../../clients/js/games/story.js' */

const choice = { grammar: 'tall-tale', others: 'bots' };

/** @type {{ table: Table, node: number, text: string } | null} */
let sent = null;
/** What is being typed, by node. @type {Record<number, string>} */
const answers = {};
/** By hash, for the tables that this page is at. @type {Map<string, string | null>} */
const titles = new Map();

/** @type {import('./kind.js').Kind} */
export const story = {
  ...PLAIN,
  title: 'Story',
  blurb:
    'Take turns choosing how a story goes, with fair chance for the twists. You can write your own in the story editor.',
  art: () => h('span.leaf', h('b', 'O'), 'nce upon a ', h('i', 'time')),
  seatsItself: true,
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
  terms: () => ({
    grammar: choice.grammar,
    ...(choice.others !== 'friends' && {
      deadline: 3600,
      ...(choice.others === 'solo' ? { solo: 'yes' } : { bots: 'rest' }),
    }),
  }),
  describe: ({ grammar = '' }) =>
    titles.get(grammar) ?? grammars()?.find(({ hash }) => hash === grammar)?.title ?? 'Story',
  outcome({ result }) {
    const [how, moves, ...scores] = (result ?? '').split(' ');
    return `${how === 'ended' ? 'Told to its end in' : 'Stopped after'} ${counted(Number(moves), 'move')}${scores.length > 0 ? `; score ${scores.join(', ')}` : ''}`;
  },
  lobby: (table) => void learnTitle(table),
  stage(table) {
    const { view } = table;
    const game = /** @type {Story} */ (view.game);
    const mine = hasStopped(table) ? [] : game.ownChoices;
    const roleName = (/** @type {number} */ role) => (view.terms.solo ? `Role ${role}` : who(view, role));
    learnTitle(table);
    return h(
      'section.panel.story',
      game.scores.length > 0 &&
        h(
          'ul.scores',
          { 'aria-label': 'Scores' },
          game.scores.map((score, index) =>
            h(
              'li',
              h('span.who', game.scores.length > 1 ? roleName(index + 1) : 'Score'),
              h('b', Math.round(score * 100) / 100),
            ),
          ),
        ),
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
      h(
        'div.actions',
        view.terms.solo &&
          !hasStopped(table) &&
          command('button.small', () => backToEditor(table), 'Back to the editor'),
        !view.terms.solo && command('button.small', () => edit(table), 'Open its grammar in the editor'),
      ),
    );
  },
};

/** @param {Table} table */
function learnTitle({
  view: {
    terms: { grammar = '' },
  },
}) {
  if (titles.has(grammar) || client.status !== 'open') return;
  titles.set(grammar, null);
  // The title is a nicety, and the story plays on without it.
  fetchGrammar(client, grammar)
    .then(
      ({ title }) => titles.set(grammar, title),
      () => {},
    )
    .finally(redraw);
}

/** @param {Table} table */
async function backToEditor(table) {
  await table.leave();
  go('editor');
}

/** @param {Table} table */
async function edit(table) {
  loadDraft((await fetchGrammar(client, table.view.terms.grammar ?? '')).text);
  go('editor');
}

/** @param {Table} table @param {Story} game */
function situation(table, game) {
  const { view } = table;
  if (hasStopped(table)) return view.result?.startsWith('ended') ? 'The end' : 'The story stops here';
  if (view.isDrawOwed) return 'Chance is deciding what comes next…';
  if (game.ownChoices.length > 0) return 'Your move';
  return `Waiting for ${listed([...new Set([...game.open.values()].map(({ seat }) => view.nameOf(seat)))]) || 'the story'}…`;
}

/** @param {Table} table @param {Choice} open */
function offer(table, { node, role, prompt: question, options, input }) {
  const canMove = table.awaitsMove && isReady();
  const send = async (/** @type {string} */ move, /** @type {string} */ text) => {
    sent = { table, node, text };
    redraw();
    await table.move(move).finally(() => (sent = null));
    delete answers[node];
  };
  const title = question || (input ? `Type ${input.replaceAll('_', ' ')}` : 'What happens next?');
  return h(
    'div.choice',
    { key: node, role: 'group', 'aria-label': title },
    h(
      'p',
      table.view.terms.solo && Number(table.view.terms.roles) > 1 && h('span.chip', `Role ${role}`),
      h('b', title),
    ),
    input
      ? form(
          'form.joined',
          () => send(`answer ${node} ${answers[node]}`, answers[node]),
          h('input', {
            ...bind(answers, node),
            value: answers[node] ?? '',
            'aria-label': title,
            required: true,
            maxlength: 500,
            'data-next': true,
          }),
          submit('button.primary', 'Answer'),
        )
      : options.map(({ number, label }) =>
          h(
            'button.option',
            {
              'aria-disabled': !canMove,
              'data-next': canMove,
              onclick: canMove ? act(() => send(`expand ${node} ${number}`, label || '…')) : null,
            },
            label || 'Go on',
          ),
        ),
  );
}
