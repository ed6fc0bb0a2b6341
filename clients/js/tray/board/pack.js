// The cards of a deck before it is shuffled.
import { MOST_CARDS as MOST_IN_BLIND_DECK } from '../../blind/deck.js';
import { Refused } from '../../errors.js';
import { utf8, wholeNumber } from '../../wire.js';
import { MOST_CARDS, PACK_BYTES } from './limits.js';

/** @typedef {{ canonical: string, faces: string[], isBlind?: boolean }} Pack */

const FACE_BYTES = 32;
const STANDARD = [...'SHDC'].flatMap((suit) => 'A 2 3 4 5 6 7 8 9 10 J Q K'.split(' ').map((rank) => rank + suit));

const tooMany = () => new Refused('limit', `a deck holds at most ${MOST_CARDS} cards`);

/** @param {string} text */
export const wordsOf = (text) => text.split(/[ ,]/).filter(Boolean);

/** @param {string} word */
export const isFace = (word) =>
  /^[\w.+\-\u00C0-\u167F\u1E00-\u1FFF\u2600-\u27BF\u3040-\uD7A3]+$/.test(word) && utf8(word).length <= FACE_BYTES;

/** @param {string} typed @returns {Pack | Refused} */
export function packOrRefusal(typed) {
  const words = wordsOf(typed);
  if (words.length < 2 || !/^blind$/i.test(words[words.length - 1])) return packOf(words);
  const pack = packOf(words.slice(0, -1));
  if (pack instanceof Refused) return pack;
  if (pack.faces.length > MOST_IN_BLIND_DECK)
    return new Refused('limit', `a blind deck holds at most ${MOST_IN_BLIND_DECK} cards`);
  return { ...pack, canonical: `${pack.canonical} blind`, isBlind: true };
}

/** @param {string[]} words @returns {Pack | Refused} */
function packOf(words) {
  const pack = words.length === 1 && /^\d+$/.test(words[0]) ? numbered(words[0]) : listed(words);
  if (pack instanceof Refused) return pack;
  if (pack.faces.length < 2)
    return new Refused('syntax', 'a deck needs two cards or more, such as `standard`, `104` or `wolf*2 seer`');
  const isTooLong = utf8(pack.canonical).length > PACK_BYTES;
  return isTooLong ? new Refused('too-long', `\`deck\` takes at most ${PACK_BYTES} bytes`) : pack;
}

/** @param {string} digits */
function numbered(digits) {
  const count = wholeNumber(digits, 0, MOST_CARDS);
  if (Number.isNaN(count)) return tooMany();
  return { canonical: `${count}`, faces: Array.from({ length: count }, (_, index) => `${index + 1}`) };
}

/** @param {string[]} words */
function listed(words) {
  const items = [];
  const faces = [];
  for (const word of words) {
    const [, face, times = '1'] = /^([^*]*)(?:\*(.*))?$/s.exec(word) ?? [];
    const copies = wholeNumber(times, 1);
    if (/^blind$/i.test(face))
      return new Refused('syntax', 'no card may be called `blind`; for a blind deck, that word comes last');
    if (!isFace(face) || Number.isNaN(copies)) {
      const rule = `write up to ${FACE_BYTES} bytes of letters, digits and _ . + -, and for three alike \`wolf*3\``;
      return new Refused('syntax', `\`${word.slice(0, FACE_BYTES)}\` is no card: ${rule}`);
    }
    const isStandard = /^standard$/i.test(face);
    const once = isStandard ? STANDARD : [face];
    if (faces.length + once.length * copies > MOST_CARDS) return tooMany();
    faces.push(...Array.from({ length: copies }, () => once).flat());
    items.push((isStandard ? 'standard' : face) + (copies === 1 ? '' : `*${copies}`));
  }
  return { canonical: items.join(' '), faces };
}
