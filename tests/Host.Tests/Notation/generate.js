// Makes up expressions, each as a person might type it here and as the oracle writes it.
import { keyOf, wordsOf } from './words.js';

const word = wordsOf(keyOf('expressions'));
const between = (least, most) => least + (word() % (most - least + 1));
const oneOf = (...choices) => choices[between(0, choices.length - 1)];
const sometimes = () => between(1, 4) === 1;
const gap = () => oneOf('', '', '', ' ', '\u00A0');
const same = (text) => ({ ours: text, theirs: text });
const join = (...pieces) => ({
  ours: pieces.map((piece) => piece.ours).join(''),
  theirs: pieces.map((piece) => piece.theirs).join(''),
});

/** Met by at least one face, and by at most half of them. */
function condition(lowest, highest) {
  const reach = between(0, Math.floor((highest - lowest + 1) / 2) - 1);
  return oneOf(`=${between(lowest, highest)}`, `>=${highest - reach}`, `<=${lowest + reach}`);
}

function keepOrDrop(count) {
  const some = between(1, count - 1);
  const name = oneOf('kh', 'kl', 'dh', 'dl');
  const spellings = [same(`${name}${some}`), { ours: ` ${name.toUpperCase()}${some}`, theirs: `${name}${some}` }];
  if (count > 2) spellings.push(same('dh1dl1'));
  return oneOf(...spellings, { ours: `k${some}`, theirs: `kh${some}` }, { ours: `d${some}`, theirs: `dl${some}` });
}

function pool() {
  const count = oneOf(1, 1, 2, 3, 4, between(5, 30));
  const sides = oneOf(2, 3, 4, 6, 8, 10, 12, 20, 100, between(101, 1000), 'F', '%');
  const [lowest, highest] = { F: [-1, 1], '%': [1, 100] }[sides] ?? [1, sides];
  const when = () => condition(lowest, highest);
  const dice = `${count === 1 && sometimes() ? '' : count}${oneOf('d', 'd', 'D', 'w')}${sides}`;
  const pieces = [{ ours: dice, theirs: `${count}d${sides}` }];
  const counts = sometimes();
  if (sometimes()) {
    // The oracle would take a count's `>=` for the explosion's, and reads `!=` as "not equal".
    const [name, test] = [oneOf('!', '!!', '!p'), oneOf('', when())];
    pieces.push({ ours: name + test, theirs: name + (test || `>=${highest}`) });
  }
  if (sometimes()) {
    const [name, test] = [oneOf('ro', 'rr'), oneOf('', when())];
    pieces.push({
      ours: gap() + name + (test || `=${lowest}`),
      theirs: (name === 'rr' ? 'r' : name) + (test || `=${lowest}`),
    });
  }
  if (count > 1 && sometimes()) pieces.push(keepOrDrop(count));
  if (counts) {
    const test = when() + (sometimes() ? `f${when()}` : '');
    pieces.push({ ours: `${gap()}cs${test}`, theirs: test });
  }
  return join(...pieces);
}

function atom(depth) {
  if (depth === 0 || !sometimes()) return sometimes() ? join(pool(), { ours: '[a note]', theirs: '' }) : pool();
  if (sometimes()) return join(same(oneOf('max(', 'min(')), sum(depth - 1), same(','), sum(depth - 1), same(')'));
  return join(same('('), sum(depth - 1), same(')'));
}

function product(depth) {
  let left = atom(depth);
  if (sometimes()) {
    const times = { ours: gap() + oneOf('*', '×') + gap(), theirs: '*' };
    left = join(left, times, oneOf(same(`${between(0, 9)}`), same('1d4')));
  }
  if (!sometimes()) return left;
  const divisor = oneOf(`${between(1, 9)}`, '1d6', '(0-3)');
  return { ours: `${left.ours}${gap()}${oneOf('/', '÷')}${divisor}`, theirs: `floor(${left.theirs}/${divisor})` };
}

function sum(depth) {
  const pieces = [product(depth)];
  for (let more = oneOf(0, 0, 1, 1, 2); more > 0; more--) {
    const [ours, theirs] = oneOf(['+', '+'], ['-', '-'], ['−', '-']);
    pieces.push({ ours: gap() + ours + gap(), theirs }, oneOf(same(`${between(0, 99)}`), product(depth)));
  }
  return join(...pieces);
}

export function expression() {
  const { ours, theirs } = sum(1);
  if (ours.length > 120) return expression();
  const [times, repeat] = oneOf([1, ''], [1, ''], [1, ''], [2, '2#'], [2, '2x ']);
  return { ours: repeat + ours + oneOf('', '', ' to hit', ' # 3 arrows'), theirs: Array(times).fill(theirs) };
}

const SLIPS = [...' 0169dDfFkKhlxrop!<>=+-*/()[]{},;#:%.×≥６é\t', ' adv', ' dis', 'cs', 'max(', 'pick:', '999', '🎲'];

/** An expression with slips of the finger, which may or may not be a roll. */
export function mistyped() {
  const letters = [...oneOf(sum(1).ours, pool().ours, pool().ours, 'd20+5', '4d{1,1,-2}', 'pick:6:49', '6#d20')];
  for (let slips = between(1, 3); slips > 0; slips--) {
    letters.splice(between(0, letters.length), between(0, 1), ...(sometimes() ? [] : [oneOf(...SLIPS)]));
  }
  return letters.join('');
}
