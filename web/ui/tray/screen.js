// The screen of one tray, for a member or a spectator.
import { Fraud } from '../../../clients/js/index.js';
import { act, client, explain, redraw } from '../app.js';
import { command, verdict, waiting } from '../controls.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { decksPanel } from './decks.js';
import { diceBox } from './dice-box.js';
import { joinTray } from './entrance.js';
import { fillLog, logPanel } from './log.js';
import { luckPanel } from './luck.js';
import { knocks, peoplePanel } from './people.js';
import { ledgerLink, proofPanel } from './proof.js';
import { callsToChoose, roundsPanel } from './rounds.js';
import { company, stage } from './stage.js';

/** @import { Tray } from '../../../clients/js/index.js' */
/** @import { Child } from '../dom.js' */

const FAREWELLS = {
  left: 'You have left this tray',
  removed: 'You were removed from this tray',
  refused: 'The tray is locked, or its maker did not let you in',
  closed: 'This tray is closed',
  ended: 'The server’s operator has ended this tray',
  gone: 'This tray has closed, or you are no longer a member',
};

const TABS = { log: 'Rolls', cards: 'Cards', people: 'People', luck: 'Luck', proof: 'Proof' };

/** A phone shows one panel at a time. A wide screen always has the log, and one of the others. */
const view = { tab: 'log', side: '' };

addEventListener('hashchange', () => Object.assign(view, { tab: 'log', side: '' }));

/** @param {string} tab */
function showTab(tab) {
  view.tab = tab;
  if (tab !== 'log') view.side = tab;
  redraw();
}

/** @param {Tray} tray @returns {import('../main.js').Screen} */
export function trayScreen(tray) {
  fillLog(tray);
  const title = 'Dice tray';
  const hasShownNothing = tray.company.maker === '';
  if (hasShownNothing) return { title, body: h('div.narrow.wider', ending(tray) ?? atTheDoor(tray)) };

  const felt = h(
    'section.felt.tray-felt',
    company(tray),
    stage(tray),
    tray.name !== null && !tray.isDone && diceBox(tray),
  );
  return {
    title,
    body: h(
      'div.tray-screen',
      heading(tray),
      h('div.tray-news', ending(tray), knocks(tray), callsToChoose(tray), testServer(tray)),
      felt,
      panels(tray),
    ),
  };
}

/** @param {Tray} tray */
function atTheDoor(tray) {
  const isKnocking = tray.id === null && tray.name !== null && client.status === 'open';
  if (!isKnocking) return h('section.panel', waiting('Finding the tray…'));
  return h(
    'section.panel',
    waiting('Waiting to be let in…'),
    command('button', () => tray.leave(), 'Give up'),
  );
}

/** @param {Tray} tray */
function heading(tray) {
  const showInvitation = () => {
    showTab('people');
    setTimeout(() => document.querySelector('.invite')?.scrollIntoView({ block: 'nearest', behavior: 'smooth' }));
  };
  const action =
    tray.name === null
      ? h('a.button.primary', { href: `#/table/${tray.game}` }, 'Join')
      : h('button', { onclick: showInvitation }, icon('link'), 'Invite');
  return h(
    'div.tray-head',
    h('h1', 'Dice tray'),
    h('span.muted.who', tray.game),
    tray.company.isLocked && h('span.chip', icon('lock'), 'Locked'),
    tray.name === null && h('span.chip', icon('eye'), 'Watching'),
    !tray.isDone && action,
  );
}

/** @param {Tray} tray */
const testServer = (tray) =>
  tray.terms.insecure !== undefined &&
  verdict('warn', 'This is a test server', h('p', 'Anyone can work out its own secrets.'));

/** @param {Tray} tray */
function ending(tray) {
  const { problem, farewell, id } = tray;
  const ledger = id && ledgerLink(id);
  if (problem instanceof Fraud) {
    const forget = h('button', { onclick: act(() => client.trays.forget(tray.game)) }, 'Forget this tray');
    return verdict(
      'bad',
      'The server cheated',
      h('p', explain(problem), ' This browser will reveal no more secrets here.'),
      ledger,
      h('div.actions', forget),
    );
  }
  if (problem)
    return verdict(
      'bad',
      'This page has stopped following the tray',
      h('p', explain(problem), ' Reload it to try again.'),
    );
  if (!farewell) return null;
  const mayReturn = farewell !== 'closed' && farewell !== 'ended';
  const again =
    mayReturn &&
    h(
      'div.actions',
      command('button.primary', () => joinTray(tray.game), 'Join again'),
    );
  return verdict(farewell === 'closed' ? 'good' : 'warn', FAREWELLS[farewell], ledger, again);
}

/** @param {Tray} tray */
function usualSide(tray) {
  if (tray.decks.length + tray.rounds.length > 0) return 'cards';
  return tray.company.members.length > 1 ? 'luck' : 'people';
}

/** @param {Tray} tray */
function panels(tray) {
  const side = view.side || usualSide(tray);
  const isOpenToAll = (/** @type {import('../../../clients/js/tray/certificate.js').Entry} */ entry) =>
    entry.state === 'complete' && (entry.act.kind === 'roll' || tray.book.isUnhidden(entry.number));
  /** @type {Record<string, () => Child>} */
  const contents = {
    cards: () => [decksPanel(tray), roundsPanel(tray)],
    people: () => peoplePanel(tray),
    luck: () => luckPanel(tray.book.entries.filter(isOpenToAll), tray.name),
    proof: () => proofPanel(tray),
  };
  const tabs = Object.entries(TABS).map(([tab, text]) =>
    h(
      'button',
      {
        class: [`tab-${tab}`, tab === view.tab && 'on-narrow', tab === side && 'on-wide'],
        'aria-pressed': tab === side,
        onclick: () => showTab(tab),
      },
      text,
    ),
  );
  return [
    h('div.tray-tabs', { role: 'group', 'aria-label': 'Panels' }, tabs),
    h('section.panel.tray-log', { class: view.tab === 'log' && 'on-narrow' }, logPanel(tray)),
    h(
      'section.panel.tray-side',
      { key: side, class: view.tab !== 'log' && 'on-narrow', 'aria-label': Reflect.get(TABS, side) },
      contents[side](),
    ),
  ];
}
