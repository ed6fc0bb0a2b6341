// The checker's screen for a tray's certificate or ledger, from a link or a file.
import { checkLedger } from '../../../clients/js/index.js';
import { same, utf8 } from '../../../clients/js/wire.js';
import { client, explain, go, redraw, sentence } from '../app.js';
import { copyField, counted, download, listed, verdict, waiting } from '../controls.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { entryRow } from './entry.js';
import { luckPanel } from './luck.js';
import { linkOf } from './words.js';

/** @import { LedgerReport } from '../../../clients/js/tray/ledger.js' */
/** @typedef {Uint8Array<ArrayBuffer>} Bytes */
/** @typedef {{ path: string, rows: number, file?: Bytes, report?: LedgerReport, problem?: string }} Shown */

const MAX_BYTES = 64 * 1024 * 1024;
const TOO_LARGE = 'That ledger is over 64 MB. The command fairdice verify can check it';
const PAGE = 200;
const SHOWN_FAULTS = 10;

/** A file's path is empty. @type {Shown | null} */
let shown = null;

// A tray in play grows, so its ledger is fetched afresh on each visit.
addEventListener('hashchange', () => shown?.path !== '' && (shown = null), { capture: true });

/** @param {Bytes} file */
export function showLedgerFile(file) {
  void show('', async () => file);
  go('ledger');
}

/** @param {string} path `ID`, `ID/K`, or empty for a file. @returns {import('../main.js').Screen} */
export function ledgerScreen(path) {
  if (path !== '' && shown?.path !== path && client.status === 'open') void show(path, () => fetchLedger(path));
  const another = h('p', h('a', { href: '#/receipt' }, 'Check another receipt, roll or ledger'));
  const title = shown?.report?.entries.length === 1 || path.includes('/') ? 'Check a roll' : 'Check a ledger';
  return { title, body: [h('div.hero', h('h1', title)), h('div.stack', body(path), another)] };
}

/** @param {string} path */
function body(path) {
  if (shown?.path !== path) return path !== '' && h('section.panel', waiting('Checking…'));
  if (shown.problem) return verdict('bad', 'Nothing to check', h('p', shown.problem));
  return shown.report ? reportOn(shown, shown.report) : h('section.panel', waiting('Checking…'));
}

/** @param {string} path @param {() => Promise<Bytes>} load */
async function show(path, load) {
  /** @type {Shown} */
  const own = { path, rows: PAGE };
  shown = own;
  try {
    const heads = client.trays.all.map(({ id, head }) => ({ id, head }));
    own.file = await load();
    if (own.file.length > MAX_BYTES) throw new Error(TOO_LARGE);
    const report = await checkLedger(own.file, path ? { serverKey: client.serverKey } : {});
    report.faults.push(...faultsOfLink(path, report), ...faultsAgainst(heads, report, path));
    own.report = report;
  } catch (problem) {
    own.problem =
      problem instanceof SyntaxError ? `That is not a certificate or a ledger: ${problem.message}.` : explain(problem);
  }
  redraw();
}

/** @param {string} path */
async function fetchLedger(path) {
  if (!/^[0-9a-f]{32}(?:\/\d+)?$/i.test(path)) throw new Error('This link was cut short');
  const { password } = client.options;
  const headers = new Headers(
    password ? { Authorization: `Basic ${btoa(String.fromCharCode(...utf8(`:${password}`)))}` } : {},
  );
  const response = await fetch(`ledgers/${path}${path.includes('/') ? '.json' : ''}`, { headers });
  if (response.status === 404) throw new Error('This server has no such roll or ledger');
  if (!response.ok) throw new Error(`The server could not give it just now (HTTP ${response.status})`);
  return readUpToLimit(response);
}

/** @param {Response} response */
async function readUpToLimit(response) {
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, controller) {
      size += chunk.length;
      controller.enqueue(chunk);
      if (size > MAX_BYTES) controller.terminate();
    },
  });
  return new Uint8Array(await new Response(response.body?.pipeThrough(limit)).arrayBuffer());
}

/** @param {string} path @param {LedgerReport} report */
function faultsOfLink(path, { tray, entries, faults }) {
  const [id, number] = path.split('/');
  if (path === '' || faults.length > 0) return [];
  const isAsLinked =
    same(tray?.id, id) && entries[0].number === Number(number ?? 1) && (!number || entries.length === 1);
  return isAsLinked ? [] : ['the server sent something other than what the link names'];
}

/**
 * A member holds the ledger against the last entry that this browser had checked for itself.
 * @param {{ id: string | null, head: { number: number, hash: string } | null }[]} heads
 * @param {LedgerReport} report
 * @param {string} path
 */
