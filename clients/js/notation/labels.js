import { fold } from './typing.js';

const KEYWORDS =
  '[dkrefwx]|[kd][hl]|r[or]|cs|df|adv|advantage|dis|disadv|disadvantage|' +
  'keep|drop|highest|lowest|reroll|explode|exploding|plus|minus|times|twice|max|min';
const NOTATION = new RegExp(String.raw`\p{N}|^[-+*/<>=!#%^,;≥≤‼]|d%|d\{|^[(\[]?(?:${KEYWORDS})[)\].,!]*$`, 'u');

/**
 * The label in what follows the dice, or null if that may have been meant to change the roll.
 * @param {string} dice @param {string} unread
 */
export function readLabel(dice, unread) {
  const folded = fold(unread);
  // A phone ends a sentence when the space bar is tapped twice.
  if (folded === '' || folded === '.') return '';
  if (folded.trimStart().startsWith('#')) return unread.trimStart().slice(1).trimStart();

  // Some bots start a comment with a lone `!`.
  const mayBeComment = fold(dice).endsWith(' !');
  const isWords = folded.startsWith(' ') && !folded.split(' ').some((word) => NOTATION.test(word));
  return isWords && !mayBeComment ? unread.slice(1) : null;
}
