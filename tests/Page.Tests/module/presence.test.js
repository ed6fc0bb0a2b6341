import assert from 'node:assert/strict';
import { test } from 'node:test';
import { player, playOut, storage } from './support.js';

const states = (table) => [...table.presence.players.values()].map(({ name, state }) => `${name} ${state}`).join();

test('a lobby shows who comes, is away and is removed, and an outsider learns no names at an unlisted one', async () => {
  const [ann, bob, eve] = await Promise.all(['ann', 'bob', 'eve'].map((name) => player({ name, presence: true })));
  const table = await ann.create('take5', { size: 4, listed: 'no', deadline: 60 });
  const game = table.view.name;
  await table.until(() => table.view.hasCommitted);
  const bobs = await bob.join(game);
  await table.until(() => table.presence.seated === 2);
  assert.deepEqual([states(table), table.presence.leader], ['ann here,bob here', 'ann']);

  const outside = await eve.presence(game);
  assert.deepEqual([outside.stage, outside.rules, outside.isListed, outside.players.size], ['RAND', 'take5', false, 0]);

  await bobs.until(() => bobs.view.hasCommitted);
  bob.close();
  await table.until(() => states(table) === 'ann here,bob away');
  const { owes, deadline } = table.presence.players.get('bob');
  assert.equal(owes, 'return');
  assert.ok(deadline > Date.now() && deadline <= Date.now() + 60_000);

  await table.ask('remove bob');
  await table.until(() => states(table) === 'ann here');
});

test('a rematch seats both players again, whoever asks first, and both receipts check', async () => {
  const players = await Promise.all(['cat', 'dan'].map((name) => player({ name, presence: true })));
  const first = await players[0].create('dice', { size: 2 });
  const game = first.view.name;
  const second = await players[1].join(game);
  await Promise.all([first.finished(), second.finished()]);

  const again = await players[1].rematch(game);
  await first.until(() => first.presence.rematchMaker === 'dan');
  const reports = await Promise.all([again.finished(), (await players[0].rematch(game)).finished()]);
  assert.ok(again.isMaker && reports.every((report) => report.isFair));
  assert.notEqual(reports[0].receipt.id, first.report.receipt.id);
});

test('a seat that release 1.0 stored without WebCrypto goes on', async () => {
  const store = storage();
  const before = await player({ storage: store });
  const table = await before.create('rolls', { size: 1, hash: 'tiger' });
  await table.until(() => table.needsTrust);
  await table.trust();
  await table.until(() => table.awaitsMove);
  before.close();
  store.setItem('fairdice', store.getItem('fairdice').replace(/"seenHash":"\w+"/, '"seenHash":""'));

  const resumed = (await player({ storage: store })).table(table.view.name);
  await playOut(resumed);
  assert.equal(resumed.view.verdict, 'fair');
});
