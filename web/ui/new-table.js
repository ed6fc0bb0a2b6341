// The form that opens a table.
import { readTerms } from '../../clients/js/index.js';
import { openTable, redraw } from './app.js';
import { bind, field, form, nameField, select, submit } from './controls.js';
import { h } from './dom.js';
import { KINDS, kindOf } from './games/kinds.js';
import { newTrayFields, openTray } from './tray/entrance.js';

/** @import { Kind } from './games/kind.js' */

// People look up from a game, and a phone drops its connection while its owner sends the invitation.
const DEADLINE_SECONDS = { alone: 3600, together: 600 };
const MOST_OTHERS = 9;

const choice = { rules: 'tray', people: '1', bots: '0', listed: 'yes', more: '' };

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

export function newTableForm() {
  const kind = kindOf(choice.rules);
  const isTray = choice.rules === 'tray';
  // For people, the tray does all that `rolls` does.
  const offered = [...KINDS].filter(([rules]) => rules !== 'rolls');
  return form(
    'form.panel.new-table',
    isTray ? openTray : open,
    h('h2', 'Open a table'),
    h(
      'fieldset.kinds',
      h('legend.spoken', 'Game'),
      offered.map(([rules, each]) => kindOption(rules, each)),
    ),
    h('p.muted', kind.blurb),
    isTray ? newTrayFields() : tableFields(kind),
  );
}

/** @param {Kind} kind */
function tableFields(kind) {
  if (kind.needsPeople()) leaveBotsOut();
  const hasBots = kind.usualBots > 0 && !kind.needsPeople();
  const isInviting = choice.people !== '1' && !kind.seatsItself;
  return [
    h('div.fields', nameField(), !kind.seatsItself && peopleField(), hasBots && botsField(), kind.fields()),
    moreOptions(),
    submit('button.primary.large', isInviting ? 'Open the table and invite' : 'Play now'),
  ];
}

function leaveBotsOut() {
  choice.bots = '0';
  if (choice.people === '1') choice.people = '2';
}

function open() {
  const kind = kindOf(choice.rules);
  const people = Number(choice.people);
  const bots = Number(choice.bots);
  const deadline = people > 1 ? DEADLINE_SECONDS.together : DEADLINE_SECONDS.alone;
  return openTable(choice.rules, {
    ...(!kind.seatsItself && { size: people + bots, bots, deadline }),
    listed: choice.listed,
    ...kind.terms(),
    ...typedTerms(choice.more),
  });
}

/** @param {string} rules @param {Kind} kind */
const kindOption = (rules, kind) =>
  h(
    'label.kind',
    h('input.spoken', {
      type: 'radio',
      name: 'rules',
      value: rules,
      checked: rules === choice.rules,
      onchange: () => choose(rules),
    }),
    h('span.art', { 'aria-hidden': true }, kind.art()),
    h('b', kind.title),
  );

/** @param {string} rules */
function choose(rules) {
  choice.rules = rules;
  choice.bots = choice.people === '1' ? String(kindOf(rules).usualBots) : '0';
  redraw();
}

const othersCounts = () => Array.from({ length: MOST_OTHERS + 1 }, (_, count) => count);

const peopleField = () =>
  select(
    'People',
    bind(choice, 'people'),
    othersCounts().map((others) => [`${others + 1}`, others === 0 ? 'Just me' : `Me and ${others} more`]),
  );

const botsField = () =>
  select(
    'House bots',
    bind(choice, 'bots'),
    othersCounts().map((count) => [`${count}`, count === 0 ? 'None' : `${count}`]),
  );

function moreOptions() {
  const whoCanFind = select('Who can find it', bind(choice, 'listed'), [
    ['yes', 'Anyone in the lobby'],
    ['no', 'Only with the link'],
  ]);
  const moreTerms = h('input', {
    ...bind(choice, 'more'),
    placeholder: 'game=friday deadline=60',
    autocapitalize: 'off',
    spellcheck: 'false',
  });
  return h('details', h('summary', 'More options'), h('div.fields', whoCanFind, field('More terms', moreTerms)));
}