function faultsAgainst(heads, { tray, entries }, path) {
  const head = heads.find(({ id }) => id === tray?.id)?.head;
  const entry = entries.find(({ number }) => number === head?.number);
  if (entry)
    return entry.hash === head?.hash
      ? []
      : [`its entry ${entry.number} is not the one that this browser checked, so the server forked the ledger`];
  const isWholeFromServer = path !== '' && !path.includes('/');
  return head && isWholeFromServer ? [`it lacks entry ${head.number}, which this browser has checked`] : [];
}

/** @param {LedgerReport} report */
function headline({ tray, entries, faults, openDecks, isWhole, isInsecure }) {
  const what = entries.length + faults.length > 1 ? 'ledger' : 'certificate';
  if (faults.length > 0) {
    return verdict(
      'bad',
      `Do not trust this ${what}`,
      faults.slice(0, SHOWN_FAULTS).map((fault) => h('p', sentence(fault))),
    );
  }
  if (isInsecure)
    return verdict('warn', `This ${what} is from a test server`, h('p', 'Anyone can work out that server’s secrets.'));
  if (!same(tray?.key, client.serverKey)) {
    return verdict(
      'warn',
      'Consistent, but not known to be from this server',
      h('p', 'Anyone can sign made-up rolls. Hold the key below against that of the server where they were made.'),
    );
  }
  const count = (/** @type {string} */ state) => entries.filter((entry) => entry.state === state).length;
  const alone = entries.filter((entry) => entry.state === 'complete' && entry.pledges.length === 1).length;
  const reservations = [
    alone > 0 &&
      `${counted(alone, 'roll')} had only the server’s secret, so nothing here shows that the server did not choose.`,
    count('void') > 0 &&
      `${counted(count('void'), 'roll')} became void, which a server can also do to a result that it dislikes.`,
    count('open') > 0 && `${counted(count('open'), 'roll')} had not ended yet.`,
    count('unchecked') > 0 && `This page cannot check ${count('unchecked')} of the entries from what is here.`,
    openDecks.length > 0 && `No audit here proves the cards of ${listed(openDecks)}.`,
  ].filter(Boolean);
  const facts = [
    'This server signed it, and every result follows from the secrets that were locked in beforehand.',
    count('hidden') > 0 && ` The result of ${counted(count('hidden'), 'roll')} is hidden.`,
    entries.length > 1 &&
      (isWhole ? ' It is whole, from the first entry to the close.' : ' It has no gap, but there may be more to it.'),
  ];
  const title = reservations.length > 0 ? `This ${what} checks out, with reservations` : `This ${what} checks out`;
  return verdict(
    reservations.length > 0 ? 'warn' : 'good',
    title,
    h('p', facts),
    reservations.map((text) => h('p', text)),
  );
}

/** @param {Shown} own @param {LedgerReport} report */
function reportOn(own, report) {
  const { tray, entries, faults } = report;
  const isSingle = entries.length === 1;
  const name = `${tray?.id ?? 'ledger'}${isSingle ? `-${entries[0].number}.json` : '.jsonl'}`;
  const showMore = () => {
    own.rows += PAGE;
    redraw();
  };
  const rows = entries.slice(0, own.rows).map((entry) => entryRow(entry, { reader: null, isUnhidden: true }));
  const about = h(
    'section.panel',
    h('h2', 'The tray'),
    h(
      'dl.facts',
      [h('dt', 'Name'), h('dd', tray?.game)],
      [h('dt', 'Terms'), h('dd', h('code', tray?.terms))],
      [h('dt', 'Signed by'), h('dd', h('code', tray?.key))],
    ),
    h('p.muted', 'Whoever was not in a roll must trust one of those who were. To check without this page:'),
    h('pre', `fairdice verify ${name}`),
    h(
      'div.actions',
      h('button', { onclick: () => own.file && download(name, own.file) }, icon('save'), 'Save it'),
      isSingle && own.path !== '' && h('a.button', { href: `#/ledger/${tray?.id}` }, 'The whole ledger'),
    ),
    isSingle && own.path !== '' && copyField('Link to this roll', linkOf(entries[0])),
  );
  // What a faulty file claims is not drawn, so that no picture of it can pass for a checked roll.
  if (faults.length > 0) return [headline(report), about];
  const luck =
    !isSingle &&
    h(
      'section.panel',
      h('h2', 'Luck'),
      luckPanel(
        entries.filter(({ results }) => results.length > 0),
        null,
      ),
    );
  const list = h(
    'section.panel',
    h('ol.entries', rows),
    entries.length > own.rows && h('button', { onclick: showMore }, 'Show more'),
  );
  return [headline(report), h('div.table-layout', list, h('div.stack', about, luck))];
}
