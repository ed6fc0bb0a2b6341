// The TEXT of an entry about a deck or a round, as in spec/tray-games.md.
import { isHex } from '../../fairness.js';
import { cut, isName } from '../../wire.js';
import { readBlindAct } from './blind-act.js';
import { CARDS_PER_ENTRY, MOST_CARDS, ROUND_MEMBERS } from './limits.js';
import { isFace, packOrRefusal } from './pack.js';

/**
 * What the server's answer says of one card. The proof is a VEIL or a SALT.
 * @typedef {{ position: number, face: string | null, proof: string | null }} Note
 */

/**
 * @typedef {{ deck: string, notes: Note[] } & ({ kind: 'deal', to: string, count: number }
 *   | { kind: 'turn', count: number }
 *   | { kind: 'show' | 'discard', positions: number[] })} CardAct
 * @typedef {CardAct
 *   | { kind: 'deck', deck: string, pack: import('./pack.js').Pack }
 *   | { kind: 'blind', deck: string }
 *   | { kind: 'audit', deck: string, usertext: string | null }} DeckAct
 * @typedef {{ kind: 'sealed', round: string, veil: string, others: string[] }
 *   | { kind: 'unseal', round: string, salt: string, choice: string }
 *   | { kind: 'drop', round: string }} RoundAct
 */

const ANSWERED = ['deal', 'turn', 'show', 'discard', 'audit'];
const DIVIDER = ' = ';

/** @param {string} text */
const isDigest = (text) => /^[0-9A-F]{64}$/.test(text);

/** NaN unless it is written as a server would write it. @param {string} word @param {number} most */
const upTo = (word, most) => (/^[1-9]\d*$/.test(word) && Number(word) <= most ? Number(word) : NaN);

/** NaN for a card that is named by its face. @param {string} pick */
export const positionOf = (pick) => (pick.startsWith('#') ? upTo(pick.slice(1), MOST_CARDS) : NaN);

/** An entry's TEXT without the server's answer. @param {string} text */
export const commandIn = (text) =>
  [...ANSWERED, 'deck', 'blind'].includes(cut(text)[0]) ? text.split(DIVIDER)[0] : text;

/** Null unless this version would have written it so. @param {string} text @returns {DeckAct | RoundAct | null} */
export const readBoardAct = (text) => readBlindAct(text, readPlain, readNote) ?? readPlain(text);

/** @param {string} text @returns {DeckAct | RoundAct | null} */
function readPlain(text) {
  const command = commandIn(text);
  const [verb, name, rest] = cut(command, 3);
  if (!isName(name) || command.endsWith(' ')) return null;
  if (verb === 'deck') return command === text ? readDeck(name, rest) : null;
  if (!ANSWERED.includes(verb)) return readOfRound(verb, name, rest);

  const answer = command === text ? null : text.slice(command.length + DIVIDER.length);
  if (verb === 'audit') {
    const isWellFormed = rest === '' && (answer === null || isDigest(answer));
    return isWellFormed ? { kind: verb, deck: name, usertext: answer } : null;
  }
  const notes = answer?.split(' ').map(readNote) ?? [];
  return notes.every((note) => note !== null) ? readOfCards(verb, { deck: name, notes }, rest.split(' ')) : null;
}

/** @param {string} deck @param {string} cards @returns {DeckAct | null} */
function readDeck(deck, cards) {
  const pack = packOrRefusal(cards);
  return pack instanceof Error || pack.canonical !== cards ? null : { kind: 'deck', deck, pack };
}

/**
 * @param {string} verb
 * @param {{ deck: string, notes: Note[] }} common
 * @param {string[]} words
 * @returns {CardAct | null}
 */
function readOfCards(verb, common, words) {
  if (verb === 'show' || verb === 'discard') {
    const positions = words.map(positionOf);
    return positions.every(Boolean) && positions.length <= CARDS_PER_ENTRY
      ? { ...common, kind: verb, positions }
      : null;
  }
  const count = upTo(words.at(-1) ?? '', CARDS_PER_ENTRY);
  if (!count) return null;
  if (verb === 'turn') return words.length === 1 ? { ...common, kind: verb, count } : null;
  return words.length === 2 && isName(words[0]) ? { ...common, kind: 'deal', to: words[0], count } : null;
}

/** @param {string} word @returns {Note | null} */
function readNote(word) {
  const [p, face = '', proof = null, ...extra] = word.split(':');
  const position = upTo(p, 2 ** 31 - 1);
  const isWellFormed = position && (face === '?' || isFace(face)) && (proof === null || isDigest(proof));
  return isWellFormed && extra.length === 0 ? { position, face: face === '?' ? null : face, proof } : null;
}

/** @param {string} verb @param {string} round @param {string} rest @returns {RoundAct | null} */
function readOfRound(verb, round, rest) {
  const [hex, words] = cut(rest);
  const others = words.split(' ');
  if (verb === 'sealed' && isDigest(hex) && others.every(isName) && others.length <= ROUND_MEMBERS)
    return { kind: verb, round, veil: hex, others };
  if (verb === 'unseal' && isHex(hex, 64) && words !== '') return { kind: verb, round, salt: hex, choice: words };
  return verb === 'drop' && rest === '' ? { kind: verb, round } : null;
}
