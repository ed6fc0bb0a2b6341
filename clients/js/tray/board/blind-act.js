// The TEXT of an entry about a blind deck, as in spec/blind.md: the ordinary act, its holder's step, and what came of
// it.
import { readStep } from '../../blind/step.js';
import { isName } from '../../wire.js';

/** @import { DeckAct, Note, RoundAct } from './act.js' */

/**
 * @typedef {object} Blind
 * @property {string} plain The command without its step.
 * @property {import('../../blind/step.js').Step | null} step Null where a deck is made, or is ended without its secrets.
 * @property {Note[]} notes
 * @property {string | null} outcome The word that says how the deck has moved on, if it has.
 * @property {string[]} named The holders whom the outcome names.
 */
/** @typedef {DeckAct & { blind: Blind }} BlindAct */

const ENDINGS = ['audited', 'cheat', 'unopened', 'dropped'];

/** @param {import('../act.js').Act} act @returns {act is BlindAct} */
export const isBlindAct = (act) => 'blind' in act;

/** @param {import('../act.js').Act} act */
export const endsBlindDeck = (act) => isBlindAct(act) && ENDINGS.includes(act.blind.outcome ?? '');

/**
 * @param {string} text
 * @param {(text: string) => DeckAct | RoundAct | null} readPlain
 * @param {(word: string) => Note | null} readNote
 * @returns {BlindAct | null}
 */
export function readBlindAct(text, readPlain, readNote) {
  const [, plain = '', signed, answer] = /^([^/=]+?)(?: \/ ([^/=]+?))?(?: = ([^/=]+))?$/.exec(text) ?? [];
  const step = signed === undefined ? null : readStep(signed);
  const unasked = /^blind (\S+)$/.exec(plain)?.[1];
  const act = unasked && isName(unasked) ? /** @type {const} */ ({ kind: 'blind', deck: unasked }) : readPlain(plain);
  if (!act || !('deck' in act) || (signed !== undefined && !step)) return null;

  const words = answer?.split(' ') ?? [];
  const count = [...words, ''].findIndex((word) => readNote(word)?.proof !== null);
  const notes = words.splice(0, count).flatMap((word) => readNote(word) ?? []);
  if (!words.every(isName) || !outcomesOf(act, step !== null)?.test(words.join(' '))) return null;
  const [outcome = null, ...named] = words;
  return { ...act, ...('notes' in act && { notes }), blind: { plain, step, notes, outcome, named } };
}

/** @param {DeckAct} act @param {boolean} isSigned */
function outcomesOf(act, isSigned) {
  if (act.kind === 'deck') return act.pack.isBlind && !isSigned ? /^holders ./ : null;
  if (isSigned) return /^(|shuffled|opening|audited|cheat \S+)$/;
  return act.kind === 'audit' ? /^(dropped$|unopened .)/ : null;
}
