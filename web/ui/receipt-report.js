// What the receipt checker found, and the game that the receipt tells.
import { readTerms } from '../../clients/js/index.js';
import { isOfTray } from '../../clients/js/receipt.js';
import { client, linkTo, sentence } from './app.js';
import { copyField, counted, download, spoken, verdict } from './controls.js';
import { h } from './dom.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';
import { howItWorks, picture } from './picture.js';
import { ledgerLink } from './tray/proof.js';

/** @import { Check, Report } from '../../clients/js/receipt.js' */
/** @import { Progress } from './picture.js' */

const MAX_ACCOUNT_LINES = 5000;

const MARKS = /** @type {const} */ ({ passed: 'check', failed: 'cross', skipped: 'dash' });

const TITLES = {
  signature: 'Nothing was changed after signing',
  key: 'This server signed it',
  seed: 'The rules were fixed at the start',
  terms: 'The rules are those of a real game',
  seats: 'No seat copied another',
  outcome: 'The secrets give this roll',
  draws: 'Every secret fits its fingerprint',
  rules: 'The moves and the result',
  verdict: 'The verdict is in order',
};

/** @param {string} title @param {string} text */
const caution = (title, text) => verdict('warn', title, h('p', text));

/** @param {Report} report */
function headline({ receipt, checks, isInsecure }) {
  const failed = checks.find((check) => check.status === 'failed');
  const reason = sentence(receipt.reason ?? '');
  if (failed) return verdict('bad', 'Do not trust this receipt', h('p', sentence(failed.text)));
  if (receipt.key.toUpperCase() !== client.serverKey.toUpperCase()) {
    const advice = 'Anyone can sign a made-up game. Hold the key below against that of the server where it was played.';
    return caution('Not known to be from this server', `${advice} ${receipt.reason ? reason : ''}`);
  }
  if (receipt.verdict === 'fraud')
    return caution('The server says that a player cheated', `${reason} Only that player knows whether it is true.`);
  if (receipt.verdict === 'fail') return caution('The record of a game that was stopped', reason);
  if (isInsecure)
    return caution('This receipt is from a test server', 'Anyone can work out its secrets, so it proves nothing.');
  if (isOfTray(receipt))
    return verdict(
      'warn',
      'This receipt says only where a tray ended',
      h('p', 'Its ledger has the rolls.'),
      ledgerLink(receipt.id),
    );
  if (checks.some((check) => check.status === 'skipped'))
    return caution('This browser could check only part of it', 'Nothing failed, but see below for what is left.');
  if (receipt.seats.slice(1).every((seat) => seat.digest === null)) {
    const text = 'Every seat trusted the server, so nothing here shows that it did not choose the results.';
    return caution('Consistent, but no player added a secret', text);
  }
  const advice = 'This server signed it, and it replays exactly. Hold the game below against the one that you saw.';
  return verdict('good', 'This receipt checks out', h('p', advice));
}

/** @param {Report} report */
function account({ account: lines, receipt }) {
  const isStory = readTerms(receipt.terms).rules === 'story';
  return (
    lines.length > 0 &&
    h(
      'section.panel',
      h('h2', 'What happened'),
      h('pre.account', { tabindex: 0 }, lines.slice(0, MAX_ACCOUNT_LINES).join('\n')),
      lines.length > MAX_ACCOUNT_LINES && h('p.muted', 'That is only the start. fairdice verify --all tells the rest.'),
      isStory && h('p.muted', 'These are the choices. fairdice verify tells the story that they make.'),
    )
  );
}

/** @param {Check} check */
const checkRow = ({ name, status, text }) =>
  h(
    'li',
    { class: status },
    h('span.mark', icon(MARKS[status]), status === 'passed' && spoken('passed: ')),
    h(
      'div',
      h('b', TITLES[name]),
      ' ',
      status !== 'passed' && h('span.chip', status === 'failed' ? 'not true' : 'only fairdice verify'),
      h('small', sentence(text)),
    ),
  );

/** @param {Report} report @param {number} seat @returns {Progress} */
function progressOf({ receipt, checks }, seat) {
  const chance = checks.find((check) => check.name === 'outcome' || check.name === 'draws');
  if (receipt.seats[seat].digest === null) return 'trusting';
  if (chance?.status !== 'passed') return 'unchecked';
  if (receipt.verdict === 'fraud' && (receipt.seats[seat].usertext || receipt.draws?.at(-1)?.shares[0]?.seat === seat))
    return 'failed';
  return receipt.outcome || receipt.draws?.some((draw) => !draw.owed) ? 'checked' : 'committed';
}

/** @param {Report} report @param {Uint8Array<ArrayBuffer>} file @param {boolean} hasLink */
export function reportOn(report, file, hasLink) {
  const { receipt } = report;
  const fact = (/** @type {string} */ name, /** @type {import('./dom.js').Child} */ value) =>
    value && [h('dt', name), h('dd', value)];
  const kind = kindOf(readTerms(receipt.terms).rules);
  return [
    headline(report),
    account(report),
    h(
      'div.table-layout',
      h(
        'section.panel',
        h('h2', 'The checks'),
        h('ul.checks', report.checks.map(checkRow)),
        h('p.muted', 'To make every check, and without relying on this page:'),
        h('pre', `fairdice verify ${receipt.game.replace(/[^\w.-]/g, '_')}.json`),
        h(
          'div.actions',
          h('button', { onclick: () => download(`${receipt.game}.json`, file) }, icon('save'), 'Save the receipt'),
        ),
        hasLink && copyField('Link to this receipt', linkTo(`receipt/${receipt.id}`)),
      ),
      h(
        'section.panel.fairness',
        h('h2', report.isSound ? 'The game' : 'What it claims'),
        h(
          'dl.facts',
          fact('Game', kind.title),
          fact('Table', receipt.game),
          fact('Host', receipt.host),
          fact('Result', receipt.verdict === 'fair' && kind.outcome(receipt)),
          fact(
            'Record',
            receipt.draws && `${counted(receipt.draws.length, 'draw')}, ${counted(receipt.moves?.length ?? 0, 'move')}`,
          ),
          fact('Closed', `${receipt.closed} UTC`),
          fact('Terms', h('code', receipt.terms)),
          fact(
            'Before it',
            receipt.previous &&
              h('a', { href: `#/receipt/${encodeURIComponent(receipt.previous)}` }, 'An earlier table had this name'),
          ),
        ),
        picture(
          receipt.seats.map(({ name, digest }, seat) => ({
            name: seat === 0 ? 'Server' : name,
            digest,
            progress: progressOf(report, seat),
          })),
        ),
        howItWorks(),
      ),
    ),
  ];
}
