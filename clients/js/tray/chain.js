// What ties a tray's entries together, for a member and a verifier alike. A chain is plain data, so that it can be
// stored.
import { demand } from '../errors.js';
import { readTerms, same } from '../wire.js';
import { needsChance } from './act.js';
import { isBlindAct } from './board/blind-act.js';
import { emptyBoard, endShuffle, play } from './board/board.js';
import { findDeck } from './board/decks.js';

/** @import { Entry } from './certificate.js' */
/** @typedef {{ number: number, hash: string, next: string }} Head */

/**
 * @typedef {object} Chain
 * @property {Head} head
 * @property {number} since The last entry that was taken on trust.
 * @property {string[] | null} checking The checking members. Null for a part of a ledger, which does not show them.
 * @property {Record<number, { hash: string, lacking: string[] | null }>} open Each open roll, with the needed members whom it lacks.
 * @property {Record<number, string[]>} voids The void rolls that no entry has recorded yet.
 * @property {import('./board/board.js').Board} board
 * @property {import('./board/blind-decks.js').BlindRecord[]} [blinds]
 * @property {boolean} isClosed
 */

/** @param {Head} head @param {string[] | null} checking @returns {Chain} */
export const chainFrom = (head, checking, board = emptyBoard()) => ({
  head,
  since: head.number,
  checking,
  open: {},
  voids: {},
  board,
  isClosed: false,
});

/** A chain that this entry will be the first of. @param {Entry} first */
export const chainBefore = (first) =>
  chainFrom(
    { number: first.number - 1, hash: first.previous, next: promiseKept(first) },
    first.number === 1 ? [] : null,
  );

/** @param {Entry} entry @returns {Head} */
export const headOf = ({ number, hash, next }) => ({ number, hash, next });

/** @param {Chain} chain */
export const openRolls = (chain) => Object.keys(chain.open).map(Number);

/**
 * Takes the next entry, and gives it with what it did to the board.
 * @param {Chain} chain @param {Entry} entry @param {import('./board/blind-decks.js').BlindDecks} blindDecks
 * @returns {Promise<Entry>}
 */
export async function extend(chain, entry, blindDecks) {
  const { head } = chain;
  const name = `entry ${entry.number}`;
  demand(!chain.isClosed, `${name} comes after the tray has closed`);
  demand(entry.number === head.number + 1, `${name} comes after entry ${head.number}`);
  demand(entry.previous === head.hash, `${name} does not follow from entry ${head.number}`);
  demand(promiseKept(entry) === head.next, `${name} changes the secret that the server had promised for the next roll`);
  if (needsChance(entry.act)) chain.open[entry.number] = { hash: entry.hash, lacking: lackingIn(chain, entry) };
  else enact(chain, entry);
  chain.head = headOf(entry);
  if (restsOnEarlier(chain, entry)) return { ...entry, state: 'unchecked' };
  const change = structuredClone(await play(chain.board, entry));
  const isProved = !isBlindAct(entry.act) || (await blindDecks.prove(chain, entry, entry.act, change.cards));
  return isProved ? { ...entry, ...change, isFollowed: true } : { ...entry, ...change, state: 'unchecked' };
}

/** Takes the end of a roll, if the chain has it as open. @param {Chain} chain @param {Entry} roll */
export function settle(chain, roll) {
  if (roll.state === 'open') return;
  endShuffle(chain.board, roll);
  if (!chain.open[roll.number]) return;
  const { lacking } = chain.open[roll.number];
  if (roll.state === 'void') {
    // Someone who was not needed would never know of the blame, and so could not deny it.
    const blamable = lacking?.length === 0 ? roll.pledges.map(({ name }) => name) : lacking;
    const outsider = roll.missing.find((name) => blamable?.includes(name) === false);
    demand(!outsider, `roll ${roll.number} is void for want of ${outsider}, whom it did not need`);
    chain.voids[roll.number] = roll.missing;
  } else {
    demand(!lacking?.length, `roll ${roll.number} is complete without the secret of ${lacking?.[0]}`);
  }
  delete chain.open[roll.number];
}

/** A part of a ledger may begin in the midst of a deck or a round. @param {Chain} chain @param {Entry} entry */
function restsOnEarlier({ checking, board }, { act }) {
  const isOfUnknownDeck = 'deck' in act && act.kind !== 'deck' && !findDeck(board, act.deck);
  return checking === null && (isOfUnknownDeck || 'round' in act);
}

/** The NEXT that the entry before must have had. @param {Entry} entry */
const promiseKept = (entry) => entry.pledges[0]?.digest ?? entry.next;

/** @param {Chain} chain @param {Entry} roll */
function lackingIn({ checking }, roll) {
  if (!checking) return null;
  const pledgers = roll.pledges.slice(1).map(({ name }) => name);
  const stranger = pledgers.find((name) => !checking.includes(name));
  demand(!stranger, `roll ${roll.number} holds a pledge of ${stranger}, who is no checking member`);
  const needsAll = readTerms(roll.certificate.terms).need === 'all';
  return checking.filter((name) => (needsAll || same(name, roll.name)) && !pledgers.includes(name));
}

/** @param {Chain} chain @param {Entry} entry */
function enact(chain, { number, name, act }) {
  if (act.kind === 'join' || act.kind === 'leave' || act.kind === 'remove') {
    const subject = act.kind === 'remove' ? act.name : name;
    chain.checking &&= chain.checking.filter((member) => !same(member, subject));
    if (act.kind === 'join' && act.mode === 'check') chain.checking?.push(name);
  } else if (act.kind === 'void') {
    demand(name === 'server', `entry ${number} records a void in a member's name`);
    const isAsTold = act.number <= chain.since || chain.voids[act.number]?.join() === act.missing.join();
    demand(isAsTold, `entry ${number} records a void that roll ${act.number} did not have`);
    delete chain.voids[act.number];
  } else if (act.kind === 'close') {
    const [unsettled] = Object.keys({ ...chain.open, ...chain.voids });
    demand(!unsettled, `the tray closes with roll ${unsettled} neither complete nor recorded as void`);
    chain.isClosed = true;
  }
}
