// What a roll is made of, and its canonical form.

/**
 * `listed` holds the faces, unless they are 1 to `sides`.
 * @typedef {{ name: string, sides: number, listed: number[] | null }} Die
 */
/** @typedef {{ sign: string, target: number }} Condition */
/**
 * `when` picks the dice that it acts on; `count` is for keeping and dropping.
 * @typedef {{ name: string, when: Condition | null, count: number }} Modifier
 */
/** @typedef {{ kind: 'pool', count: number, die: Die, modifiers: Modifier[] }} Pool */
/** The first `count` of a shuffle of 1 to `size`. @typedef {{ kind: 'pick', count: number, size: number }} Pick */
/**
 * A group is `max`, `min`, or with no name plain parentheses.
 * @typedef {Pool | Pick
 *   | { kind: 'constant', value: number }
 *   | { kind: 'negation', operands: Formula[] }
 *   | { kind: 'operation', sign: string, operands: Formula[] }
 *   | { kind: 'group', name: string, operands: Formula[] }
 *   | { kind: 'noted', note: string, operands: Formula[] }} Formula
 */
/** @typedef {{ times: number, formula: Formula }} Part */

/** Each stage's modifiers, in the order in which they act and are written. */
const STAGES = {
  explode: ['!', '!!', '!p'],
  reroll: ['ro', 'rr'],
  keep: ['kh', 'kl'],
  dropHighest: ['dh'],
  dropLowest: ['dl'],
  success: ['cs'],
  failure: ['f'],
};

/** @typedef {keyof typeof STAGES} Stage */

/** @type {Record<string, (left: number, right: number) => number>} */
export const ARITHMETIC = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => Math.floor(left / right),
};

/** @param {Modifier} modifier */
export const stageOf = (modifier) => Object.values(STAGES).findIndex((names) => names.includes(modifier.name));

/** @param {Pool} pool @param {Stage} stage */
export const modifierAt = (pool, stage) => pool.modifiers.find(({ name }) => STAGES[stage].includes(name));

/** @param {Die} die */
export const lowestOf = (die) => (die.listed ? Math.min(...die.listed) : 1);

/** @param {Die} die */
export const highestOf = (die) => (die.listed ? Math.max(...die.listed) : die.sides);

/** @param {Condition | null | undefined} condition @param {number} value */
export function holds(condition, value) {
  if (condition?.sign === '>=') return value >= condition.target;
  if (condition?.sign === '<=') return value <= condition.target;
  return value === condition?.target;
}

/** How many of a die's faces meet a condition. @param {Die} die @param {Condition} condition */
export function facesMeeting({ sides, listed }, condition) {
  if (listed) return listed.filter((face) => holds(condition, face)).length;
  const least = condition.sign === '<=' ? 1 : Math.max(condition.target, 1);
  const most = condition.sign === '>=' ? sides : Math.min(condition.target, sides);
  return Math.max(most - least + 1, 0);
}

/**
 * How many of the lowest and of the highest are dropped, when this many dice lie on the table.
 * @param {Pool} pool
 * @param {number} dice
 */
export function droppedOf(pool, dice) {
  const keep = modifierAt(pool, 'keep');
  if (keep?.name === 'kh') return { lowest: dice - keep.count, highest: 0 };
  if (keep) return { lowest: 0, highest: dice - keep.count };
  return { lowest: modifierAt(pool, 'dropLowest')?.count ?? 0, highest: modifierAt(pool, 'dropHighest')?.count ?? 0 };
}

/** @param {Formula} formula */
export const operandsOf = (formula) => ('operands' in formula ? formula.operands : []);

/** Every pool of a formula, from left to right. @param {Formula} formula @returns {Pool[]} */
export const poolsOf = (formula) => (formula.kind === 'pool' ? [formula] : operandsOf(formula).flatMap(poolsOf));

/** @param {Part} part */
export const writePart = ({ times, formula }) => (times === 1 ? write(formula) : `${times}#${write(formula)}`);

/** @param {Formula} formula @returns {string} */
export function write(formula) {
  const operands = operandsOf(formula).map(write);
  switch (formula.kind) {
    case 'constant':
      return String(formula.value);
    case 'negation':
      return `-${operands[0]}`;
    case 'operation':
      return operands.join(formula.sign);
    case 'group':
      return `${formula.name}(${operands.join(',')})`;
    case 'noted':
      return `${operands[0]}[${formula.note}]`;
    case 'pool':
      return `${formula.count}d${formula.die.name}${formula.modifiers.map((each) => writeModifier(each, formula.die)).join('')}`;
    case 'pick':
      return formula.count === formula.size ? `shuffle:${formula.size}` : `pick:${formula.count}:${formula.size}`;
  }
}

/** @param {Modifier} modifier @param {Die} die */
function writeModifier({ name, when, count }, die) {
  if (!when) return `${name}${count}`;
  const goesWithoutSaying = STAGES.explode.includes(name) && when.sign === '=' && when.target === highestOf(die);
  return goesWithoutSaying ? name : `${name}${when.sign}${when.target}`;
}
