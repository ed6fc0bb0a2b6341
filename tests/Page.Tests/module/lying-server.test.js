import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Fraud, KeyChanged } from '../../../clients/js/index.js';
import { player, playOut, spoil, storage } from './support.js';

// tests/ClientLib.Tests/Lying tries every check with scripts. These lies need a real session, a store or a new connection.

const swap = (pattern, change) => (line) => line.replace(pattern, change);
const dropped = (start) => (line) => (line.includes(`| P ${start}`) ? '' : line);

test('a lie leaves its evidence on the error and in the store', async () => {
  const store = storage();
  const client = await player({ storage: store }, swap(/(?<=rolled 1 )\d/, '7'));
  const table = await client.create('rolls', { size: 1 });
  const fraud = await playOut(table).catch((problem) => problem);
  client.close();

  assert.ok(fraud instanceof Fraud);
  assert.match(
    fraud.evidence,
    /^; Fraud by the server: the values of roll 1 [^]*\n> G .* P share 1 [^]*\n< G .* P rolled 1 7/,
  );
  assert.equal((await player({ storage: store })).table(table.view.name).problem.evidence, fraud.evidence);
});

test('a server that comes back with another key is told nothing until that key is accepted', async () => {
  const client = await player();
  const table = await client.create('rolls', { size: 1 });
  const other = spoil(client.serverKey);
  client.wire.rewrite = swap(client.serverKey, other);
  client.wire.sent.length = 0;
  await client.open();

  await assert.rejects(table.finished(), (problem) => problem instanceof KeyChanged && problem.shown === other);
  assert.equal(client.status, 'key-changed');
  assert.deepEqual(
    client.wire.sent.filter((line) => line !== 'ping'),
    [],
  );
  await client.acceptKey(other);
  assert.deepEqual([client.status, client.serverKey, client.tables.size], ['open', other, 0]);
});

test('a key is known from the store, or from the options', async () => {
  const store = storage();
  const first = await player({ storage: store });
  await first.create('rolls', { size: 1 });
  first.close();
  await assert.rejects(player({ storage: store }, swap(first.serverKey, spoil(first.serverKey))), KeyChanged);
  await assert.rejects(player({ serverKey: spoil(first.serverKey) }), KeyChanged);
});

test('a player who gives up the seat in the lobby is not told that the game was fair', async () => {
  const [first, second] = await Promise.all([player(), player()]);
  const table = await first.create('topple', { width: 2, height: 2, size: 3, bots: 1 });
  await table.until(() => table.view.seat === 1);
  await table.move('spectate');
  const other = await second.join(table.view.name);
  await other.until(() => other.view.seat === 1);
  await table.ask('start');
  const reports = await Promise.all([table.finished(), playOut(other)]);
  assert.deepEqual(
    reports.map((report) => [report.isSound, report.isFair]),
    [
      [true, false],
      [true, true],
    ],
  );
});

test('a table that hashes with Tiger is played on trust, and not called fair', async () => {
  const table = await (await player()).create('take5', { win_score: 1, size: 2, bots: 1, hash: 'tiger' });
  await table.until(() => table.needsTrust);
  await table.trust();
  const { isSound, isFair } = await playOut(table);
  assert.deepEqual([isSound, isFair], [true, false]);
});

test('a server that has seen a secret cannot choose another purpose for it after a restart of the client', async () => {
  const store = storage();
  const client = await player({ storage: store });
  const [other, before] = [await player(), await client.create('rolls', { size: 2 })];
  other.wire.rewrite = dropped('draw');
  await other.join(before.view.name);
  await before.until(() => before.awaitsMove);
  await before.move('roll d20');
  await before.until(() => before.revealed === 1);
  client.close();

  for (const lie of [swap('draw 1 1 d20', 'draw 1 1 d20 again'), (line) => line]) {
    const restarted = await player({ storage: store }, lie);
    await assert.rejects(restarted.table(before.view.name).finished(), /its replay differs from what it sent before/);
    assert.deepEqual(
      restarted.wire.sent.filter((line) => line.includes('P share')),
      [],
    );
  }
});

test('a move that the player never made is caught', async () => {
  const client = await player();
  const table = await client.create('rolls', { size: 1 });
  await table.until(() => table.awaitsMove);
  await table.ask('roll d4');
  await assert.rejects(playOut(table), /though you asked for no such roll/);
});
