import { readTerms } from '../../clients/js/index.js';
import { client, joinTable, openTable, ownTables, redraw } from './app.js';
import { bind, command, field, form, nameField, select, spoken, submit, waiting } from './controls.js';
import { h } from './dom.js';
import { KINDS, kindOf } from './games/kinds.js';
import { publicTables, showMoreTables } from './listings.js';

/** @import { Listing } from '../../clients/js/client.js' */

// People look up from a game, and a phone drops its connection while its owner sends the invitation.
const DEADLINE_SECONDS = { alone: 3600, together: 600 };

const choice = { rules: 'rolls', people: '1', bots: '0', listed: 'yes', more: '' };

/** @returns {import('./main.js').Screen} */
export const lobbyScreen = () => ({
  title: 'Lobby',
  body: [
    h(
      'div.hero',
      h('h1', 'Games of chance that nobody can rig'),
      h(
        'p',
        'Your browser adds a secret of its own to every roll and shuffle, and checks each result. Not even the server can load the dice.',
      ),
    ),
    h(
      'div.lobby',
      newTable(),
      h(
        'div.stack',
        yourTables(),
        h(
          'section.panel',
          h('h2', 'Live tables'),
          tableList(() => true),
        ),
      ),
    ),
  ],
});

/** Reads `key=value` words as people type them. @param {string} text */
export function typedTerms(text) {
  const words = text
    .replace(/\s*=\s*/g, '=')
    .split(/\s+/)
    .filter(Boolean);
  const stray = words.find((word) => !/^[^=]+=./.test(word));
  if (stray) throw new Error(`More terms are words such as key=value, and “${stray}” is not one`);
  return readTerms(words.join(' '));
}

function newTable() {
  const kind = kindOf(choice.rules);
  const range = (/** @type {number} */ first, /** @type {number} */ last) =>
    Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const [people, bots] = [Number(choice.people), Number(choice.bots)];
  const deadline = people > 1 ? DEADLINE_SECONDS.together : DEADLINE_SECONDS.alone;
  const open = () =>
    openTable(choice.rules, {
      ...(!kind.seatsItself && { size: people + bots, bots, deadline }),
      listed: choice.listed,
      ...kind.terms(),
      ...typedTerms(choice.more),
    });
  return form(
    'form.panel.new-table',
    open,
    h('h2', 'Open a table'),
    h(
      'fieldset.kinds',
      h('legend.spoken', 'Game'),
      [...KINDS].map(([rules, each]) =>
        h(
          'label.kind',
          h('input.spoken', {
            type: 'radio',
            name: 'rules',
            value: rules,
            checked: rules === choice.rules,
            onchange: () => choose(rules),
          }),
          h('span.art', { 'aria-hidden': true }, each.art()),
          h('b', each.title),
        ),
      ),
    ),
    h('p.muted', kind.blurb),
    h(
      'div.fields',
      nameField(),
      !kind.seatsItself &&
        select(
          'People',
          bind(choice, 'people'),
          range(1, 10).map((count) => [`${count}`, count === 1 ? 'Just me' : `Me and ${count - 1} more`]),
        ),
      kind.usualBots > 0 &&
        select(
          'House bots',
          bind(choice, 'bots'),
          range(0, 9).map((count) => [`${count}`, count === 0 ? 'None' : `${count}`]),
        ),
      kind.fields(),
    ),
    h(
      'details',
      h('summary', 'More options'),
      h(
        'div.fields',
        select('Who can find it', bind(choice, 'listed'), [
          ['yes', 'Anyone in the lobby'],
          ['no', 'Only with the link'],
        ]),
        field(
          'More terms',
          h('input', {
            ...bind(choice, 'more'),
            placeholder: 'game=friday deadline=60',
            autocapitalize: 'off',
            spellcheck: 'false',
          }),
        ),
      ),
    ),
    submit('button.primary.large', people > 1 && !kind.seatsItself ? 'Open the table and invite' : 'Play now'),
  );
}

/** @param {string} rules */
function choose(rules) {
  [choice.rules, choice.bots] = [rules, choice.people === '1' ? String(kindOf(rules).usualBots) : '0'];
  redraw();
}

/** @param {string} name @param {import('../../clients/js/wire.js').Terms} terms @param {string} state @param {import('./dom.js').Child[]} actions */
function row(name, terms, state, ...actions) {
  const kind = kindOf(terms.rules);
  return h(
    'li',
    { key: name },
    h('span.art.small', { 'aria-hidden': true }, kind.art()),
    h('div.grow', h('b', kind.describe(terms)), h('small', `${name} · ${state}`)),
    h('div.actions', actions),
  );
}

function yourTables() {
  const tables = ownTables().filter((table) => table.view.seed !== '');
  return (
    tables.length > 0 &&
    h(
      'section.panel',
      h('h2', 'Your tables'),
      h(
        'ul.tables',
        tables.map(({ view, awaitsMove }) =>
          row(
            view.name,
            view.terms,
            view.size === 0 ? 'waiting for players' : awaitsMove ? 'your move' : 'playing',
            h('a.button.primary', { href: `#/table/${view.name}` }, 'Return', spoken(` to ${view.name}`)),
          ),
        ),
      ),
    )
  );
}

/** The public tables that this player is not at. @param {(table: Listing) => boolean} isWanted */
export function tableList(isWanted) {
  const all = publicTables();
  if (!all) return waiting('Looking for tables…');
  const tables = all.tables.filter(
    (table) => isWanted(table) && !ownTables().some((own) => own === client.table(table.name)),
  );
  return [
    tables.length === 0 && h('p.empty', 'No tables here just now. Open one, and send its link to a friend.'),
    h(
      'ul.tables',
      tables
        .toSorted((left, right) => Number(right.isOpen) - Number(left.isOpen))
        .map(({ name, terms, isOpen, seated, size, host }) =>
          row(
            name,
            terms,
            (isOpen ? `${seated}${size < 1000 ? ` of ${size}` : ''} seated` : `${seated} playing`) +
              (host === 'house' ? '' : ` · hosted by ${host}`),
            h('a.button', { href: `#/watch/${name}` }, 'Watch', spoken(` ${name}`)),
            isOpen && command('button.primary', () => joinTable(name), 'Join', spoken(` ${name}`)),
          ),
        ),
    ),
    all.more && command('button', showMoreTables, 'Show more'),
  ];
}
