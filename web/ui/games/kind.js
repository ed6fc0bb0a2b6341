import { listed } from '../controls.js';
import { h } from '../dom.js';

/** @import { Child } from '../dom.js' */
/** @import { Table } from '../../../clients/js/index.js' */
/** @import { Receipt } from '../../../clients/js/receipts/file.js' */

/** @typedef {{ name: string, score: string, isWinner: boolean }} Placing */

/**
 * All that the page knows of one game.
 * @typedef {object} Kind
 * @property {string} title
 * @property {string} blurb
 * @property {() => Child} art
 * @property {number} usualBots How many house bots a lone player gets. With none, the form does not offer them.
 * @property {() => boolean} needsPeople Whether its fields rule house bots out, and so playing alone.
 * @property {boolean} seatsItself Whether its own terms decide the table's size.
 * @property {boolean} hasTurns Whether others wait for a move that it wants.
 * @property {boolean} endsOnStage Whether its stage tells how it ended, and so stays above the receipt.
 * @property {string | null} endLabel Set where a player's leaving ends the game fairly.
 * @property {string} unchecked What the browser leaves to `fairdice verify`, in a sentence.
 * @property {() => Child} fields Its part of the form for a new table.
 * @property {() => Record<string, string | number | undefined>} terms What those fields say.
 * @property {(terms: import('../../../clients/js/wire.js').Terms) => string} describe
 * @property {(terms: import('../../../clients/js/wire.js').Terms) => boolean} needsChance Whether it is sure to draw.
 * @property {(table: Table, name: string) => Child} badge What marks a player in the list of players.
 * @property {(table: Table) => { headline: string, placings: Placing[] } | null} podium Who won, once it has a result.
 * @property {(table: Table) => Child} lobby Its part of the waiting room.
 * @property {(table: Table) => Child} stage The game itself.
 * @property {(receipt: Receipt) => string} outcome A fair game's result in words. The receipt may be made up.
 */

/** What each game starts from. @type {Kind} */
export const PLAIN = {
  title: 'Another game',
  blurb: '',
  art: () => null,
  usualBots: 0,
  needsPeople: () => false,
  seatsItself: false,
  hasTurns: false,
  endsOnStage: false,
  endLabel: null,
  unchecked: '',
  fields: () => null,
  terms: () => ({}),
  describe: (terms) => terms.rules ?? 'Table',
  needsChance: () => true,
  badge: () => null,
  podium: () => null,
  lobby: () => null,
  stage: () => h('section.panel', h('p', 'This page cannot show this game.')),
  outcome: (receipt) => receipt.result ?? '',
};

/**
 * The line that says what is happening, which screen readers announce.
 * @param {string} text
 * @param {boolean} [isOwnMove]
 * @param {string} [recap] For screen readers alone.
 */
export const prompt = (text, isOwnMove = false, recap = '') =>
  h('p.prompt', { role: 'status', class: isOwnMove && 'own' }, h('span.spoken', recap), text);

/** @param {import('../../../clients/js/view.js').TableView} view @param {number} seat */
export const who = (view, seat) => (seat === view.seat ? 'You' : view.nameOf(seat));

/** Whether the table has stopped, so that nobody is waited for. @param {Table} table */
export const hasStopped = (table) => table.view.isOver || table.problem !== null;

/** Such as `You won`, or `ann and bob share the win`. @param {Placing[]} placings */
export function winnersOf(placings) {
  const names = placings.filter((placing) => placing.isWinner).map((placing) => placing.name);
  return names.length === 1 ? `${names[0]} won` : `${listed(names)} share the win`;
}

/** @param {string} name */
export const isHouseBot = (name) => /^house-/i.test(name);
