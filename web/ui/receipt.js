import { checkReceipt } from '../../clients/js/index.js';
import { isLedger } from '../../clients/js/tray/ledger-file.js';
import { act, client, explain, go, redraw } from './app.js';
import { bind, verdict, waiting } from './controls.js';
import { h } from './dom.js';
import { icon } from './icons.js';
import { reportOn } from './receipt-report.js';
import { showLedgerFile } from './tray/ledger.js';

/** @import { Report } from '../../clients/js/receipt.js' */

const MAX_FILE_BYTES = 256 * 1024 * 1024;

/**
 * The receipt on show. `id` is empty for a file.
 * @type {{ id: string, file?: Uint8Array<ArrayBuffer>, report?: Report, problem?: string } | null}
 */
let shown = null;
const typed = { link: '', isDragging: false };

addEventListener('hashchange', () => (shown = null), { capture: true });

/** @param {string} id @param {() => Promise<Uint8Array<ArrayBuffer>>} load */
async function show(id, load) {
  const own = (shown = /** @type {NonNullable<typeof shown>} */ ({ id }));
  redraw();
  try {
    own.file = await load();
    if (id === '' && isLedger(own.file)) return showLedgerFile(own.file);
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
  return {
    title: 'Check a receipt',
    body: [
      h(
        'div.hero',
        h('h1', 'Check a receipt'),
        !shown?.report &&
          h(
            'p',
            'Every game ends in a signed receipt, and every tray keeps a ledger. Either is checked here in your browser; a file is not sent anywhere.',
          ),
      ),
      h('div.stack', findings(id), picker()),
    ],
  };
}

/** @param {string} id */
function findings(id) {
  if (shown?.report && shown.file) return reportOn(shown.report, shown.file, shown.id !== '');
  if (shown?.problem) return verdict('bad', 'Nothing to check', h('p', shown.problem));
  return (shown || id) && h('section.panel', waiting('Checking…'));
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
    const ledger = /\bledgers?\/([0-9a-f]{32}(?:\/\d+)?)/i.exec(typed.link)?.[1];
    shown = null;
    typed.link = '';
    go(ledger ? `ledger/${ledger}` : `receipt/${id}`);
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
