import assert from 'node:assert/strict';
import { generateKeyPairSync, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { checkReceipt } from '../../../clients/js/index.js';
import { player, playOut, spoil } from './support.js';

const client = await player();

async function receiptOf(rules, terms) {
  const table = await client.create(rules, { size: 1, ...terms });
  await playOut(table);
  return Buffer.from(table.receiptFile).toString();
}

const [dice, rolls] = [await receiptOf('dice', { modulo: 'FFFFFFFFFFFF' }), await receiptOf('rolls')];

/** What a dishonest server could do: change a receipt, and sign it properly. */
function forged(text, change) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const receipt = {
    ...JSON.parse(text),
    key: publicKey.export({ format: 'der', type: 'spki' }).subarray(-32).toString('hex'),
    signature: undefined,
  };
  change(receipt);
  const sorted = JSON.stringify(receipt, (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)))
      : value,
  );
  return JSON.stringify({ ...receipt, signature: sign(null, Buffer.from(sorted), privateKey).toString('hex') });
}

const failures = async (file, pinned) =>
  (await checkReceipt(file, pinned)).checks.filter((check) => check.status === 'failed').map((check) => check.name);

test('a receipt passes however it was saved', async () => {
  const tidied = JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(rolls)).reverse()), null, 2).replaceAll(
    '\n',
    '\r\n',
  );
  const files = [
    tidied,
    `\`\`\`json\n${tidied}\n\`\`\`\n`,
    Buffer.from(`\uFEFF${tidied}`),
    Buffer.from(`\uFEFF${tidied}`, 'utf16le'),
    Buffer.from(tidied, 'utf16le'),
    Buffer.from(`\uFEFF${tidied}`, 'utf16le').swap16(),
  ];
  for (const file of files) assert.equal((await checkReceipt(file, { serverKey: client.serverKey })).isFair, true);
});

test("another signer passes unless the server's key is pinned", async () => {
  assert.deepEqual(await failures(forged(dice, () => {})), []);
  assert.deepEqual(
    await failures(
      forged(dice, () => {}),
      { serverKey: client.serverKey },
    ),
    ['key'],
  );
});

const released = (game) => readFileSync(new URL(`../../fixtures/1.0.0/receipts/${game}.json`, import.meta.url), 'utf8');

for (const [game, told] of Object.entries({
  dice: /^The die showed \d+ of \d+\.$/,
  rolls: /^1\. \w+ rolled \S+.*: \d/,
  take5: /^Deal 1\n {2}\w+ was dealt [^]*\nThe winner: \w+\.$/,
  topple: /^The board began as:[^]* hit [A-Z]\d\nThe winner: \w+\.$/,
  story: /^\w+ chose option \d/,
})) {
  test(`the first release's receipt of ${game} tells its game`, async () => {
    const { isSound, isFair, account } = await checkReceipt(released(game));
    assert.deepEqual([isSound, isFair], [true, game !== 'story']);
    assert.match(account.join('\n'), told);
  });
}

const CHARGE = 'server (seat 0) revealed a usertext that does not match its digest';

const LIES = [
  ['another grammar', released('story'), 'terms', ({ attachments }) => (attachments.grammar += ' ')],
  ['another outcome', dice, 'outcome', (receipt) => (receipt.outcome = spoil(receipt.outcome))],
  ['another secret', dice, 'outcome', ({ seats }) => (seats[0].usertext = spoil(seats[0].usertext))],
  ['a secret left out', dice, 'outcome', ({ seats }) => (seats[1].usertext = null)],
  ['fraud without proof', dice, 'outcome', (receipt) => Object.assign(receipt, { verdict: 'fraud', reason: CHARGE })],
  ['a copied digest', dice, 'seats', ({ seats }) => (seats[0].digest = seats[1].digest.toLowerCase())],
  ['other terms', rolls, 'seed', (receipt) => (receipt.terms += ' x=1')],
  ['another ID', rolls, 'seed', (receipt) => (receipt.id = spoil(receipt.id))],
  ['another share', rolls, 'draws', ({ draws }) => (draws[1].shares[0].usertext = spoil(draws[1].shares[0].usertext))],
  ['a share left out', rolls, 'draws', ({ draws }) => draws[1].shares.pop()],
  ['a draw left out', rolls, 'draws', ({ draws }) => draws.shift()],
  ['another result', rolls, 'rules', (receipt) => (receipt.result = '3')],
  ['its last draw left out', rolls, 'rules', ({ draws }) => draws.pop()],
  ['another purpose', rolls, 'rules', ({ draws }) => (draws[0].purpose += '!')],
  ['a fair verdict with a reason', rolls, 'verdict', (receipt) => (receipt.reason = 'why')],
];

for (const [name, text, check, change] of LIES) {
  test(`a validly signed receipt with ${name} fails`, async () =>
    assert.deepEqual(await failures(forged(text, change)), [check]));
}

test('what is not a receipt is refused with its cause', async () => {
  const files = [
    ['', /empty/],
    [dice.slice(0, -9), /cut short/],
    ['null', /no `format`/],
    ['{"format":2}', /format 2/],
    [dice.replace('{', '{"outcome":"1",'), /two members of one name/],
    [dice.replace('"seat":1', '"seat":"1"'), /seats\[1\]\.seat/],
    [dice.replace('{', '{"x":0.5,'), /not an integer/],
    [dice.replace('{', `{"x":${'['.repeat(5000)}${']'.repeat(5000)},`), /nested too deeply/],
  ];
  for (const [file, message] of files) await assert.rejects(checkReceipt(file), { name: 'SyntaxError', message });
});

test('a damaged receipt is refused or fails a check, and breaks nothing', async () => {
  let state = 1;
  const below = (bound) => (state = (state * 48271) % 0x7fffffff) % bound;
  const scraps = ['', '0', '-1', '"', 'null', '[]', '{}', ',', '\\', '1e999', 'é'];
  for (let round = 0; round < 600; round++) {
    const text = round % 2 ? dice : rolls;
    const at = below(text.length);
    const damaged = text.slice(0, at) + scraps[below(scraps.length)] + text.slice(at + below(4));
    const report = await checkReceipt(damaged).catch((problem) =>
      assert.equal(problem.name, 'SyntaxError', problem.stack),
    );
    if (report?.isSound) assert.deepEqual(JSON.parse(damaged), JSON.parse(text));
  }
});
