import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import * as web from '../../../clients/js/crypto.js';
import { sign, verify } from '../../../clients/js/fallback/ed25519.js';
import { hkdfSha256, hmacSha256, sha256, sha512 } from '../../../clients/js/fallback/sha2.js';

const hex = (bytes) => Buffer.from(bytes).toString('hex');
const bytes = (digits) => Uint8Array.from(Buffer.from(digits, 'hex'));
const text = (words) => new TextEncoder().encode(words);
const noise = (length, seed) => Uint8Array.from(createHash('shake128', { outputLength: length }).update(seed).digest());

test('the hashes give the answers of FIPS 180-4, RFC 4231 and RFC 5869', () => {
  assert.equal(hex(sha256(text('abc'))), 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad');
  assert.equal(
    hex(sha512(text('abc'))),
    'ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a' +
      '2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f',
  );
  assert.equal(
    hex(hmacSha256(text('Jefe'), text('what do ya want for nothing?'))),
    '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843',
  );
  assert.equal(
    hex(hkdfSha256(bytes('0b'.repeat(22)), text(''), 42)),
    '8da4e775a563c18f715f802a063c5a31b8a11f5c5ee1879ec3454e5f3c738d2d9d201395faa4b61a96c8',
  );
});

test('the hashes agree with WebCrypto at every length around their blocks, and on a long message', async () => {
  for (const length of [...Array(300).keys(), 100_003]) {
    const message = noise(length, `message ${length}`);
    const key = noise((length % 150) + 1, `key ${length}`);
    assert.deepEqual(sha256(message), await web.hashSha256(message));
    assert.equal(hex(sha512(message)), hex(await crypto.subtle.digest('SHA-512', message)));
    assert.deepEqual(hmacSha256(key, message), await (await web.hmacWith(key))(message));
    const info = message.slice(0, 300);
    assert.deepEqual(hkdfSha256(key, info, key.length), await web.hkdf(key, info, key.length));
  }
});

test('signing gives the first answer of RFC 8032', () => {
  const signed = sign(bytes('9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60'), text(''));
  assert.equal(hex(signed.publicKey), 'd75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a');
  assert.equal(
    hex(signed.signature),
    'e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155' +
      '5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b',
  );
});

test('signatures agree with WebCrypto, and one changed bit anywhere spoils them', async () => {
  for (let round = 0; round < 32; round++) {
    const seed = noise(32, `seed ${round}`);
    const message = noise(32 + round * 7, `signed ${round}`);
    const signed = await web.signEd25519(seed, message);
    assert.deepEqual(sign(seed, message), signed);
    const parts = [signed.publicKey, signed.signature, message];
    assert.equal(verify(...parts), true);

    const spoiled = parts[round % 3];
    spoiled[(round * 11) % spoiled.length] ^= 1 << (round % 8);
    assert.deepEqual([verify(...parts), await web.verifyEd25519(...parts)], [false, false]);
  }
});

test('a key that anyone can sign for, a second form of a signature and a wrong length are refused', () => {
  const neutral = bytes('01'.padEnd(64, '0'));
  assert.equal(verify(neutral, bytes('01'.padEnd(128, '0')), text('anything')), false);

  const { publicKey, signature } = sign(noise(32, 'seed'), text('x'));
  const order = 2n ** 252n + 27742317777372353535851937790883648493n;
  const response = BigInt(`0x${hex(signature.slice(32).reverse())}`) + order;
  const other = Uint8Array.of(...signature.slice(0, 32), ...bytes(response.toString(16).padStart(64, '0')).reverse());
  assert.equal(verify(publicKey, other, text('x')), false);
  assert.equal(verify(publicKey, Uint8Array.of(...signature, 0), text('x')), false);
});
