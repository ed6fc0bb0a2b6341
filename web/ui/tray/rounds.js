// Secret choices: the open rounds, and the way to begin one.
import { same } from '../../../clients/js/wire.js';
import { redraw } from '../app.js';
import { bind, form, submit } from '../controls.js';
import { h } from '../dom.js';
import { careful } from './careful.js';
import { inRound, namesFor, USUAL_ROUND } from './words.js';

/** @import { Tray } from '../../../clients/js/index.js' */
/** @import { OpenRound } from '../../../clients/js/tray/board/view.js' */

/** What is typed for each round. @type {Record<string, string>} */
const drafts = Object.create(null);

/** Whom a new round is to leave out. @type {Set<string>} */
const leftOut = new Set();

/** @param {Tray} tray @param {OpenRound} round */
const awaitsMe = (tray, round) => round.members.some(({ name, hasSealed }) => same(name, tray.name) && !hasSealed);

/** Shown above all else, since the others are waiting. @param {Tray} tray */
export const callsToChoose = (tray) =>
  tray.rounds
    .filter((round) => tray.isMember && awaitsMe(tray, round))
    .map((round) => {
      const names = round.members.map(({ name }) => name);
      const others = names.filter((name) => !same(name, tray.name));
      const call = h(
        'span',
        { role: 'status' },
        `Make a secret choice with ${namesFor(others, null)}`,
        inRound(round.name),
      );
      return h('div.knock.to-choose', { key: round.name }, call, choiceForm(tray, round.name, others));
    });

/** @param {Tray} tray */
export function roundsPanel(tray) {
  const { rounds } = tray;
  const mayBegin = tray.isMember && !rounds.some(({ name }) => same(name, USUAL_ROUND));
  if (rounds.length === 0 && !mayBegin) return null;
  return h(
    'section.deck',
    h('h2', 'Secret choices'),
    rounds.map((round) => roundRow(tray, round)),
    mayBegin && newRound(tray),
  );
}

/** @param {Tray} tray @param {OpenRound} round */
function roundRow(tray, { name, members }) {
  const areSealed = members.every((member) => member.hasSealed);
  const awaited = members.filter((member) => (areSealed ? member.choice === null : !member.hasSealed));
  const names = namesFor(
    awaited.map((member) => member.name),
    tray.name,
  );
  const mayDrop = tray.isMember && (tray.isMaker || members.some((member) => same(member.name, tray.name)));
  return h(
    'div.actions',
    { key: name },
    h('span.grow', `Waiting for ${names} to ${areSealed ? 'unseal' : 'choose'}${inRound(name)}.`),
    mayDrop && careful('Drop it', `Give up on their choices${inRound(name)}?`, () => tray.drop(name)),
  );
}

/** @param {Tray} tray */
function newRound(tray) {
  const others = tray.company.members.map(({ name }) => name).filter((name) => !same(name, tray.name));
  if (others.length === 0) return h('p.muted', 'Bids and simultaneous moves need someone else at the tray.');
  const toggle = (/** @type {string} */ name) => {
    if (!leftOut.delete(name)) leftOut.add(name);
    redraw();
  };
  const toggles = others.map((name) =>
    h('button.small.toggle', { key: name, 'aria-pressed': !leftOut.has(name), onclick: () => toggle(name) }, name),
  );
  return [
    h('div.actions', { role: 'group', 'aria-label': 'Who else chooses' }, h('span.muted', 'With'), toggles),
    choiceForm(
      tray,
      USUAL_ROUND,
      others.filter((name) => !leftOut.has(name)),
    ),
    h('p.muted', 'Nobody sees it, not even the server, until all have chosen.'),
  ];
}

/** @param {Tray} tray @param {string} round @param {string[]} others */
function choiceForm(tray, round, others) {
  drafts[round] ??= '';
  const seal = async () => {
    if (others.length === 0) throw new Error('Pick who else chooses');
    await tray.enter(`seal ${round} ${others.join(' ')} = ${drafts[round]}`);
    delete drafts[round];
  };
  const props = { 'aria-label': 'Your choice', placeholder: 'A bid, or a move', autocomplete: 'off', required: true };
  return form('form.joined', seal, h('input', { ...bind(drafts, round), ...props }), submit('button', 'Seal'));
}
