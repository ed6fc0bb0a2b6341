import { MOST_HOLDERS } from '../../blind/deck.js';
import { canDealBlind } from '../../crypto.js';
import { demand } from '../../errors.js';
import { cut, distinct, same } from '../../wire.js';
import { readBoardAct } from './act.js';
import { endsBlindDeck } from './blind-act.js';
import { BlindPlay } from './blind-play.js';
import { MOST_BLIND_CARDS } from './limits.js';

/** @import { Header } from '../header.js' */
/** @import { BlindAct } from './blind-act.js' */
/** @import { Card } from './board.js' */

/**
 * An open blind deck that a chain has followed from its first entry, as plain data.
 * @typedef {object} BlindRecord
 * @property {string} name
 * @property {string} id The tray's ID.
 * @property {string} hash The HASH of the deck's entry.
 * @property {string[]} faces
 * @property {string[]} holders
 * @property {string[]} entries For each later entry, its NAME, a space and its TEXT.
 * @property {string[]} awaited The holders whose clients have yet to do their part.
 */
/** @typedef {{ checking: string[] | null, blinds?: BlindRecord[] }} Followed */

/** @param {Followed} chain @param {string} deck */
export const blindRecordOf = ({ blinds = [] }, deck) => blinds.find(({ name }) => same(name, deck));

/**
 * Proves the entries of blind decks. It keeps each deck's `BlindPlay`, and makes one again from its record where
 * needed.
 */
export class BlindDecks {
  /** By the hash of each deck's entry. @type {Map<string, BlindPlay>} */
  #plays = new Map();

  /** @param {BlindRecord} record */
  async playOf({ id, hash, faces, holders, entries }) {
    const kept = this.#plays.get(hash);
    if (kept?.count === entries.length) return kept;
    const play = await BlindPlay.open(id, hash, faces, holders);
    for (const [name, text] of entries.map((entry) => cut(entry)))
      await play.play(name, /** @type {BlindAct} */ (readBoardAct(text)));
    this.#plays.set(hash, play);
    return play;
  }

  /**
   * Takes an entry that the board has taken, and says whether it is proved. An audit gives its cards their faces.
   * @param {Followed} chain @param {Header & { hash: string }} entry @param {BlindAct} act @param {Card[]} cards
   */
  async prove(chain, entry, act, cards) {
    if (act.kind === 'deck') return this.#begin(chain, entry, act.deck, act.pack.faces, act.blind.named);
    const record = blindRecordOf(chain, act.deck);
    if (!record) return false;

    const play = await this.playOf(record);
    const answer = await play.play(entry.name, act);
    demand(answer !== null, `entry ${entry.number} is no step that ${entry.name} could have signed`);
    const told = entry.text.split(' = ')[1] ?? '';
    demand(answer === told, `the answer in entry ${entry.number} is not what the holders' steps give`);
    record.entries.push(`${entry.name} ${entry.text}`);
    record.awaited = play.awaited;
    if (!endsBlindDeck(act)) return true;

    chain.blinds = chain.blinds?.filter((other) => other !== record);
    this.#plays.delete(record.hash);
    if (answer === 'audited') for (const card of cards) card.face = await play.faceAt(card.position);
    return true;
  }

  /**
   * @param {Followed} chain
   * @param {Header & { hash: string }} entry
   * @param {string} name
   * @param {string[]} faces
   * @param {string[]} holders
   */
  async #begin(chain, { id, hash, number, name: dealer }, name, faces, holders) {
    const blinds = [...(chain.blinds ?? []), { name, id, hash, faces, holders, entries: [], awaited: holders }];
    const areChecking = holders.every((holder) => chain.checking?.includes(holder) !== false);
    const areFew = holders.length <= MOST_HOLDERS && distinct(holders).length === holders.length;
    const hasRoom = blinds.reduce((sum, each) => sum + each.faces.length * each.holders.length, 0) <= MOST_BLIND_CARDS;
    const hasDealer = holders.some((holder) => same(holder, dealer));
    demand(areChecking && areFew && hasRoom && hasDealer, `entry ${number} has holders who cannot be`);
    if (await canDealBlind()) chain.blinds = blinds;
    return true;
  }
}
