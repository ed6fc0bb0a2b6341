import { newRoot } from '../fairness.js';

/**
 * A command that has yet to become an entry.
 * @typedef {object} Wish
 * @property {string} tag Makes sending it again harmless.
 * @property {string} command Such as `roll 1d20`, `roll hidden 1d20` or `lock`.
 * @property {string} [opening] For a sealed choice, the command that opens it.
 * @property {number} askedAt
 * @property {number} [number] The entry that the server has given it.
 * @property {string} [called] The TEXT that this member has pledged for.
 */

/**
 * Something that no check can prove, but that a member must be told.
 * @typedef {{ number: number, kind: 'left-out' | 'blamed' | 'not-asked' | 'overdue' | 'mid-roll' }} Doubt
 */

/**
 * Why a client's part in a tray is over. `ended` is by the server's operator. `gone` is found out on coming back: the
 * tray has closed, the member was removed, or the session has expired.
 * @typedef {'left' | 'removed' | 'refused' | 'closed' | 'ended' | 'gone'} Farewell
 */

/**
 * What a member must remember across a restart of its program. It holds secrets.
 * @typedef {object} TrayRecord
 * @property {string} game
 * @property {string | null} name Null for a spectator.
 * @property {string} root Every secret of this member follows from it.
 * @property {Record<string, string>} askedTerms
 * @property {import('./certificate.js').Identity} [tray]
 * @property {import('./chain.js').Chain} [chain]
 * @property {Wish[]} wishes
 * @property {number} pledged The latest roll that it has pledged for.
 * @property {Record<number, { usertext: string, isSent: boolean }>} owed Its secret in each open roll.
 * @property {Record<string, string>} seals Its sealed choices by VEIL, each as the command that opens it.
 * @property {Doubt[]} doubts
 * @property {boolean} isLeaving
 * @property {Farewell} [farewell]
 * @property {boolean} [isReturning] It was here before, though the name may by now be another tray's.
 * @property {string} [fraud] What the server was caught at. Such a member never reveals again.
 */

/** @param {string} game @param {string | null} name @param {Record<string, string>} askedTerms @returns {TrayRecord} */
export const newRecord = (game, name, askedTerms = {}) => ({
  game,
  name,
  root: newRoot(),
  askedTerms,
  wishes: [],
  pledged: 0,
  owed: {},
  seals: {},
  doubts: [],
  isLeaving: false,
});

/**
 * For joining again. The head is kept, or sending a member away would buy a second roll.
 * @param {TrayRecord} former
 * @returns {TrayRecord}
 */
export const returningRecord = (former) => ({
  ...former,
  askedTerms: {},
  wishes: [],
  isLeaving: false,
  farewell: undefined,
  isReturning: true,
});
