import { Dice, Fraud, Rolls, Take5 } from '../../clients/js/index.js';
import { client, redraw } from './app.js';
import { counted } from './controls.js';
import { h } from './dom.js';
import { blindFairness, isBlind } from './games/blind.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';
import { howItWorks, picture } from './picture.js';
import { browserStore } from './storage.js';

/** @import { Table } from '../../clients/js/index.js' */
/** @import { Progress, SeatRow } from './picture.js' */

// Beside the game there is room for it. Under the game it starts folded, so that the chat is near.
const isBesideGame = matchMedia('(min-width: 60rem)').matches;
const chosen = browserStore.getItem('fairness');
let isUnfolded = chosen === null ? isBesideGame : chosen === 'open';

/** @param {Event} event */
function toggle(event) {
  event.preventDefault();
  isUnfolded = !isUnfolded;
  redraw();
  browserStore.setItem('fairness', isUnfolded ? 'open' : 'folded');
}

/**
 * Who has committed, who has revealed, and what this browser has checked. Absent where nothing is left to chance.
 * @param {Table} table
 */
export function fairnessPanel(table) {
  const { view } = table;
  const hasChance = kindOf(view.terms.rules).needsChance(view.terms) || table.audit.draws.length > 0;
  if (!hasChance || view.seed === '') return null;
  return h(
    'details.panel.fairness',
    { open: isUnfolded },
    h('summary', { onclick: toggle }, h('h2', 'Fairness'), statusChip(table)),
    isBlind(view.terms) && view.isAudited ? blindFairness(table) : drawFairness(table),
  );
}

/** @param {Table} table */
function drawFairness(table) {
  const { view } = table;
  return [
    h('p.muted', caption(table)),
    picture(view.size > 0 ? startedSeats(table) : lobbySeats(table)),
    view.isAudited &&
      h(
        'ul.checked',
        { 'aria-label': 'What your browser has checked' },
        findings(table).map((text) => h('li', icon('check'), text)),
      ),
    howItWorks(),
  ];
}

/** All that shows while the panel is folded. @param {Table} table */
function statusChip({ view, audit, problem }) {
  if (problem instanceof Fraud) return h('span.chip.bad', icon('cross'), 'A check failed');
  if (!view.isAudited) return h('span.chip.warn', 'Taken on trust');
  const blindDeals = view.game instanceof Take5 ? view.game.audited : 0;
  const checked = blindDeals + audit.draws.filter((draw) => draw.isChecked).length;
  const isRolled = view.game instanceof Dice && view.game.face !== null;
  if (isRolled) return h('span.chip.good', icon('check'), 'Roll checked');
  if (checked > 0) return h('span.chip.good', icon('check'), `${counted(checked, nounForDraws(view.game))} checked`);
  return (view.size > 0 || view.hasCommitted) && h('span.chip', icon('lock'), 'Locked in');
}

/** @param {Table['view']['game']} game */
function nounForDraws(game) {
  if (game instanceof Take5) return 'deal';
  return game instanceof Rolls ? 'roll' : 'draw';
}

/** @param {Table} table */
function caption({ view, audit, problem, ownDigest }) {
  const last = audit.draws.at(-1);
  if (problem instanceof Fraud) return 'A check failed. Do not trust this game.';
  if (!view.isAudited) return 'This browser cannot check this table, so it takes the results on trust.';
  if (view.verdict !== null && view.verdict !== 'fair') return 'The game did not reach a fair end.';
  if (view.size === 0)
    return ownDigest
      ? 'Your secret is locked in. It stays in this browser until everyone else has locked in too.'
      : 'Nothing is revealed until everyone has locked in a secret.';
  const isDieRolling = view.game instanceof Dice && view.game.face === null;
  if (audit.open || isDieRolling)
    return 'Everyone is locked in. The secrets are shown together, once all have been revealed.';
  if (last && !last.isChecked)
    return "The server's secret hides the cards, so it stays sealed until the round ends. Then the deal is checked.";
  if (last || view.game instanceof Dice) return 'Every secret fits what was locked in before it.';
  return view.isOver
    ? 'Nothing in this game was left to chance.'
    : 'Everyone is locked in. Nothing has needed chance yet.';
}

/** The others' digests are told only at the start. @param {Table} table @returns {SeatRow[]} */
function lobbySeats({ view, isPlayer, ownDigest }) {
  const progress = ownDigest ? 'committed' : 'trusting';
  /** @type {SeatRow} */
  const own = {
    name: client.name ?? '',
    isOwn: true,
    digest: ownDigest,
    progress: view.hasCommitted ? progress : 'joining',
  };
  return [
    { name: 'Server', digest: null, progress: 'committed' },
    ...(isPlayer ? [own] : []),
    { name: 'Other players', digest: null, progress: 'joining' },
  ];
}

/** @param {Table} table @returns {SeatRow[]} */
function startedSeats(table) {
  const { view, audit } = table;
  const digests = audit.draws.at(-1)?.digests ?? view.digests;
  return digests.map((digest, seat) => {
    const isOwn = seat > 0 && seat === view.seat;
    const playerName = isOwn ? (client.name ?? '') : view.nameOf(seat);
    return {
      name: seat === 0 ? 'Server' : playerName,
      isOwn,
      digest,
      progress: digest === null ? 'trusting' : progressOf(table, seat),
    };
  });
}

/** @param {Table} table @param {number} seat @returns {Progress} */
function progressOf({ view, audit, problem, revealed, presence }, seat) {
  const draw = audit.draws.at(-1);
  if (!view.isAudited) return 'unchecked';
  if (problem instanceof Fraud) return seat === 0 ? 'failed' : 'unchecked';

  const isOneRoll = view.game instanceof Dice;
  if (!draw && !isOneRoll) return 'committed';
  const isShown = isOneRoll ? Boolean(audit.usertexts[seat]) : !audit.open;
  const isSealed = seat === 0 && draw?.usertexts[0] === null;
  if (isShown) return isSealed ? 'sealed' : 'checked';

  const isOwn = seat > 0 && seat === view.seat;
  if (isOwn && revealed >= (draw?.number ?? 1)) return 'revealed';
  if (view.isOver || seat === 0) return 'committed';

  // The secrets come together, so until then only the server can say whose is in.
  const told = [...presence.players.values()];
  const isKnown = told.some((player) => player.owes === 'secret');
  const isIn = told.some((player) => player.seat === seat && player.owes !== 'secret');
  return isKnown && isIn && !isOwn ? 'revealed' : 'owing';
}

/** Only what has been checked so far. @param {Table} table */
function findings(table) {
  const { view, audit, ownDigest, report, problem } = table;
  if (problem instanceof Fraud) return [];
  return [
    'The rules were fixed at the start',
    view.size > 0 && (ownDigest ? 'Your secret is in the mix, uncopied' : 'No seat copied another'),
    audit.secretsChecked > 0 && `${counted(audit.secretsChecked, 'secret')} matched to fingerprints`,
    workedOutAgain(table),
    report?.checks[0].status === 'passed' && "The receipt bears the server's signature",
  ].filter((text) => typeof text === 'string');
}

/** @param {Table} table */
function workedOutAgain({ view: { game }, audit }) {
  if (game instanceof Dice) return game.face !== null && 'The roll was worked out again here';
  if (game instanceof Rolls)
    return game.rolls.length > 0 && `${counted(game.rolls.length, 'roll')} worked out again here`;
  const deals = audit.draws.filter((draw) => draw.isChecked).length;
  return game instanceof Take5 && deals > 0 && `${counted(deals, 'deal')} shuffled again here`;
}
