import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Fraud } from '../../../clients/js/index.js';
import { player, playOut, spoil, storage } from './support.js';

const TERMS = {
  dice: { modulo: 'FFFFFFFFFFFF', size: 1 },
  rolls: { size: 1 },
  take5: { win_score: 1, stack_size: 2, bots: 1, size: 2 },
  topple: { width: 3, height: 3, board: 'random', bots: 1, size: 2 },
};

const swap = (pattern, change) => (line) => line.replace(pattern, change);
const spoiled = (pattern) => swap(pattern, spoil);
const dropped = (start) => (line) => (line.includes(`| P ${start}`) ? '' : line);

/** The game, the lie, what the client must say, and whether it must say so before it reveals anything. */
const LIES = [
  ['dice', swap(/(?<=P modulo ).*/, '1'), /modulo is not the one in the terms/, true],
  ['dice', swap(/FFFFFFFFFFFF(?= hash|$)/, '1'), /seed does not fix these terms/, true],
  ['dice', swap(/^(G \S+ \| P )modulo/, '$1id 1\r\n$1modulo'), /gave them out before the seed/, true],
  ['dice', spoiled(/(?<=digest respond 1 ).*/), /your digest is not in your seat/, true],
  ['dice', swap(/(?<=digest respond 0 ).*/, '-'), /left out a digest/, true],
  ['dice', spoiled(/(?<=P outcome ).*/), /outcome is not the one that the secrets give/],
  ['dice', spoiled(/(?<=usertext respond 0 ).*/), /seat 0's secret does not match/],
  ['dice', dropped('usertext respond 1'), /without all of the secrets/],
  ['dice', swap(/finish fair/, 'finish fail bad luck'), /another verdict/],
  ['rolls', swap(/(?<=rolled 1 )\d/, (face) => (face % 6) + 1), /values of roll 1 are not those/],
  ['rolls', spoiled(/(?<=share 2 0 )\S+/), /seat 0's secret in draw 2/],
  ['rolls', swap(/(?<=share 1 0 )\S+/, '-'), /withheld seat 0's secret/],
  ['rolls', spoiled(/(?<=share 1 1 \S+ )\S+/), /changed your next digest/],
  ['rolls', dropped('share 1 1'), /values of roll 1 are not those/],
  ['rolls', swap(/P result 2/, 'P result 3'), /another result/],
  [
    'rolls',
    swap(/(?<=receipt part ).*/, (part) => btoa(atob(part).replace('"closed":"2', '"closed":"1'))),
    /signature does not match/,
  ],
  ['take5', swap(/^(G \S+ \| P )unseal/, '$1played 2:105\r\n$1unseal'), /cards of round 1 are not those/],
  ['take5', swap(/(?<=P played .*1:)\d+/, '105'), /played another card for you/],
  ['take5', swap(/(?<=P taken \d \w )\d+/, '99'), /bulls that the rules do not/],
  ['take5', swap(/(?<=P placed \d )\w/, (letter) => (letter === 'A' ? 'B' : 'A')), /in the wrong row/],
  ['take5', swap(/(?<=P result .*)\d+$/, '999'), /not the sum of the bulls/],
  ['take5', spoiled(/(?<=unseal 1 ).*/), /its secret for draw 1 does not match/],
  ['take5', dropped('unseal'), /without showing every secret/],
  ['topple', swap(/(?<=P layout )\d/, (value) => 3 - value), /board is not the one/],
  ['topple', swap(/(?<=P result )\d/, (team) => 1 - team), /winner who does not own the board/],
];

for (const [rules, lie, complaint, isBeforeReveal] of LIES) {
  test(`${rules}: ${complaint.source}`, async () => {
    const client = await player({}, lie);
    await assert.rejects(
      client.create(rules, TERMS[rules]).then(playOut),
      (problem) => problem instanceof Fraud && complaint.test(problem.message),
    );
    if (isBeforeReveal)
      assert.deepEqual(
        client.wire.sent.filter((line) => /P (usertext|share)/.test(line)),
        [],
      );
  });
}

test("a copy of the player's digest is caught before the player reveals", async () => {
  const client = await player(
    {},
    swap(/(?<=digest respond 0 ).*/, () => client.wire.sent.find((line) => line.includes('digest reveal')).slice(-64)),
  );
  await assert.rejects(client.create('dice', TERMS.dice).then(playOut), /two seats hold the same digest/);
  assert.deepEqual(
    client.wire.sent.filter((line) => line.includes('usertext')),
    [],
  );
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
  const table = await client.create('rolls', TERMS.rolls);
  await table.until(() => table.awaitsMove);
  await table.ask('roll d4');
  await assert.rejects(playOut(table), /does not hold exactly the moves that you made/);
});
