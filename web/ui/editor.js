// A story's way to the table: edit, then test alone, start for others to join, or join someone else's.
import { decodeSaved, fetchGrammar, grammarWarnings, publishGrammar, Refused } from '../../clients/js/index.js';
import { act, capitalized, client, openTable, redraw, sentence } from './app.js';
import { codeBox, moveCaret } from './code-box.js';
import { bind, command, counted, download, field, nameField } from './controls.js';
import { h } from './dom.js';
import { draft, editDraft, loadDraft } from './draft.js';
import { icon } from './icons.js';
import { grammars } from './listings.js';
import { typedTerms } from './new-table.js';
import { tableList } from './table-list.js';

const MAX_FILE_BYTES = 3 * 1024 * 1024;

const SHOWN_EXAMPLES = 8;

const CHEAT_SHEET = [
  ['@name => {a | b}', 'A choice between two options'],
  ['{Hint => text}', 'An option with its own label'],
  ['[Prompt] {…}', 'The question that the player sees'],
  ['random @name', 'Chance makes this choice'],
  ['secret @name', 'Hidden until all have chosen'],
  ['#2 @name', 'Role 2 chooses; also #= and #+'],
  ['$gold += 5;', 'Changes a variable; $gold shows it'],
  ['$name =?', 'The player types an answer'],
  ['@name\\?', 'A question mark after a name'],
  ['*bold* _italic_', 'Styles'],
];

const more = { terms: '' };

/**
 * The server's last word on a text.
 * @type {{ text: string, isSound: boolean, message: string, line?: number, warnings?: string[] } | null}
 */
let checked = null;

/** The line and the column that a message starts with, if it does. @param {string} message */
const placeIn = (message) => /^line (\d+), column (\d+)/.exec(message)?.slice(1).map(Number) ?? [];

/** Gives null after showing an error at its line. */
async function publish() {
  const { text } = draft;
  try {
    const grammar = await publishGrammar(client, text);
    const warnings = await grammarWarnings(client, grammar.hash);
    const ready = `“${grammar.title}” is ready, for ${counted(grammar.roles, 'role')}`;
    const message = warnings.length > 0 ? `${ready}, with ${counted(warnings.length, 'warning')}.` : `${ready}.`;
    checked = { text, isSound: true, message, warnings };
    return grammar;
  } catch (problem) {
    if (!(problem instanceof Refused)) throw problem;
    const [line, column] = placeIn(problem.message);
    checked = { text, isSound: false, message: sentence(problem.message), line };
    if (line && column && text === draft.text) moveCaret(line, column);
    return null;
  }
}

/** @param {Record<string, string | number>} terms */
const play = (terms) => async () => {
  const grammar = await publish();
  if (grammar) await openTable('story', { grammar: grammar.hash, ...terms, ...typedTerms(more.terms) });
};

/** @returns {import('./main.js').Screen} */
export const editorScreen = () => ({
  title: 'Story editor',
  body: [heading(), h('div.table-layout', sheet(), h('div.stack', files(), cheatSheet()))],
});

const heading = () =>
  h(
    'div.table-head',
    h(
      'div.grow',
      h('h1', 'Story editor'),
      h('p.muted', 'Write a grammar, try it alone, then start it for others to join.'),
    ),
    h(
      'div.actions',
      command('button', publish, 'Check'),
      command('button', play({ solo: 'yes', listed: 'no', deadline: 3600 }), 'Test game'),
      command('button.primary', play({}), 'Start game'),
      h('a.button', { href: '#/stories' }, 'Join game'),
    ),
  );

function sheet() {
  const result = checked?.text === draft.text ? checked : null;
  const oninput = (/** @type {{ target: HTMLTextAreaElement }} */ event) => {
    editDraft(event.target.value);
    redraw();
  };
  return h(
    'section.panel.editor',
    statusLine(result),
    h('ul.warnings', { 'aria-label': 'Warnings' }, result?.warnings?.map(warningItem)),
    codeBox(draft.text, result?.line, {
      oninput,
      'aria-label': 'Grammar',
      'aria-describedby': 'code-status',
      'aria-invalid': result?.isSound === false,
    }),
  );
}

/** @param {typeof checked} result */
function statusLine(result) {
  const props = { id: 'code-status', role: 'status' };
  if (result?.isSound) return h('p.code-status.good', props, icon('check'), result.message);
  if (result) return h('p.code-status.bad', props, icon('cross'), result.message);
  return h(
    'p.code-status',
    props,
    draft.isKept
      ? 'Your draft is kept in this browser. Checking or playing it publishes it on the server.'
      : 'This browser cannot keep your draft, so save it as a file.',
  );
}

/** @param {string} warning */
function warningItem(warning) {
  const [line, column] = placeIn(warning);
  return h('li', h('button', { onclick: () => moveCaret(line, column) }, capitalized(warning)));
}

const cheatSheet = () =>
  h(
    'section.panel',
    h('h2', 'The language in brief'),
    h(
      'dl.facts',
      CHEAT_SHEET.map(([code, meaning]) => [h('dt', h('code', code)), h('dd', meaning)]),
    ),
  );

/** @param {{ target: HTMLInputElement }} event */
async function openFile({ target }) {
  const file = target.files?.[0];
  target.value = '';
  if (!file) return;
  if (file.size > MAX_FILE_BYTES) throw new Error('That file is too large for a grammar');
  loadDraft(decodeSaved(new Uint8Array(await file.arrayBuffer())));
}

/** @param {string} hash */
async function openExample(hash) {
  const { text } = await fetchGrammar(client, hash);
  loadDraft(text);
}

function examples() {
  const named = (grammars() ?? []).filter(({ name }) => name !== null).slice(0, SHOWN_EXAMPLES);
  return named.map(({ hash, title }) => command('button.small', () => openExample(hash), title));
}

function files() {
  return h(
    'section.panel',
    h(
      'div.fields',
      nameField(),
      field(
        'Sliders and terms',
        h('input', { ...bind(more, 'terms'), placeholder: 'name=0.8', autocapitalize: 'off' }),
      ),
    ),
    h(
      'div.actions',
      h('label.button', 'Open a file', h('input.spoken', { type: 'file', onchange: act(openFile) })),
      h('button', { onclick: () => download('story.letter', draft.text) }, icon('save'), 'Save'),
    ),
    h('h2', 'Start from an example'),
    h('div.actions', examples()),
    draft.replaced !== null &&
      h('button.small', { onclick: act(() => editDraft(draft.replaced ?? '')) }, 'Bring my draft back'),
  );
}

/** @returns {import('./main.js').Screen} */
export const joinStoryScreen = () => ({
  title: 'Join a story',
  body: h(
    'section.panel.narrow.wider',
    h('h1', 'Join a story'),
    nameField(),
    tableList((table) => table.terms.rules === 'story' && table.isOpen),
    h('a.button', { href: '#/editor' }, 'Back to the editor'),
  ),
});
