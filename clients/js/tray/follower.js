import { demand } from '../errors.js';
import { cut, readTerms, same } from '../wire.js';
import { endsBlindDeck, isBlindAct } from './board/blind-act.js';
import { BlindDecks } from './board/blind-decks.js';
import { addListed, BOARD_VERBS, emptyBoard, heldBy } from './board/board.js';
import { findDeck } from './board/decks.js';
import { Faces } from './board/faces.js';
import { Book } from './book.js';
import { checkEnding, checkHeader, identify } from './certificate.js';
import { chainFrom, extend, openRolls, settle } from './chain.js';
import { Company } from './company.js';
import { DeckHolder } from './deck-holder.js';
import { fetchHistory } from './history.js';
import { ENDING_VERBS, EndingLines, SigningLines } from './lines.js';
import { newRecord } from './record.js';

/** @import { Entry, Identity } from './certificate.js' */
/** @import { Chain, Head } from './chain.js' */
/** @import { TrayRecord } from './record.js' */
/** @import { Stake } from './stake.js' */

/** Checks a tray's lines, one at a time, before anything shows them. A lie throws `Fraud`. */
export class Follower {
  book = new Book();
  company = new Company();
  faces = new Faces();
  /** The last entry from before this client began to listen. Null until it is known. @type {number | null} */
  start = null;
  /** Whether its head is the server's. Until then nothing may be pledged or revealed. */
  isCurrent = false;
  /** The entry that is called but not yet signed. @type {SigningLines | null} */
  signing = null;
  /** @type {EndingLines | null} */
  #ending = null;
  /** The PREVIOUS of an open roll that is about to be told again. @type {string | null} */
  #retold = null;
  #terms = '';
  #listedBoard = emptyBoard();
  /** @type {Head} */
  #serverHead = { number: 0, hash: '', next: '' };
  #blindDecks = new BlindDecks();
  #record;
  #stake;
  #ask;
  #serverKey;

