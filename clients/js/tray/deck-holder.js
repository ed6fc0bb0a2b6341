import { BlindHolder } from '../blind/holder.js';
import { canDealBlind } from '../crypto.js';
import { Refused } from '../errors.js';
import { newRoot } from '../fairness.js';
import { readBoardAct } from './board/act.js';
import { blindRecordOf } from './board/blind-decks.js';
import { askFor } from './board/blind-play.js';
import { heldBy } from './board/board.js';
import { CARDS_PER_ENTRY } from './board/limits.js';

/** @import { BlindDecks, BlindRecord } from './board/blind-decks.js' */
/** @import { Faces } from './board/faces.js' */
/** @import { Chain } from './chain.js' */
/** @import { TrayRecord } from './record.js' */

/** A member's private side of a tray's blind decks. What it sends follows from its root and its chain alone. */
export class DeckHolder {
  /** The hashes of the decks that dealt this member something that is no card. @type {Set<string>} */
  #spoiled = new Set();
  #record;
  #decks;

  /** @param {TrayRecord} record @param {BlindDecks} decks */
  constructor(record, decks) {
    this.#record = record;
    this.#decks = decks;
  }

  /**
   * The commands that a deck waits for from this member. One who is leaving hands its secret over.
   * @param {BlindRecord} deck
   */
  async owed(deck) {
    const { isLeaving } = this.#record;
    const isSpoiled = this.#spoiled.has(deck.hash);
    const own = await this.#ownPartIn(deck);
    if (!own) return [];
    const { holder, duty } = own;
    const steps = isLeaving && duty !== 'commit' ? [] : await holder.owedSteps(CARDS_PER_ENTRY);
    if (isLeaving) steps.push(await holder.leave());
    else if (isSpoiled && duty !== 'open') steps.splice(0, steps.length, await holder.doubt());
    return steps.map((step) => `blind ${deck.name} / ${step}`);
  }

  /**
   * Adds this member's step to a command on a blind deck that it holds. Any other stays as it is.
   * @param {string} command
   */
  async sign(command) {
    const act = readBoardAct(command);
    const { chain } = this.#record;
    if (act?.kind === 'deck' && act.pack.isBlind && !(await canDealBlind()))
      throw new Refused(
        'not-allowed',
        'a blind deck takes an up-to-date browser, and a page over HTTPS or on localhost',
      );
    if (!act || !('deck' in act) || act.kind === 'deck' || !chain) return command;
    const deck = blindRecordOf(chain, act.deck);
    const holder = deck && (await this.#ownPartIn(deck))?.holder;
    if (!holder || (act.kind === 'audit' && holder.deck.stage !== 'dealing')) return command;
    const step = act.kind === 'show' ? holder.show(...act.positions) : holder.sign(await askFor(command, newRoot()));
    return `${command} / ${await step}`;
  }

  /**
   * Works out each card of this member's that the others have unlocked, and gives those that are news.
   * @param {Chain} chain
   * @param {Faces} faces
   */
  async uncover(chain, faces) {
    const news = [];
    for (const card of heldBy(chain.board, this.#record.name)) {
      const deck = faces.seen(card).face === null && blindRecordOf(chain, card.deck);
      const own = deck && (await this.#ownPartIn(deck));
      if (!own || own.play.deck.stage !== 'dealing' || !own.play.deck.hasKeys(card.position, own.name)) continue;
      const face = await own.play.faceAt(card.position, own.holder.secret);
      if (face === null) this.#spoiled.add(deck.hash);
      else news.push(faces.uncover(card, face));
    }
    return news;
  }

  /**
   * Null if this member is no holder, has given its secret up, or has had its name used by another.
   * @param {BlindRecord} deck
   */
  async #ownPartIn(deck) {
    const { root, tray } = this.#record;
    const play = await this.#decks.playOf(deck);
    const name = play.holderOf(this.#record.name);
    if (!name || !tray || play.deck.secretOf(name)) return null;
    const holder = await BlindHolder.of(play.deck, name, root, tray.seed);
    const isOwnKey = (play.deck.signingKeyOf(name) ?? holder.signingKey) === holder.signingKey;
    return isOwnKey ? { play, name, holder, duty: play.deck.dutyOf(name) } : null;
  }
}
