import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { signEd25519 } from '../../../clients/js/crypto.js';
import { DrawRandom, sha256, toHex } from '../../../clients/js/fairness.js';
import { checkLedger, parseDice } from '../../../clients/js/index.js';
import { rollDice } from '../../../clients/js/notation/index.js';
import { FORMAT, pledgeOf, readHeader, rollKeyOf, writeHeader } from '../../../clients/js/tray/header.js';

const known = JSON.parse(readFileSync(new URL('../../../spec/tray-known-answers.json', import.meta.url), 'utf8'));
const privateKey = createHash('sha256').update('tray known answers').digest();
const sign = async (header) => toHex((await signEd25519(privateKey, Buffer.from(header))).signature);

test('the known entries have their hashes, signatures, pledges, keys and totals', async () => {
  for (const { header, hash, signature, usertexts, key, total } of known.entries) {
    const { id, name, text, pledges } = readHeader(header);
    assert.deepEqual([await sha256(header), await sign(header)], [hash, signature]);
    if (!usertexts) continue;
    for (const [place, pledge] of pledges.entries())
      assert.equal(await pledgeOf(id, pledge.name, usertexts[place]), pledge.digest);
    assert.equal(await rollKeyOf(id, name, text, usertexts), key);
    assert.equal((await rollDice(parseDice(text), new DrawRandom(key)))[0].value, total);
  }
});

/** A ledger that a dishonest server has signed. Each step is a name, a TEXT, and what else is wrong with it. */
async function forge(...steps) {
  const terms = 'rules=tray need=here gather=2 deadline=30 hash=sha256';
  const seed = `${`house ^ t ^ 2026-01-01 00:00:00 ^ ${await sha256(terms)}`.padEnd(247, '0')} ^ `;
  const origin = await sha256(seed);
  const id = origin.slice(0, 32).toLowerCase();
  const lines = [];
  let head = { hash: origin, secret: await sha256('first') };
  for (const [index, [name, text, { by = [], header: changes, ...ending } = {}]] of steps.entries()) {
    const names = text.startsWith('roll') ? ['server', ...by] : [];
    const usertexts = names.map(() => head.secret);
    const pledges = await Promise.all(
      names.map(async (name) => ({ name, digest: await pledgeOf(id, name, head.secret) })),
    );
    const secret = names.length > 0 ? await sha256(head.secret) : head.secret;
    const call = { number: index + 1, time: '2026-01-01T00:00:00Z', name, text };
    const header = writeHeader({
      ...call,
      id,
      previous: head.hash,
      next: await pledgeOf(id, 'server', secret),
      pledges,
      ...changes,
    });
    const isComplete = names.length > 0 && !ending.void;
    const totals = isComplete
      ? await rollDice(parseDice(text), new DrawRandom(await rollKeyOf(id, name, text, usertexts)))
      : undefined;
    const signed = { format: FORMAT, key: known.publicKey, terms, seed, header, signature: await sign(header) };
    lines.push(JSON.stringify({ ...signed, usertexts: isComplete ? usertexts : undefined, totals, ...ending }));
    head = { hash: await sha256(header), secret };
  }
  return lines;
}

const JOIN = ['ann', 'join check'];
const ROLL = ['ann', 'roll 1d20', { by: ['ann'] }];
const VOID = ['ann', 'roll 1d20', { by: ['ann'], void: ['ann'] }];
const CLOSE = ['ann', 'close'];
const faultsOf = async (lines) => (await checkLedger(lines.join('\n'))).faults.join('; ');

const FORGERIES = {
  'complete without the secret of ann': [JOIN, ['ann', 'roll 1d20']],
  'a pledge of zed, who is no checking member': [JOIN, ['ann', 'roll 1d20', { by: ['ann', 'zed'] }]],
  'two pledges of one name': [JOIN, ['ann', 'roll 1d20', { by: ['ann', 'Ann'] }]],
  'changes the secret that the server had promised': [JOIN, ['ann', 'lock', { header: { next: 'A'.repeat(64) } }]],
  'does not follow from entry 1': [JOIN, ['ann', 'lock', { header: { previous: 'A'.repeat(64) } }]],
  'records a void that roll 2 did not have': [JOIN, ROLL, ['server', 'void 2 ann']],
  'void for want of ben': [JOIN, ['ben', 'join check'], ['ann', 'roll 1d20', { by: ['ann'], void: ['ben'] }]],
  'neither complete nor recorded as void': [JOIN, VOID, CLOSE],
  'after the tray has closed': [JOIN, CLOSE, ROLL],
  'not a hidden roll of ann': [JOIN, ROLL, ['ann', 'unhide 2']],
};

for (const [fault, steps] of Object.entries(FORGERIES)) {
  test(`a signed ledger is refused for: ${fault}`, async () => {
    assert.match(await faultsOf(await forge(...steps)), new RegExp(fault));
  });
}

test('a gap and a fork are named', async () => {
  const lines = await forge(JOIN, ROLL, ROLL, CLOSE);
  assert.equal(await faultsOf(lines.toSpliced(1, 1)), 'there is a gap: entry 2 is missing');
  assert.match(await faultsOf([lines[1], (await forge(JOIN, ['ann', 'lock']))[1]]), /two different entries 2/);
});

test('a ledger reads the same however it was saved, and what is unknown in it is reported as unchecked', async () => {
  const lines = await forge(JOIN, VOID, ['server', 'void 2 ann'], ['ann', 'juggle {"'], ROLL, CLOSE);
  const pretty = lines.map((line) => JSON.stringify(JSON.parse(line), null, 2));
  const files = [
    lines.join('\r\n'),
    `\`\`\`json\n${pretty.join('\n')}\n\`\`\``,
    Buffer.from(`\uFEFF${lines.join('\n')}`, 'utf16le'),
  ];
  for (const file of files) {
    const { faults, entries, isWhole } = await checkLedger(file);
    assert.deepEqual([faults, isWhole], [[], true]);
    assert.equal(entries.map(({ state }) => state).join(' '), 'plain void plain unchecked complete plain');
  }
  assert.equal((await checkLedger(lines[4])).isWhole, false);
  await assert.rejects(checkLedger(lines.join('\n').slice(0, -5)), /cut short in certificate 6/);
});
