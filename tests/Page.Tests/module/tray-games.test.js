import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { checkLedger } from '../../../clients/js/index.js';
import { readAct } from '../../../clients/js/tray/act.js';
import { sealOf } from '../../../clients/js/tray/board/rounds.js';
import { cardVeilOf, shuffled } from '../../../clients/js/tray/board/server-shuffle.js';
import { mixOf } from '../../../clients/js/tray/header.js';
import { player, storage } from './support.js';
import { ledgerOf, member, pair } from './tray-support.js';

const faces = (cards) => cards.map((card) => card.face);

async function all(entries) {
  const list = [];
  for await (const entry of entries) list.push(entry);
  return list;
}

test('the known deck and seal are reproduced', async () => {
  const { id, deck, seal } = JSON.parse(
    readFileSync(new URL('../../../spec/tray-known-answers.json', import.meta.url)),
  );
  const order = await shuffled(readAct(deck.text).pack.faces, deck.mix, deck.usertexts[0]);
  assert.equal(await mixOf({ id, ...deck }, deck.usertexts), deck.mix);
  assert.equal(order.join(' '), deck.order);
  assert.equal(await cardVeilOf(id, deck.topSalt, order[0]), deck.topVeil);
  assert.equal(await sealOf(id, seal.name, seal), seal.veil);
});

test('a hand is its holder’s alone, also after a restart, and a latecomer checks the audit', async () => {
  const store = storage();
  const { ann, ben } = await pair({}, { storage: store });
  await ben.tray.shuffle('main', ['standard', 'König*2']);
  const dealt = await ben.tray.deal('main', ann.tray.name, 3);
  await ann.tray.until(() => ann.tray.hand('main').length === 3);
  const hand = ann.tray.hand('main');
  assert.deepEqual(faces(dealt.cards), [null, null, null]);

  ann.client.close();
  await ben.tray.turn('main', 2);
  const cat = await member(ben.tray.game);
  const again = (await player({ storage: store })).trays.get(ben.tray.game);
  await again.discard('main', hand[0].face.toLowerCase());
  assert.deepEqual(faces((await again.show('main', hand[1])).cards), [hand[1].face]);
  await cat.tray.deal('main', cat.tray.name);
  assert.deepEqual([cat.tray.decks[0].left, again.hand('main')], [48, [hand[2]]]);
  assert.deepEqual(faces(cat.tray.decks[0].cards.slice(0, 3)), [null, hand[1].face, null]);

  assert.equal((await ben.tray.entries(1).next()).value.text, 'join check');
  await again.enter('close');
  const [audit] = (await all(cat.tray.entries())).slice(-2);
  assert.deepEqual(faces(audit.cards.slice(0, 3)), faces(hand));
  await all(ben.tray.entries());
  const report = await checkLedger(ledgerOf(ben.tray));
  assert.deepEqual([report.faults, report.isWhole, report.entries.at(-2).cards], [[], true, audit.cards]);
  assert.deepEqual([ben.tray.doubts, again.doubts], [[], []]);
});

test('a choice leaves its client only when all have sealed, also across a restart', async () => {
  const store = storage();
  const { ann, ben } = await pair({}, { storage: store });
  await ann.tray.enter(`seal bid ${ben.tray.name}=rock = s3cret`);
  ann.client.close();
  assert.doesNotMatch(ann.client.wire.sent.join(), /s3cret/);

  const bidding = ben.tray.seal('BID', [ann.tray.name], 'paper');
  await player({ storage: store });
  const choices = { [ann.tray.name]: 'rock = s3cret', [ben.tray.name]: 'paper' };
  assert.deepEqual(await bidding, { name: 'bid', choices, missing: [] });
});

test('a round that is dropped opens no choice', async () => {
  const { ann, ben } = await pair();
  const bidding = ann.tray.seal('bid', [ben.tray.name], 's3cret');
  await ben.tray.until(() => ben.tray.rounds.length > 0);
  await ben.tray.drop('bid');
  assert.deepEqual((await bidding).choices, {});
  assert.doesNotMatch(ann.client.wire.sent.join(), /s3cret/);
});

test('a seal that the server enters among other members is never opened', async () => {
  const { ann, ben } = await pair();
  const cat = await member(ann.tray.game);
  ann.client.wire.alters = (frame) => frame.replace(/once \w+ (sealed \S+ \S+) \S+/, `$1 ${cat.tray.name}`);
  ann.tray.seal('bid', [ben.tray.name], 's3cret').catch(() => {});
  await cat.tray.until(() => cat.tray.rounds.length > 0);
  await cat.tray.enter(`seal bid ${ann.tray.name} = paper`);
  await ann.tray.until(() => ann.tray.rounds[0]?.members[1].choice);
  await ann.tray.move('anything that is owed has gone out before this');
  assert.doesNotMatch(ann.client.wire.sent.join(), /s3cret/);
  assert.equal(ann.tray.doubts[0].kind, 'not-asked');
});

test('a command that no longer fits in its turn is refused, and those around it are made', async () => {
  const { ann } = await pair();
  const commands = [
    'deck main 3',
    'turn main 2',
    'turn main 2',
    'MOVE  on',
    'show main 1',
    'deal main',
    'deck a b:c d',
  ];
  const fates = await Promise.allSettled(commands.map((command) => ann.tray.enter(command)));
  assert.deepEqual(
    fates.map(({ value, reason }) => value?.act.kind ?? reason.code),
    ['deck', 'turn', 'illegal-move', 'move', 'illegal-move', 'syntax', 'syntax'],
  );
});
