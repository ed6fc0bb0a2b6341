// Says how to write what could not be read. It never decides whether a text is refused.
import { Refused } from '../errors.js';
import { LIMITS } from './limits.js';
import { excerpt, fold } from './typing.js';

export const EXAMPLES = 'dice are written like `d20+5`, `2d20kh1`, `4d6dl1` or `3d6! # a label`';

const NOTES_AND_LABEL = /\[[^[\]]*\]| # .*/g;

/** The first that is found in the text is given. @type {[RegExp, string][]} */
const HINTS = [
  [/^\+/, 'leave out the leading `+`; for advantage write `d20 adv`'],
  [/[0-9][.][0-9]/, 'numbers are whole; for one and a half times, write `*3/2`'],
  [/!>(?!=)|!<(?!=)|![0-9]/, 'say which faces explode with `!=6`, `!>=5` or `!<=2`'],
  [/ ! ?[a-z]/, 'write `d20!` to explode, or `d20 # a comment`'],
  [/[<>](?!=)/, 'bots disagree on whether `>` and `<` include the number: write `>=` or `<=`'],
  [/[0-9%f!] ?r(?![a-z])|reroll/, 'write `ro=1` to reroll ones once, or `rr=1` to reroll until they are gone'],
  [/[0-9)] ?x(?![a-z])|^x|times|twice/, 'write `1d10*10` to multiply, `6#1d10` to repeat, or `1d10!` to explode'],
  [/[0-9] ?e ?[0-9]|explod/, 'write `d6!` to explode on the highest face, or `d6!>=5`'],
  [
    /[0-9] ?- ?[lh](?![a-z])| k ?[0-9]|keep|drop|highest|lowest/,
    'write `4d6kh3` to keep the highest three, or `4d6dl1` to drop the lowest',
  ],
  [
    /(?<![a-z])(?:adv|dis|disadv)(?:antage)?(?![a-z])/,
    'write `d20 adv` or `d20 dis`; for other dice, `2d8kh1` or `2d8kl1`',
  ],
  [/^[0-9]+ [0-9]*d/, 'write `6#4d6` to roll 4d6 six times'],
  [
    /d[0-9]+.* [0-9]*d[0-9]/,
    'write `1d6+1d8` to add dice, or `1d6; 1d8` for separate rolls; a note goes in brackets, as in `1d6[fire]`',
  ],
  [
    /[<>]=|[≥≤]|[0-9] ?[tf] ?[0-9]/,
    'write `5d10cs>=8` to count dice of 8 or more, and add `f<=1` for failures; a target for the total goes in the label, as in `d20+5 # DC 15`',
  ],
  [/shuffle|pick/, 'write `shuffle:52` or `pick:6:49`, with no arithmetic'],
  [/max|min/, 'write `max(1d6, 1d8)` or `min(1d20, 10)`, with two or more in the parentheses'],
  [/\{/, "a die's own faces are whole numbers, as in `d{1,1,2,3}`"],
  [/d[0-9]+.* [0-9]/, 'write `1d20+5` to add a number; a label with a number goes after `#`, as in `1d20 # DC 15`'],
  [/d[0-9%f].* | [0-9]*d[0-9]/, 'the dice come first, and a label goes after `#`, as in `d20+5 # to hit`'],
];

/** @param {string} text Tidy. @param {string} unread */
export function adviceFor(text, unread) {
  const dice = fold(text).replace(NOTES_AND_LABEL, '');
  if (dice.match(/\d+/g)?.some((digits) => Number(digits) > LIMITS.number)) {
    return new Refused('limit', `a number is at most ${LIMITS.number}, and a roll has at most ${LIMITS.dice} dice`);
  }
  if (depthOf(dice) > LIMITS.depth) return new Refused('limit', `parentheses go at most ${LIMITS.depth} deep`);
  return new Refused('syntax', `cannot read \`${excerpt(unread.trim())}\`: ${hintFor(dice)}`);
}

/** @param {string} dice */
function hintFor(dice) {
  if (dice.split('(').length !== dice.split(')').length) return 'each `(` needs its `)`';
  return HINTS.find(([sign]) => sign.test(dice))?.[1] ?? EXAMPLES;
}

/** @param {string} dice */
function depthOf(dice) {
  let open = 0;
  let deepest = 0;
  for (const bracket of dice.match(/[()]/g) ?? []) {
    open += bracket === '(' ? 1 : -1;
    deepest = Math.max(deepest, open);
  }
  return deepest;
}
