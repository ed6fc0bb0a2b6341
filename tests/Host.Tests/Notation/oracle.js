// Prints a line of JSON for each case: what the JavaScript client makes of it, and the oracle's totals if it has any.
import { readFileSync } from 'node:fs';
import { DiceRoll, NumberGenerator } from '@dice-roller/rpg-dice-roller';
import { DrawRandom } from '../../../clients/js/fairness.js';
import { diceOrRefusal, rollDice } from '../../../clients/js/notation/index.js';
import { expression, mistyped } from './generate.js';
import { keyOf, wordsOf } from './words.js';

const count = Number(process.argv[2]);
const known = JSON.parse(readFileSync(new URL('../../../spec/notation-answers.json', import.meta.url), 'utf8'));

async function report(typed, key, theirs) {
  const roll = diceOrRefusal(typed);
  const results = roll instanceof Error ? [] : await rollDice(roll, new DrawRandom(key));
  const next = wordsOf(key);
  NumberGenerator.generator.engine = { next: () => next() | 0 };
  const answer = {
    typed,
    key,
    canonical: roll.canonical,
    error: roll.code && `${roll.code} ${roll.message}`,
    results: results.map(({ value, detail }) => `${value} ${detail}`),
    totals: theirs?.map((text) => new DiceRoll(text).total),
  };
  console.log(JSON.stringify(answer));
}

for (const { typed, oracle } of known.cases) {
  await report(typed, known.key, oracle);
  for (let again = 0; oracle && again < 20; again++) await report(typed, keyOf(`${typed} ${again}`), oracle);
}
for (let index = 0; index < count; index++) {
  const { ours, theirs } = expression();
  await report(ours, keyOf(`expression ${index}`), theirs);
  await report(mistyped(), keyOf(`mistyped ${index}`));
}
