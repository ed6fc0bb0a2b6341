import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import {
  digestOf,
  drawKey,
  DrawRandom,
  idOf,
  outcomeOf,
  parseSpec,
  readTerms,
  rollValues,
} from '../../../clients/js/index.js';

const { dice, draws } = JSON.parse(readFileSync(new URL('../../../spec/known-answers.json', import.meta.url), 'utf8'));

for (const [index, { terms, seed, id, usertexts, digests, outcome }] of dice.entries()) {
  test(`dice table ${index + 1} has its known ID, digests and outcome`, async () => {
    const { hash, modulo } = readTerms(terms);
    assert.equal(await idOf(seed), id);
    assert.equal(outcomeOf(usertexts, modulo), outcome);
    if (hash === 'sha256')
      assert.deepEqual(await Promise.all(usertexts.map((usertext) => digestOf(seed, usertext))), digests);
  });
}

for (const { seed, number, purpose, usertexts, key, below, values } of draws) {
  test(`the draw "${purpose}" has its known key and values`, async () => {
    assert.equal(await drawKey(seed, number, purpose, usertexts), key);
    const random = new DrawRandom(key);
    const drawn = below ? [] : await rollValues(parseSpec(purpose.split(' ')[1]), random);
    while (below && drawn.length < values.length) drawn.push(await random.below(below));
    assert.deepEqual(drawn, values);
  });
}
