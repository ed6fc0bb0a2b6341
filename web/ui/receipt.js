import { checkReceipt, readTerms } from '../../clients/js/index.js';
import { act, client, explain, go, linkTo, redraw, sentence } from './app.js';
import { bind, copyField, counted, download, spoken, verdict, waiting } from './controls.js';
import { h } from './dom.js';
import { kindOf } from './games/kinds.js';
import { icon } from './icons.js';
import { howItWorks, picture } from './picture.js';

/** @import { Check, Report } from '../../clients/js/receipt.js' */
/** @import { Progress } from './picture.js' */

const MAX_FILE_BYTES = 256 * 1024 * 1024;

const TITLES = {
  signature: 'Nothing was changed after signing',
  key: 'This server signed it',
  seed: 'The rules were fixed at the start',
  seats: 'No seat copied another',
  outcome: 'The secrets give this roll',
  draws: 'Every secret fits its fingerprint',
  rules: 'The moves and the result',
  verdict: 'The verdict is in order',
};

/** The receipt on show. `id` is empty for a file. @type {{ id: string, file?: Uint8Array<ArrayBuffer>, report?: Report, problem?: string } | null} */
let shown = null;
const typed = { link: '', isDragging: false };

addEventListener('hashchange', () => (shown = null), { capture: true });

/** @param {string} id @param {() => Promise<Uint8Array<ArrayBuffer>>} load */
async function show(id, load) {
  const own = (shown = /** @type {NonNullable<typeof shown>} */ ({ id }));
  redraw();
  try {
    own.file = await load();
    const report = await checkReceipt(own.file, id ? { serverKey: client.serverKey } : {});
    if (id && report.receipt.id !== id.toLowerCase())
      throw new Error('The server sent another receipt than the one in the link');
    own.report = report;
  } catch (problem) {
    own.problem = problem instanceof SyntaxError ? `That is not a receipt: ${problem.message}.` : explain(problem);
  }
  redraw();
}

/** @param {File | undefined} file */
const showFile = (file) =>
  file &&
  show('', async () => {
    if (file.size > MAX_FILE_BYTES)
      throw new Error('That file is over 256 MB. The command fairdice verify can check it');
    return new Uint8Array(await file.arrayBuffer());
  });

/** @param {string} id @returns {import('./main.js').Screen} */
export function receiptScreen(id) {
  if (id && !shown && client.status === 'open') void show(id, () => client.receipt(id));
  const body =
    shown?.report && shown.file
      ? reportOn(shown.report, shown.file)
      : shown?.problem
        ? verdict('bad', 'Nothing to check', h('p', shown.problem))
        : (shown || id) && h('section.panel', waiting('Checking…'));
  return {
    title: 'Check a receipt',
    body: [
      h(
        'div.hero',
        h('h1', 'Check a receipt'),
        !shown?.report &&
          h(
            'p',
            'Every game ends in a signed receipt. It is checked here in your browser; a file is not sent anywhere.',
          ),
      ),
      h('div.stack', body, picker()),
    ],
  };
}

function picker() {
  const drag = (/** @type {boolean} */ isOver) => (/** @type {DragEvent} */ event) => {
    event.preventDefault();
    typed.isDragging = isOver;
    if (event.type === 'drop') void showFile(event.dataTransfer?.files[0]);
    redraw();
  };
  const choose = (/** @type {{ target: HTMLInputElement }} */ { target }) => {
    void showFile(target.files?.[0]);
    target.value = '';
    scrollTo(0, 0);
  };
  const open = act(() => {
    const id = /\b[0-9a-f]{32}\b/i.exec(typed.link)?.[0];
    if (!id) throw new Error("A receipt's ID is 32 digits and letters from a to f, and its link ends in one");
    [shown, typed.link] = [null, ''];
    go(`receipt/${id}`);
  });
  return h(
    'section.drop',
    { class: typed.isDragging && 'over', ondragover: drag(true), ondragleave: drag(false), ondrop: drag(false) },
    icon('receipt'),
    h('p', h('b', shown?.report ? 'Drop another receipt here' : 'Drop a receipt here')),
    h('label.button.primary', 'Choose a file', h('input.spoken', { type: 'file', onchange: choose })),
    h(
      'form.joined',
      { onsubmit: open },
      h('input', { ...bind(typed, 'link'), 'aria-label': 'Link or ID', placeholder: 'or paste its link or ID' }),
      h('button', 'Check'),
    ),
  );
}

/** @param {Report} report */
function headline({ receipt, checks, isSound, isInsecure, isFair }) {
  const failed = checks.find((check) => check.status === 'failed');
  if (!isSound) return verdict('bad', 'Do not trust this receipt', h('p', sentence(failed?.text ?? '')));
  if (receipt.verdict !== 'fair')
    return verdict(
      'warn',
      receipt.verdict === 'fraud'
        ? 'A true record of a player who cheated'
        : 'A true record of a game that was stopped',
      h('p', sentence(receipt.reason ?? '')),
    );
  if (isInsecure)
    return verdict(
      'warn',
      'This receipt is from a test server',
      h('p', 'Anyone can work out its secrets, so it proves nothing.'),
    );
  if (!isFair)
    return verdict(
      'warn',
      'This browser could check only part of it',
      h('p', 'Nothing failed, but see below for what is left.'),
    );
  if (receipt.key.toUpperCase() !== client.serverKey.toUpperCase()) {
    return verdict(
      'warn',
      'Consistent, but not known to be from this server',
      h('p', 'Anyone can sign a made-up game. Hold the key below against that of the server where it was played.'),
    );
  }
  const isProtected = receipt.seats.some((seat) => seat.seat > 0 && seat.digest !== null);
  return isProtected
    ? verdict(
        'good',
        'This receipt checks out',
        h('p', 'This server signed it, and every check that a browser can make has passed.'),
      )
    : verdict(
        'warn',
        'Consistent, but no player added a secret',
        h('p', 'Every seat trusted the server, so nothing here shows that it did not choose the results.'),
      );
}

/** @param {Check} check */
const checkRow = ({ name, status, text }) =>
  h(
    'li',
    { class: status },
    h(
      'span.mark',
      icon(status === 'passed' ? 'check' : status === 'failed' ? 'cross' : 'dash'),
      status === 'passed' && spoken('passed: '),
    ),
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

/** @param {Report} report @param {Uint8Array<ArrayBuffer>} file */
function reportOn(report, file) {
  const { receipt } = report;
  const fact = (/** @type {string} */ name, /** @type {import('./dom.js').Child} */ value) =>
    value && [h('dt', name), h('dd', value)];
  const kind = kindOf(readTerms(receipt.terms).rules);
  return [
    headline(report),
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
        shown?.id && copyField('Link to this receipt', linkTo(`receipt/${receipt.id}`)),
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
