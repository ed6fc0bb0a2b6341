import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BlindHolder } from '../../../clients/js/blind/holder.js';
import { signEd25519 } from '../../../clients/js/crypto.js';
import { toHex } from '../../../clients/js/fairness.js';
import { checkLedger } from '../../../clients/js/index.js';
import { player, storage } from './support.js';
import { ledgerOf, member, pair } from './tray-support.js';

const faces = (cards) => cards.map((card) => card.face);

/** The ledger with its last entry's TEXT changed, by a server that signs it all anew. */
async function forged(tray, change) {
  const certificates = tray.book.entries.map(({ certificate }) => ({ ...certificate }));
  certificates.at(-1).header = change(certificates.at(-1).header);
  for (const certificate of certificates) {
    const signed = await signEd25519(new Uint8Array(32), new TextEncoder().encode(certificate.header));
    Object.assign(certificate, { key: toHex(signed.publicKey), signature: toHex(signed.signature) });
  }
  return checkLedger(certificates.map((certificate) => JSON.stringify(certificate)).join('\n'));
}

test('a blind hand is its holder’s alone, outlasts a reload, and is proved by the audit', async () => {
  const store = storage();
  const { ann, ben } = await pair({}, { storage: store });
  await ben.tray.shuffle('main', 'ace*2 king queen jack blind');
  assert.deepEqual(faces((await ben.tray.deal('main', ann.tray.name, 2)).cards), [null, null]);
  await ann.tray.until(() => faces(ann.tray.hand('main')).filter(Boolean).length === 2);
  const hand = faces(ann.tray.hand('main'));

  ann.client.close();
  const turning = ben.tray.turn('main');
  const reloaded = (await player({ storage: store })).trays.get(ann.tray.game);
  const turned = faces((await turning).cards);
  assert.deepEqual(faces(reloaded.hand('main')), hand);
  assert.deepEqual(faces((await reloaded.show('main', hand[0])).cards), [hand[0]]);
  const audit = await ben.tray.audit('main');

  assert.deepEqual(faces(audit.cards), [...hand, ...turned]);
  const { faults, openDecks } = await checkLedger(ledgerOf(ben.tray));
  assert.deepEqual([faults, openDecks, ben.tray.doubts, reloaded.doubts], [[], [], [], []]);
});

test('a holder who leaves hands its secret over, and a newcomer takes the rest on trust', async () => {
  const { ann, ben } = await pair();
  await ann.tray.shuffle('main', '4 blind');
  const cat = await member(ann.tray.game);
  await ben.tray.leave();
  const { number, cards } = await ann.tray.turn('main', 4);
  await cat.tray.until(() => cat.tray.book.get(number));
  assert.deepEqual(faces(cards).sort(), ['1', '2', '3', '4']);
  assert.equal(cat.tray.book.get(number).state, 'unchecked');
});

test('a false key is doubted, and its holder is named', async (context) => {
  const { ann, ben } = await pair();
  await ann.tray.shuffle('main', '4 blind');
  const { sign } = BlindHolder.prototype;
  context.mock.method(BlindHolder.prototype, 'sign', function (text) {
    return sign.call(this, text.startsWith('keys') ? `keys 1:${'9'.repeat(64)}` : text);
  });
  await ann.tray.deal('main', ann.tray.name);
  await ann.tray.until(() => ann.tray.decks.length === 0);
  assert.match(ann.tray.book.entries.at(-1).text, new RegExp(` = cheat ${ben.tray.name}$`));
  assert.deepEqual((await checkLedger(ledgerOf(ann.tray))).openDecks, ['main']);
  assert.equal(
    (await forged(ann.tray, (header) => header.replace(/cheat .*/, `cheat ${ann.tray.name}`))).faults.length,
    1,
  );
});

test('a request or an answer that the server has changed is a fault', async () => {
  const { tray } = await member({});
  await tray.shuffle('main', '4 blind');
  await tray.deal('main', tray.name);
  assert.deepEqual((await forged(tray, (header) => header)).faults, []);
  for (const [from, to] of [
    [/deal main \S+/, 'turn main'],
    [/ \/ .* =/, ' ='],
    ['1:?', '1:4'],
    ['1:?', '1:? opening'],
  ])
    assert.equal((await forged(tray, (header) => header.replace(from, to))).faults.length, 1, to);
});
