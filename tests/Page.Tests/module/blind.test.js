import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { isSound, pointsFor } from '../../../clients/js/blind/curve.js';
import { BlindDeck } from '../../../clients/js/blind/deck.js';
import { BlindHolder } from '../../../clients/js/blind/holder.js';
import { readStep } from '../../../clients/js/blind/step.js';
import { fingerprintOf } from '../../../clients/js/blind/step-log.js';
import { player, playOut, storage } from './support.js';

const known = JSON.parse(readFileSync(new URL('../../../spec/blind-known-answers.json', import.meta.url), 'utf8'));
const SHORT = { deal: 'blind', win_score: 1, turn_count: 2, stack_size: 1, deck_size: 10 };

async function seat(clients, terms = SHORT) {
  const tables = [await clients[0].create('take5', { ...terms, size: clients.length })];
  for (const client of clients.slice(1)) tables.push(await client.join(tables[0].view.name));
  return tables;
}

const areFair = async (tables) => (await Promise.all(tables.map(playOut))).every((report) => report.isFair);

test('each holder makes the known steps, and they give the known faces', async () => {
  const names = known.holders.map(({ name }) => name);
  const deck = await BlindDeck.open(known.id, known.deck, known.size, names);
  const holders = {};
  for (const { name, secret, privateKey, signingKey, fingerprint } of known.holders) {
    holders[name] = new BlindHolder(deck, name, secret, privateKey, signingKey);
    assert.equal(await fingerprintOf(signingKey), fingerprint);
  }
  for (const { holder, context, step } of known.steps) {
    if (step.startsWith('keys')) known.deals.forEach(({ position, owner }) => deck.deal(position, owner));
    if (step.startsWith('open') && deck.stage === 'dealing') {
      assert.equal(await deck.faceAt(1, holders.ann.secret), known.faces[0]);
      assert.equal(await deck.faceAt(1, holders.ben.secret), null);
      await deck.close();
    }
    assert.equal(deck.log.context, context);
    assert.deepEqual(await holders[holder].owedSteps(), [step]);
    assert.ok(await deck.take(holder, readStep(step)));
  }
  assert.deepEqual([deck.stage, deck.cheat], ['closed', null]);
  assert.deepEqual(await Promise.all(known.faces.map((_, index) => deck.faceAt(index + 1))), known.faces);
});

test('the known points are cards or unsound', async () => {
  const texts = known.cards.map((_, index) => `fairdice card ${known.id} ${known.deck} ${index + 1}`);
  assert.deepEqual(await pointsFor(texts), known.cards);
  assert.deepEqual([...known.cards, ...known.unsound].filter(isSound), known.cards);
});

test('a blind game is fair, and no card is named to the server, even by mistake', async () => {
  const clients = [await player(), await player()];
  const tables = await seat(clients);
  await tables[0].until(() => tables[0].awaitsMove);
  const [face] = tables[0].view.game.hand;
  await assert.rejects(tables[0].move(`crad ${face}`), { code: 'syntax' });
  await assert.rejects(tables[0].move('card 61'), { code: 'illegal-move' });
  assert.ok(await areFair(tables));
  const verbs = new Set(clients[0].wire.sent.map((line) => line.split(' | P ')[1]?.split(' ')[0]));
  assert.deepEqual([...verbs].filter((verb) => verb && verb !== 'stack').sort(), ['blind', 'digest', 'join']);
});

for (const step of ['mix', 'seal', 'open']) {
  test(`a link that breaks at \`${step}\` loses nothing`, async () => {
    const clients = [await player(), await player()];
    let cuts = 0;
    clients[1].wire.loses = (frame) => frame.includes(`blind ${step}`) && cuts++ === 0;
    assert.ok(await areFair(await seat(clients)));
    assert.ok(cuts > 1);
  });
}

test('a reload in the middle of a shuffle loses nothing', async () => {
  const store = storage();
  const clients = [await player(), await player({ storage: store })];
  const reloading = new Promise((resolve) => {
    clients[1].wire.loses = (frame) => frame.includes('blind lock') && (resolve(), true);
  });
  const [first] = await seat(clients);
  await reloading;
  clients[1].close();
  const reloaded = await player({ storage: store });
  assert.ok(await areFair([first, reloaded.table(first.view.name)]));
});

test('a player who leaves hands its secret over, and a spectator checks the rest', async () => {
  const [leaver, ...others] = await seat([await player(), await player(), await player()]);
  const watched = await (await player()).watch(leaver.view.name);
  await leaver.until(() => leaver.awaitsMove);
  const { hand } = leaver.view.game;
  await leaver.leave();
  await others[0].until(() => others[0].view.game.faceUp.has(1));
  assert.deepEqual(others[0].view.game.faceUp.get(1), hand);
  assert.ok(await areFair(others));
  assert.ok((await watched.finished()).isFair);
});
