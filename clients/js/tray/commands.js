// Puts a typed command into the form that its entry must have, so that the server is left no say in what it means.
import { Refused } from '../errors.js';
import { newRoot } from '../fairness.js';
import { parseDice } from '../notation/index.js';
import { clean, cut, isName, same, utf8 } from '../wire.js';
import { commandIn, positionOf, readBoardAct } from './board/act.js';
import { CARDS_PER_ENTRY, CHOICE_BYTES } from './board/limits.js';
import { packOrRefusal, wordsOf } from './board/pack.js';
import { sealOf } from './board/rounds.js';

/** @import { Card } from './board/board.js' */

/**
 * `opening` is the command that unseals it, and stays with this client.
 * @typedef {{ command: string, opening?: string }} Prepared
 */

/** @type {Map<string, string>} */
const USAGES = new Map([
  ['deck', '`deck NAME CARDS`, such as `deck main standard`, `deck main 104` or `deck roles wolf*2 seer`'],
  ['deal', `\`deal DECK NAME [COUNT]\`, such as \`deal main ben 5\`; COUNT is 1 to ${CARDS_PER_ENTRY}`],
  ['turn', `\`turn DECK [COUNT]\`; COUNT is 1 to ${CARDS_PER_ENTRY}`],
  ['show', `\`show DECK CARD ...\`, with 1 to ${CARDS_PER_ENTRY} of your cards`],
  ['discard', `\`discard DECK CARD ...\`, with 1 to ${CARDS_PER_ENTRY} of your cards`],
  ['audit', '`audit DECK`'],
  ['seal', '`seal ROUND NAME ... = CHOICE`, such as `seal bid ben cat = 40`'],
  ['drop', '`drop ROUND`'],
]);

const OTHER_VERBS = ['move', 'unhide', 'remove', 'handover', 'lock', 'unlock', 'close', 'sealed', 'unseal'];

/** @param {string} verb In lower case. */
export const isBoardVerb = (verb) => USAGES.has(verb);

/** @param {string} verb */
const misused = (verb) => new Refused('syntax', `expected ${USAGES.get(verb)}`);

/** A name with a space in it would be read as two arguments. @param {string} name */
export function word(name) {
  if (!isName(name)) throw new Refused('syntax', 'a name is 1 to 32 of A-Z a-z 0-9 _ . : -');
  return name;
}

/**
 * @param {string} typed
 * @param {{ id: string, name: string, hand: (deck: string) => Card[] }} member
 * @returns {Promise<Prepared>}
 * @throws {Refused}
 */
export async function prepare(typed, member) {
  const [first, spaced] = cut(clean(typed));
  const [verb, rest] = [first.toLowerCase(), spaced.replace(/^ +/, '')];
  if (verb === 'roll') return { command: canonicalRoll(rest) };
  if (verb === 'unhide') return { command: `unhide ${rest.replace(/^#*0*/, '')}` };
  if (OTHER_VERBS.includes(verb)) return { command: `${verb} ${rest}`.trimEnd() };
  if (!isBoardVerb(verb))
    throw new Refused('syntax', `a tray has no command \`${verb.slice(0, 32)}\` that makes an entry`);

  const prepared = verb === 'seal' ? await seal(rest, member) : { command: onBoard(verb, wordsOf(rest), member.hand) };
  if (!readBoardAct(prepared.command) || commandIn(prepared.command) !== prepared.command) throw misused(verb);
  return prepared;
}

/** @param {string} typed */
function canonicalRoll(typed) {
  const [first, rest] = cut(typed);
  return same(first, 'hidden') ? `roll hidden ${parseDice(rest).canonical}` : `roll ${parseDice(typed).canonical}`;
}

/** @param {string} verb @param {string[]} words @param {(deck: string) => Card[]} hand */
function onBoard(verb, [name = '', ...rest], hand) {
  if (verb === 'deck' && rest.length > 0) return `deck ${name} ${canonicalPack(name, rest.join(' '))}`;
  if (verb === 'show' || verb === 'discard') return [verb, name, ...positionsOf(rest, hand(name), name)].join(' ');
  const lacksCount = (verb === 'deal' && rest.length === 1) || (verb === 'turn' && rest.length === 0);
  return [verb, name, ...rest, ...(lacksCount ? ['1'] : [])].join(' ');
}

/** @param {string} deck @param {string} typed */
function canonicalPack(deck, typed) {
  const count = /^(\d+) cards$/i.exec(typed)?.[1];
  if (count) throw new Refused('syntax', `for that many cards, write just the number: \`deck ${deck} ${count}\``);
  const pack = packOrRefusal(typed);
  if (pack instanceof Refused) throw pack;
  return pack.canonical;
}

/** @param {string[]} picks @param {Card[]} hand @param {string} deck */
function positionsOf(picks, hand, deck) {
  return picks.map((pick) => {
    const card =
      hand.find(({ position, face }) => position === positionOf(pick) || face === pick) ??
      hand.find(({ face }) => same(face, pick));
    if (!card) throw new Refused('illegal-move', `${pick.slice(0, 32)} is not in your hand from the deck ${deck}`);
    hand = hand.filter((other) => other !== card);
    return `#${card.position}`;
  });
}

/** @param {string} typed @param {{ id: string, name: string }} member */
async function seal(typed, { id, name }) {
  const [, head = '', choice = ''] = /^([^=]*)= *(.*)$/s.exec(typed) ?? [];
  const [round = '', ...others] = wordsOf(head);
  if (choice === '') throw misused('seal');
  if (utf8(choice).length > CHOICE_BYTES) throw new Refused('too-long', `a choice takes at most ${CHOICE_BYTES} bytes`);
  const salt = newRoot();
  const veil = await sealOf(id, name, { salt, round, choice });
  return { command: ['sealed', round, veil, ...others].join(' '), opening: `unseal ${round} ${salt} ${choice}` };
}