  /**
   * @param {TrayRecord} record
   * @param {Stake} stake
   * @param {import('./history.js').Ask} ask
   * @param {() => string} serverKey
   */
  constructor(record, stake, ask, serverKey) {
    this.#record = record;
    this.#stake = stake;
    this.#ask = ask;
    this.#serverKey = serverKey;
    this.holder = new DeckHolder(record, this.#blindDecks);
    if (record.chain) this.#startAfter(record.chain.head);
  }

  /** @param {string} verb @param {string} rest */
  async see(verb, rest) {
    const { tray, chain } = this.#record;
    this.company.see(verb, rest, chain?.head.number ?? 0);
    if (verb === 'terms') this.#beginRecap(rest);
    else if (verb === 'seed') await this.#seeSeed(rest);
    else if (verb === 'head') this.#seeHead(rest);
    else if (verb === 'hand' && tray) await this.faces.add(tray.id, rest);
    else if (BOARD_VERBS.includes(verb) && !this.isCurrent) addListed(this.#listedBoard, verb, rest);
    else if (verb === 'locked' && tray) await this.#catchUp(tray);
    else if (this.isCurrent && tray && chain) await this.#seeLive(tray, chain, verb, rest);
  }

  /** Asks how the rolls that are still open here stand. */
  async refreshOpenRolls() {
    const { tray, chain } = this.#record;
    if (!tray || !chain) return;
    // A newcomer's chain has no roll from before it came, but its board may have that roll's deck.
    const shuffles = chain.board.decks.filter((deck) => deck.mix === null).map((deck) => deck.number);
    for (const number of new Set([...openRolls(chain), ...shuffles])) {
      for await (const roll of fetchHistory(tray, this.#ask, number, number)) this.#takeNews(chain, roll);
    }
  }

  /** @param {number} count */
  async loadEarlier(count) {
    const { tray, chain } = this.#record;
    const { number } = this.book.earlier;
    if (!tray || !chain || number === 0) return;
    const run = [];
    for await (const entry of fetchHistory(tray, this.#ask, Math.max(1, number - count + 1), number)) run.push(entry);
    this.book.putEarlier(run);
  }

  /** @param {string} terms */
  #beginRecap(terms) {
    this.#terms = terms;
    this.isCurrent = false;
    this.signing = null;
    this.#ending = null;
    this.#retold = null;
    this.#stake.pledge = null;
  }

  /** @param {string} seed */
  async #seeSeed(seed) {
    const record = this.#record;
    const tray = await identify({ key: this.#serverKey(), terms: this.#terms, seed });
    demand(same(tray.game, record.game), `the seed belongs to another tray, ${tray.game}`);
    const terms = readTerms(tray.terms);
    const changed = Object.keys(record.askedTerms).find((name) => terms[name] !== record.askedTerms[name]);
    demand(!changed, `it gave the tray another \`${changed}\` than the one that was asked for`);
    if (record.isReturning && seed !== record.tray?.seed) {
      Object.assign(record, newRecord(record.game, record.name), { tray, chain: undefined, wishes: record.wishes });
    }
    record.isReturning = false;
    record.tray ??= tray;
    demand(seed === record.tray.seed && tray.key === record.tray.key, 'it changed the seed of the tray, or its key');
  }

  /** @param {string} rest */
  #seeHead(rest) {
    const [number, hash, next] = cut(rest, 3);
    demand(/^\d+$/.test(number), 'its head has no number');
    this.#serverHead = { number: Number(number), hash, next };
    this.#listedBoard = emptyBoard();
    this.faces.startAfresh();
  }

  /** @param {Identity} tray */
  async #catchUp(tray) {
    const head = this.#serverHead;
    const chain = this.#record.chain ?? this.#startChain(head);
    demand(head.number >= chain.head.number, `it went back from entry ${chain.head.number} to entry ${head.number}`);
    await this.refreshOpenRolls();
    await this.holder.uncover(chain, this.faces);
    for await (const entry of fetchHistory(tray, this.#ask, chain.head.number + 1, head.number)) {
      await this.#takeNext(chain, entry);
    }
    const isSame = head.hash === chain.head.hash && head.next === chain.head.next;
    demand(isSame, `its entry ${head.number} is not the one that was checked, so it forked the ledger`);
    this.#demandHand(chain);
    this.isCurrent = true;
  }

  /** @param {Chain} chain */
  #demandHand({ board }) {
    const { name } = this.#record;
    if (name !== null) this.faces.demandAll(heldBy(board, name));
  }

  /** @param {Head} head */
  #startAfter(head) {
    this.book.earlier = head;
    this.start = head.number;
  }

  /** @param {Head} head */
  #startChain(head) {
    const checking = this.company.members.filter((member) => member.checks).map((member) => member.name);
    this.#startAfter(head);
    this.#record.chain = chainFrom(head, checking, this.#listedBoard);
    return this.#record.chain;
  }

  /** @param {Identity} tray @param {Chain} chain @param {string} verb @param {string} rest */
  async #seeLive(tray, chain, verb, rest) {
    if (ENDING_VERBS.includes(verb)) return this.#seeEnding(chain, verb, rest);
    const [first, second, third] = cut(rest, 3);
    switch (verb) {
      case 'open':
        this.#retold = second;
        break;
      case 'hidden':
        this.#stake.unveiling = { salt: second, text: third };
        break;
      case 'once':
        this.#record.wishes.filter(({ tag }) => tag === first).forEach((wish) => (wish.number ??= Number(second)));
        break;
      case 'call':
        await this.#seeCall(tray, chain, rest);
        break;
      case 'pledged':
        demand(this.signing, `it told of a pledge for entry ${first}, which was not called`);
        this.signing.addPledge(rest);
        break;
      case 'signed':
        await this.#seeSigned(tray, chain, rest);
        break;
    }
  }

  /** @param {Identity} tray @param {Chain} chain @param {string} rest */
  async #seeCall(tray, chain, rest) {
    demand(!this.#ending, `it broke off the end of roll ${this.#ending?.roll.number}`);
    demand(!this.signing, `it dropped entry ${this.signing?.call.number} after calling it`);
    this.signing = new SigningLines(rest, this.#retold ?? chain.head.hash);
    if (this.#retold !== null) return;
    const { call } = this.signing;
    demand(call.number === chain.head.number + 1, `entry ${call.number} comes after entry ${chain.head.number}`);
    await this.#stake.seeCall(tray.id, chain, call);
  }

  /** @param {Identity} tray @param {Chain} chain @param {string} rest */
  async #seeSigned(tray, chain, rest) {
    demand(this.signing, `it signed entry ${cut(rest)[0]}, which was not called`);
    const entry = await checkHeader(tray, this.signing.certify(tray, rest));
    const isRetold = this.#retold !== null;
    this.signing = null;
    this.#retold = null;
    if (isRetold) {
      const mayBeOpen = entry.number <= chain.since || chain.open[entry.number] || this.book.get(entry.number);
      demand(mayBeOpen, `roll ${entry.number} is open again after it has ended`);
      return this.#takeNews(chain, entry);
    }
    const isMove =
      entry.act.kind === 'move' || (entry.state === 'plain' && ('deck' in entry.act || 'round' in entry.act));
    if (isMove && openRolls(chain).length > 0) this.#stake.doubt(entry.number, 'mid-roll');
    await this.#takeNext(chain, entry);
    this.company.enact(entry);
  }

  /** @param {Chain} chain @param {string} verb @param {string} rest */
  async #seeEnding(chain, verb, rest) {
    const number = Number(cut(rest)[0]);
    demand(number <= chain.head.number, `it ended roll ${number} before signing it`);
    const roll = this.book.get(number);
    // An old roll may be unhidden when it is no longer at hand, and what is not understood cannot be judged.
    if (!roll || roll.state === 'unchecked') return;
    this.#ending ??= new EndingLines(roll);
    this.#ending.add(verb, rest);
    if (!this.#ending.isWhole) return;
    const { ending } = this.#ending;
    this.#ending = null;
    this.#takeNews(chain, await checkEnding(roll, ending));
  }

  /** @param {Chain} chain @param {Entry} signed */
  async #takeNext(chain, signed) {
    // An answer from history may be behind the live lines, and show as open a roll that has ended.
    const { act } = signed;
    const voided = act.kind === 'void' && this.book.get(act.number);
    if (voided && voided.state === 'open') this.#takeNews(chain, await checkEnding(voided, { void: act.missing }));
    const isUnshuffled = 'deck' in act && findDeck(chain.board, act.deck)?.mix === null;
    if (act.kind === 'close' || isUnshuffled) await this.refreshOpenRolls();

    // The record may be saved at any moment, so the chain moves on in one step with what this member owes.
    const extended = structuredClone(chain);
    const played = await extend(extended, signed, this.#blindDecks);
    const uncovered = isBlindAct(act) ? await this.holder.uncover(extended, this.faces) : [];
    const isNew = (/** @type {{ position: number }} */ card) =>
      played.cards.every(({ position }) => position !== card.position);
    const entry = { ...played, cards: [...played.cards.map(this.faces.seen), ...uncovered.filter(isNew)] };
    if (this.isCurrent) this.#demandHand(extended);
    const endsDeck = isBlindAct(act) ? endsBlindDeck(act) : this.isCurrent && act.kind === 'audit';
    if (endsDeck && 'deck' in act) this.faces.forget(act.deck);
    await this.#stake.seeSigned(extended, entry);
    Object.assign(chain, extended);
    this.#takeNews(chain, entry);
    this.book.trim();
  }

  /** @param {Chain} chain @param {Entry} entry */
  #takeNews(chain, entry) {
    const open = chain.open[entry.number];
    demand(
      !open || open.hash === entry.hash,
      `the server signed two different entries ${entry.number}, so it forked the ledger`,
    );
    settle(chain, entry);
    this.book.put(entry);
    if (open && entry.state !== 'open') this.#stake.seeEnd(entry);
  }
}
