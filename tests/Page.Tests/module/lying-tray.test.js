import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkLedger, Fraud } from '../../../clients/js/index.js';
import { player, spoil, storage } from './support.js';
import { editing, ledgerOf, lieTo, member, pair, sentBy } from './tray-support.js';

/** Spoils one word of the messages that start in a certain way. */
const spoilWord = (start, place) => (message) =>
  message.startsWith(start)
    ? message
        .split(' ')
        .map((word, index) => (index === place ? spoil(word) : word))
        .join(' ')
    : message;
const drop = (start) => (message) => (message.startsWith(start) ? [] : message);
const swap =
  (start, ...others) =>
  (message) =>
    message.startsWith(start) ? others : message;
const after =
  (start, ...others) =>
  (message) =>
    message.startsWith(start) ? [message, ...others] : message;
const both = (one, other) => (message) => [one(message)].flat().flatMap(other);

async function caught(tray) {
  await tray.until(() => tray.isDone);
  assert.ok(tray.problem instanceof Fraud, `${tray.problem ?? tray.farewell}`);
}

// Each is told to ann about ben's roll, which is entry 3.
const BEFORE_THE_REVEAL = {
  'another number': () => spoilWord('call 3', 1),
  'another time': () => spoilWord('call 3', 2),
  'other dice': () => (message) => message.replace('roll 1d20', 'roll 1d20-5'),
  "another digest of the server's": () => spoilWord('pledged 3 server', 3),
  'another digest of hers': (ann) => spoilWord(`pledged 3 ${ann}`, 3),
  'a pledge left out': (_, ben) => drop(`pledged 3 ${ben}`),
  'another NEXT': () => spoilWord('signed 3', 2),
  'another signature': () => spoilWord('signed 3', 3),
  'a signature with no call': () => swap('call 3', 'signed 3 00 00'),
  'a second call in its place': (_, ben) => after('call 3', `call 3 2026-01-01T00:00:00Z ${ben} roll 1d4`),
};

const AFTER_THE_REVEAL = {
  "another secret of the server's": () => spoilWord('revealed 3 server', 3),
  "the server's secret kept back": () => swap('revealed 3 server', 'revealed 3 server -'),
  "another secret of ben's": (_, ben) => spoilWord(`revealed 3 ${ben}`, 3),
  'a secret left out': (_, ben) => drop(`revealed 3 ${ben}`),
  'a total with no secrets': () => drop('revealed 3'),
  'another total': () => swap('total 3', 'total 3 21 [21]'),
  'other dice in the detail': () => (message) => message.replace(/^(total 3 .*)\]$/, '$1, (20)]'),
  'a second total': () => after('total 3', 'total 3 20 [20]'),
  'a void after the total': (_, ben) => after('total 3', `void 3 ${ben}`),
  'a total after a void': (_, ben) => (message) =>
    message.startsWith('revealed 3 server') ? [`void 3 ${ben}`, message] : message,
  'a void for want of a stranger': () => both(drop('revealed 3'), swap('total 3', 'void 3 nobody')),
  'an end with no `close`': () => after('total 3', 'finish fair'),
};

for (const [lies, reveals] of [
  [BEFORE_THE_REVEAL, false],
  [AFTER_THE_REVEAL, true],
]) {
  for (const [name, lie] of Object.entries(lies)) {
    test(`a member catches ${name}`, async () => {
      const { ann, ben } = await pair();
      lieTo(ann.client, lie(ann.tray.name, ben.tray.name));
      ben.tray.roll('d20').catch(() => {});
      await caught(ann.tray);
      if (!reveals) assert.deepEqual(sentBy(ann.client, 'reveal'), []);
    });
  }
}

const ON_COMING_BACK = {
  'a head that goes back': (message) => message.replace(/^head 4/, 'head 2'),
  'a head with another hash': spoilWord('head ', 2),
  'a head with another NEXT': spoilWord('head ', 3),
  'another seed': (message) => message.replace(/^(seed .*)(.) \^ $/, (_, start, digit) => `${start}${spoil(digit)} ^ `),
  'other terms': (message) => message.replace('need=here', 'need=all'),
  'another total in the gap': swap('past total 4', 'past total 4 21 [21]'),
  'a gap that is not filled': drop('past '),
};

for (const [name, lie] of Object.entries(ON_COMING_BACK)) {
  test(`a member who comes back catches ${name}, and remembers that`, async () => {
    const store = storage();
    const { ann, ben } = await pair({}, { storage: store });
    await ann.tray.roll('d20');
    ann.client.close();
    await ben.tray.roll('d20');

    const again = await player({ storage: store }, editing(lie));
    await caught(again.trays.get(ann.tray.game));
    await assert.rejects((await player({ storage: store })).trays.join(ann.tray.game), Fraud);
  });
}

test('a faked crash buys no second roll, even from a member whom it has sent away', async () => {
  const { ann } = await pair();
  const before = ann.tray.head;
  lieTo(ann.client, (message) => (sentBy(ann.client, 'reveal').length > 0 ? [] : message));
  const rolling = ann.tray.roll('d20');
  await ann.tray.until(() => sentBy(ann.client, 'reveal').length > 0);
  await Promise.all([assert.rejects(rolling), ann.client.open()]);
  assert.equal(ann.tray.farewell, 'gone');
  lieTo(ann.client, swap('head ', `head 2 ${before.hash} ${before.next}`));
  await assert.rejects(ann.client.trays.join(ann.tray.game), Fraud);
  assert.equal(sentBy(ann.client, 'reveal').length, 1);
});

test('a member does not pledge for a roll in its name that it did not ask for', async () => {
  const { ann } = await pair();
  await ann.client.ask(`G ${ann.tray.game} | P roll 1d20-5`);
  await ann.tray.until(() => ann.tray.gathering);
  assert.deepEqual(sentBy(ann.client, 'pledge'), []);
  assert.deepEqual(ann.tray.doubts, [{ number: 3, kind: 'not-asked' }]);
});

test('a maker catches other terms than it asked for', async () => {
  const client = await player();
  client.wire.alters = (frame) => frame.replace('need=all', 'need=here');
  await assert.rejects(client.trays.open({ need: 'all' }), Fraud);
});

test('no change to a ledger passes', async () => {
  const { tray, client } = await member({});
  await tray.roll('2d6!+1');
  await tray.enter(`unhide ${(await tray.roll('d8', { hidden: true })).number}`);
  const ledger = ledgerOf(tray);
  const isRefused = (file) =>
    checkLedger(file, { serverKey: client.serverKey }).then(
      ({ faults }) => faults.length > 0,
      (problem) => problem instanceof SyntaxError,
    );

  assert.equal(await isRefused(ledger), false);
  for (const { index } of ledger.matchAll(/(?<![0-9A-F])[0-9]|(?<=[" n])[0-9A-F](?=[0-9A-F]{31})/g)) {
    const changed = ledger.slice(0, index) + spoil(ledger[index]) + ledger.slice(index + 1);
    assert.ok(await isRefused(changed), ledger.slice(Math.max(0, index - 30), index + 10));
  }
});
