import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Disconnected, fetchGrammar, publishGrammar } from '../../../clients/js/index.js';
import { player, playOut, storage } from './support.js';

const TABLES = [
  ['dice', { modulo: 14, size: 2 }],
  ['take5', { win_score: 20, size: 3, bots: 1 }],
  ['topple', { width: 4, height: 3, board: 'random', size: 2 }],
  ['topple', { board: '213/121:990/199', size: 2 }],
  ['story', { grammar: 'split' }],
];

for (const [rules, terms] of TABLES) {
  test(`two players and a spectator follow ${rules} ${JSON.stringify(terms)} to one fair receipt`, async () => {
    const [first, second, spectator] = await Promise.all([player(), player(), player()]);
    const table = await first.create(rules, terms);
    const watched = await spectator.watch(table.view.name);
    const reports = await Promise.all([playOut(table), second.join(table.view.name).then(playOut), watched.finished()]);
    assert.deepEqual(
      reports.map((report) => [report.receipt.verdict, report.isFair, report.receipt.id]),
      // This client cannot replay a story's words.
      Array(3).fill(['fair', rules !== 'story', table.view.receiptId]),
    );
  });
}

test('a new client with the same storage takes the seat over, and the old one stands back', async () => {
  const store = storage();
  const old = await player({ storage: store });
  const before = await old.create('rolls', { size: 1 });
  await before.until(() => before.awaitsMove);
  await before.move('roll d20');
  await before.until(() => before.view.game.rolls.length === 1);

  const table = (await player({ storage: store })).table(before.view.name);
  const { receipt } = await playOut(table);
  assert.deepEqual(
    receipt.moves.map(({ move }) => move),
    ['roll d20', 'roll 3d6 for luck'],
  );
  assert.deepEqual(table.view.game.rolls[0], before.view.game.rolls[0]);
  await old.until(() => old.status === 'replaced');
});

for (const lost of ['join request', 'digest reveal', 'digest request', 'share 1', 'share 2', 'receipt request']) {
  test(`a connection that breaks at "${lost}" costs nothing`, async () => {
    const client = await player();
    let breaks = 0;
    client.wire.loses = (frame) => frame.includes(lost) && breaks++ === 0;
    const table = await client.create('rolls', { size: 1 });
    assert.equal((await playOut(table)).isFair, true);
    assert.deepEqual([breaks, table.view.game.rolls.length], [2, 2]);
  });
}

test('a story seat that is cut off between its key and its digest still signs its moves', async () => {
  const client = await player();
  let breaks = 0;
  client.wire.loses = (frame) => frame.includes('digest reveal') && breaks++ === 0;
  const { receipt } = await playOut(await client.create('story', { grammar: 'split', solo: 'yes' }));
  assert.match(receipt.moves[0].move, / sig=[0-9A-F]{128}$/i);
});

test('one client plays at several tables at once', async () => {
  const client = await player();
  const reports = await Promise.all(
    ['dice', 'rolls', 'dice'].map((rules) => client.create(rules, { size: 1 }).then(playOut)),
  );
  assert.deepEqual(
    reports.map((report) => report.isFair),
    [true, true, true],
  );
});

test('a move that was lost on the way is reported, and is no reason to doubt the receipt', async () => {
  const client = await player();
  const table = await client.create('rolls', { size: 1 });
  await table.until(() => table.awaitsMove);
  client.wire.loses = (frame) => frame.includes('P roll');
  await assert.rejects(table.move('roll 3d6 for luck'), Disconnected);
  client.wire.loses = () => false;
  assert.equal((await playOut(table)).receipt.moves.length, 2);
});

test('a move counts once however it was spaced, and a refused one not at all', async () => {
  const table = await (await player()).create('rolls', { size: 1 });
  await table.until(() => table.awaitsMove);
  await assert.rejects(table.move('roll 2x6'), { code: 'syntax' });
  await table.move('  ROLL   2D6 \t für  Zoë\nquit ');
  const { receipt } = await playOut(table);
  assert.equal(receipt.draws[0].purpose, '1 2d6 für  Zoë quit');
});

test('no secret is revealed unless its record was stored', async () => {
  const store = storage();
  const client = await player({
    storage: {
      ...store,
      setItem: (name, value) =>
        value.includes('"digests"') ? assert.fail('the store is full') : store.setItem(name, value),
    },
  });
  await assert.rejects((await client.create('dice', { size: 1 })).finished(), /the store is full/);
  assert.deepEqual(
    client.wire.sent.filter((line) => line.includes('usertext')),
    [],
  );
});

test('a grammar of several parts comes back as it was published', async () => {
  const client = await player();
  const text = `title {Long one}\n@start => {${'Zoë went on. '.repeat(700)}}\n`;
  const { hash } = await publishGrammar(client, text);
  assert.deepEqual(await fetchGrammar(client, hash), { hash, roles: 1, title: 'Long one', text });
});
