import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkLedger, checkReceipt } from '../../../clients/js/index.js';
import { player, storage } from './support.js';
import { isMember, ledgerOf, member, pair, sentBy } from './tray-support.js';

const seen = async (tray, number, state) => {
  await tray.until(() => tray.book.get(number)?.state === state || tray.isDone);
  assert.ifError(tray.problem);
  return tray.book.get(number);
};

test('members roll together, and a latecomer and a spectator get the same ledger', async () => {
  const { ann, ben } = await pair();
  const roll = await ann.tray.roll('D20 adv + 4 für Zoë');
  assert.equal(roll.text, 'roll 2d20kh1+4 # für Zoë');
  assert.deepEqual(
    roll.pledges.map(({ name }) => name),
    ['server', ann.tray.name, ben.tray.name],
  );
  assert.deepEqual((await seen(ben.tray, roll.number, 'complete')).results, roll.results);

  const cat = await member(ann.tray.game);
  const watcher = await (await player()).trays.watch(ann.tray.game);
  await Promise.all([cat.tray.roll('3#d6!'), ben.tray.roll('shuffle:52'), ben.tray.enter('move e2e4')]);
  await ben.tray.leave();
  await watcher.until(() => !isMember(watcher, ben.tray.name));
  await Promise.all([cat.tray.loadEarlier(), watcher.loadEarlier()]);
  await ann.tray.enter('close');
  await Promise.all([ann.tray, cat.tray, watcher].map((tray) => tray.until(() => tray.isDone)));

  assert.deepEqual(
    [ann.tray, ben.tray, cat.tray, watcher].map((tray) => tray.problem ?? tray.farewell),
    ['closed', 'left', 'closed', 'closed'],
  );
  assert.equal(ledgerOf(cat.tray), ledgerOf(watcher));
  const report = await checkLedger(ledgerOf(cat.tray), { serverKey: cat.client.serverKey });
  assert.deepEqual([report.faults, report.isWhole], [[], true]);
  const { isSound, isFair } = await checkReceipt(await cat.client.receipt(cat.tray.id));
  assert.deepEqual([isSound, isFair], [true, false]);
});

test('bad dice and a refused command use no entry', async () => {
  const { ann, ben } = await pair();
  await assert.rejects(ann.tray.roll('3d6r1'), { code: 'syntax', message: /rr=1/ });
  await assert.rejects(ben.tray.enter('lock'), { code: 'not-allowed' });
  assert.equal((await ben.tray.roll('d6')).number, 3);
});

test('a hidden roll is seen by its roller alone, also after a restart, until it is unhidden', async () => {
  const store = storage();
  const { ann, ben } = await pair({}, { storage: store });
  const roll = await ann.tray.roll('d100 trap', { hidden: true });
  assert.equal((await seen(ben.tray, roll.number, 'hidden')).dice, null);

  ann.client.close();
  const again = (await player({ storage: store })).trays.get(ann.tray.game);
  await again.until(() => again.isCurrent);
  await again.loadEarlier();
  assert.deepEqual((await seen(again, roll.number, 'complete')).results, roll.results);
  await again.enter(`unhide ${roll.number}`);
  assert.deepEqual((await seen(ben.tray, roll.number, 'complete')).results, roll.results);
});

for (const lost of ['once', 'pledge', 'reveal']) {
  test(`a roll is made exactly once when the link breaks at its ${lost}`, async () => {
    const { ann, ben } = await pair();
    let hasBroken = false;
    ann.client.wire.loses = (frame) => !hasBroken && (hasBroken = frame.includes(`| P ${lost} `));
    const roll = await ann.tray.roll('d20');
    assert.deepEqual([roll.number, roll.state, hasBroken], [3, 'complete', true]);
    assert.equal((await ben.tray.roll('d6')).number, 4);
    assert.deepEqual(ann.tray.doubts, []);
  });
}

test('a program that restarts between its pledge and its reveal still reveals, and catches up over many pages', async () => {
  const store = storage();
  const { ann, ben } = await pair({}, { storage: store });
  ann.client.wire.loses = (frame) => frame.includes('| P reveal ') && !ann.client.close();
  const rolling = ben.tray.roll('d20');
  await ann.tray.until(() => ann.tray.isDone);
  for (let move = 0; move < 120; move++) await ben.tray.enter(`move ${move}`);

  const client = await player({ storage: store });
  assert.equal((await rolling).state, 'complete');
  assert.deepEqual(sentBy(client, 'reveal'), sentBy(ann.client, 'reveal'));
  assert.deepEqual(client.trays.get(ann.tray.game).head, ben.tray.head);
  assert.deepEqual(ben.tray.doubts[0], { number: 4, kind: 'mid-roll' });
});

test('the maker admits, removes, locks and hands over', async () => {
  const ann = await member({ admit: 'ask' });
  const knocker = await player();
  const ben = await knocker.trays.knock(ann.tray.game);
  const letIn = async () => {
    await ann.tray.until(() => ann.tray.company.knocking.length > 0);
    await ann.tray.admit(knocker.name, true);
    await ann.tray.until(() => isMember(ann.tray, knocker.name));
  };
  await letIn();
  await ann.tray.enter(`remove ${knocker.name}`);
  await ben.until(() => ben.isDone);
  assert.equal(ben.farewell, 'removed');

  await ann.tray.roll('d6');
  const back = await knocker.trays.knock(ann.tray.game);
  await letIn();
  await ann.tray.enter('lock');
  assert.equal((await member(ann.tray.game)).tray.farewell, 'refused');
  await ann.tray.enter(`handover ${knocker.name}`);
  await back.until(() => back.isMaker || back.isDone);
  assert.equal((await back.roll('d6')).state, 'complete');
});
