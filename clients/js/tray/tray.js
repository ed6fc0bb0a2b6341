import { Changing } from '../changing.js';
import { demand, Disconnected, Fraud, Refused } from '../errors.js';
import { newRoot } from '../fairness.js';
import { parseDice } from '../notation/index.js';
import { checkReceipt } from '../receipt.js';
import { clean, cut, joinParts, readTerms, same } from '../wire.js';
import { endsBlindDeck, isBlindAct } from './board/blind-act.js';
import { heldBy } from './board/board.js';
import { openDecks, openRounds } from './board/view.js';
import { openRolls } from './chain.js';
import { isBoardVerb, prepare, word } from './commands.js';
import { Follower } from './follower.js';
import { Outbox, passedOver } from './outbox.js';
import { OverdueWatch } from './overdue.js';
import { Stake } from './stake.js';

/** @import { Connection } from '../connection.js' */
/** @import { Card } from './board/board.js' */
/** @import { Entry } from './certificate.js' */
/** @import { TrayRecord, Wish } from './record.js' */

/** A place at a tray. It pledges, reveals when that is safe, and checks each entry before anything here shows it. */
export class Tray extends Changing {
  /** Why this client has stopped following the tray: a `Fraud`, a `Refused`, or another error. @type {unknown} */
  problem = null;
  /** @type {string[]} */
  #inbox = [];
  #steps = Promise.resolve();
  /** Commands are prepared one at a time, so that they go out in the order asked. @type {Promise<unknown>} */
  #preparing = Promise.resolve();
  /** The head at which choices were last opened, so that a refusal is tried again only after the next entry. */
  #openedAt = 0;
  /** The same, for the steps of blind decks. */
  #steppedAt = 0;
  /** By tag, for the commands that a caller waits on. @type {Map<string, Entry | Error | null>} */
  #fates = new Map();
  #overdue = new OverdueWatch((number) => this.#step(() => this.isCurrent && this.#stake.doubt(number, 'overdue')));
  #outbox;
  #connection;
  #record;
  #save;
  #stake;
  #follower;

  /** @param {Connection} connection @param {TrayRecord} record @param {() => void} save Throws if the store does. */
  constructor(connection, record, save) {
    super();
    this.#connection = connection;
    this.#record = record;
    this.#save = save;
    this.#stake = new Stake(record, (wish, entry) => this.#decide(wish, entry ?? passedOver(wish)));
    this.#follower = new Follower(
      record,
      this.#stake,
      (message) => this.#ask(message),
      () => connection.serverKey,
    );
    this.#outbox = new Outbox(connection, record, save, (wish, problem) => this.#decide(wish, problem));
    if (record.fraud) this.problem = new Fraud(record.fraud);
  }

  get game() {
    return this.#record.game;
  }

  /** This member's name, or null for a spectator. */
  get name() {
    return this.#record.name;
  }

  /** The ID of its ledger, once the server has let this client in. */
  get id() {
    return this.#record.isReturning ? null : (this.#record.tray?.id ?? null);
  }

  get terms() {
    return readTerms(this.#record.tray?.terms ?? '');
  }

  /** The last entry that was checked. */
  get head() {
    return this.#record.chain?.head ?? null;
  }

  /** The latest entries. */
  get book() {
    return this.#follower.book;
  }

  /** The members, the maker and the chat. */
  get company() {
    return this.#follower.company;
  }

  /** The open decks, with the faces that this member may know. */
  get decks() {
    const { chain } = this.#record;
    return chain ? openDecks(chain, this.#follower.faces.seen) : [];
  }

  /** The open rounds of sealed choices. */
  get rounds() {
    const board = this.#record.chain?.board;
    return board ? openRounds(board) : [];
  }

  /** What its user must be told, though it proves no fraud. */
  get doubts() {
    return this.#record.doubts;
  }

  /** The roll that is gathering pledges. */
  get gathering() {
    return this.isCurrent ? (this.#follower.signing?.call ?? null) : null;
  }

  /** This member's commands that have yet to become entries. */
  get waiting() {
    return this.#record.wishes.map((wish) => wish.command);
  }

  get isCurrent() {
    return this.#follower.isCurrent && this.#connection.status === 'open' && !this.isDone;
  }

  get isMember() {
    return !this.isDone && this.#follower.isCurrent && this.company.members.some(({ name }) => same(name, this.name));
  }

  get isMaker() {
    return this.name !== null && same(this.company.maker, this.name);
  }

  get farewell() {
    return this.#record.farewell ?? null;
  }

  /** Whether nothing more will happen. */
  get isDone() {
    return this.problem !== null || this.farewell !== null;
  }

  /**
   * Rolls once, also across a lost connection, and gives the entry when it is complete or void.
   * @param {string} typed Such as `d20+5 to hit`. Bad dice throw `Refused`, and nothing is sent.
   * @param {{ hidden?: boolean }} [options] A hidden roll is seen by this member alone, until `unhide`.
   */
  async roll(typed, { hidden = false } = {}) {
    return this.enter(`roll ${hidden ? 'hidden ' : ''}${parseDice(typed).canonical}`);
  }

  /**
   * Makes any entry once, from a command as a person would type it, and gives it when it has ended.
   * @param {string} command
   */
  async enter(command) {
    const signed = await this.#wish(command);
    if (isBlindAct(signed.act)) return this.#settleBlind(signed, signed.act.deck);
    const latest = () => this.book.get(signed.number) ?? signed;
    const hasEnded = () => latest().state !== 'open' && latest().state !== 'hidden';
    await this.until(() => hasEnded() || this.isDone);
    if (!hasEnded()) throw this.#whyDone();
    return latest();
  }

  /** Puts a move of your own game on the record. @param {string} text */
  move(text) {
    return this.enter(`move ${text}`);
  }

  /**
   * Shuffles a new deck. Like a roll, it comes out `complete` or `void`.
   * @param {string} deck @param {string | number | string[]} cards Such as `'standard'`, `104` or `['wolf*2', 'seer']`.
   */
  async shuffle(deck, cards) {
    const spaced = Array.isArray(cards) && cards.find((card) => /[ ,]/.test(card));
    if (spaced) throw new Refused('syntax', `a card has no space or comma in it, and \`${spaced}\` does`);
    return this.enter(`deck ${word(deck)} ${[cards].flat().join(' ')}`);
  }

  /** Deals from the top to a member, who alone is told the faces. @param {string} deck @param {string} name */
  async deal(deck, name, count = 1) {
    return this.enter(`deal ${word(deck)} ${word(name)} ${count}`);
  }

  /** Turns cards from the top face up. @param {string} deck */
  async turn(deck, count = 1) {
    return this.enter(`turn ${word(deck)} ${count}`);
  }

  /**
   * Plays cards face up, with proof.
   * @param {string} deck
   * @param {...(Card | string)} cards From `hand`, or their faces.
   */
  async show(deck, ...cards) {
    return this.enter(`show ${word(deck)} ${picksOf(cards)}`);
  }

  /** Puts cards away, unseen until the audit. @param {string} deck @param {...(Card | string)} cards */
  async discard(deck, ...cards) {
    return this.enter(`discard ${word(deck)} ${picksOf(cards)}`);
  }

  /**
   * Closes a deck. That opens every hand, and each member checks each card against the shuffle.
   * @param {string} deck
   */
  async audit(deck) {
    return this.enter(`audit ${word(deck)}`);
  }

  /** The cards of a deck that this member holds. @param {string} deck */
  hand(deck) {
    const board = this.#record.chain?.board;
    const held = board && this.name !== null ? heldBy(board, this.name) : [];
    return held.filter((card) => same(card.deck, deck)).map(this.#follower.faces.seen);
  }

  /**
   * Commits to a choice that not even the server sees, opens it once the others have sealed theirs, and gives the
   * round when it has ended.
   * @param {string} round @param {string[]} others @param {string} choice
   */
  async seal(round, others, choice) {
    const sealed = await this.enter(`seal ${word(round)} ${others.map(word).join(' ')} = ${choice}`);
    for (let number = sealed.number + 1; ; number++) {
      await this.until(() => this.book.get(number) || this.isDone);
      const entry = this.book.get(number);
      if (!entry) throw this.#whyDone();
      const ended = entry.rounds.find(({ name }) => same(name, round));
      if (ended) return ended;
    }
  }

  /** Ends a round that is stuck, without the choices that have not been unsealed. @param {string} round */
  async drop(round) {
    return this.enter(`drop ${word(round)}`);
  }

  /**
   * Each checked entry once it has ended, in the ledger's order, until this member leaves or the tray closes.
   * @param {number} [from] By default, the first since this client came. Older ones are fetched, without their `cards` and `rounds`.
   * @returns {AsyncGenerator<Entry>}
   */
  async *entries(from) {
    await this.until(() => this.#follower.start !== null || this.isDone);
    for (let number = from ?? (this.#follower.start ?? 0) + 1; ; number++) {
      while (!this.book.get(number) && number <= this.book.earlier.number) {
        await this.until(() => this.isCurrent || this.isDone);
        if (this.isDone) throw this.#whyDone();
        await this.loadEarlier();
      }
      const hasEnded = () => (this.book.get(number)?.state ?? 'open') !== 'open';
      await this.until(() => hasEnded() || this.isDone);
      if (this.problem && !(this.problem instanceof Disconnected)) throw this.problem;
      const entry = this.book.get(number);
      if (!entry || !hasEnded()) return;
      yield entry;
    }
  }

  /** @param {string} text */
  async say(text) {
    await this.#ask(`say ${text}`);
  }

  /** The maker's answer to someone who is knocking. @param {string} name @param {boolean} isWelcome */
  async admit(name, isWelcome) {
    await this.#ask(`join respond ${isWelcome ? 'yes' : 'no'} ${name}`).catch((problem) => {
      const hasGone = problem instanceof Refused && problem.code === 'out-of-order';
      if (!hasGone) throw problem;
    });
    this.company.answered(name);
    this.changed();
  }

  /** Leaves. The tray goes on. */
  async leave() {
    this.#record.isLeaving = true;
    this.#save();
    await this.#handOver();
    await this.#ask('closing');
    await this.until(() => this.isDone);
  }

  /** Adds older entries to `book`, checked against those that it has. */
  loadEarlier(count = 100) {
    return this.#step(async () => {
      await this.#follower.loadEarlier(count);
      await this.#drain();
    });
  }

  /** For `Trays`: asks to join, or to watch. */
  async request() {
    this.#save();
    await (this.name === null ? this.#connection.ask(`watch ${this.game}`) : this.#ask('join request check'));
  }

  /** For `Trays`: goes on from a rejoin's replays of tables with this name. @param {string[][]} replays */
  resume(replays) {
    if (this.isDone) return;
    const replay = replays.findLast((lines) => lines.some((line) => line.startsWith('head ')));
    this.#inbox = [];
    if (this.name === null || (this.id === null && !replay)) {
      void this.#step(() => this.request());
    } else if (replay) {
      replay.forEach((line) => this.receive(line));
    } else {
      this.lose();
    }
  }

  /** For `Trays`: the server no longer has this member. */
  lose() {
    this.#record.farewell ??= 'gone';
    this.#overdue.watch([], 0);
    this.changed();
  }

  /** For `Trays`. @param {string} message */
  receive(message) {
    if (this.isDone) return;
    this.#inbox.push(message);
    if (this.#inbox.length === 1) void this.#step(() => this.#drain());
  }

  /** Follows the tray no further. @param {unknown} problem */
  stop(problem) {
    if (this.isDone) return;
    this.problem = problem;
    this.#overdue.watch([], 0);
    this.changed();
  }

  /** @param {string} message */
  #ask(message) {
    return this.#connection.ask(`G ${this.game} | P ${clean(message)}`);
  }

  /**
   * A command on a blind deck ends when every holder has done its part. It gives its entry with the faces that are
   * known by then, or else the entry that ended the deck.
   * @param {Entry} entry @param {string} name
   */
  async #settleBlind(entry, name) {
    const deck = () => this.decks.find((each) => same(each.name, name) && each.number <= entry.number);
    const isSettled = () => this.book.get(entry.number) && !deck()?.awaited.length;
    await this.until(() => isSettled() || this.isDone);
    if (!isSettled()) throw this.#whyDone();
    const cards = deck()?.cards;
    if (cards) return { ...entry, cards: entry.cards.map(({ position }) => cards[position - 1]) };
    const isEnd = (/** @type {Entry} */ { act }) => endsBlindDeck(act) && 'deck' in act && same(act.deck, name);
    return this.book.entries.find((later) => later.number >= entry.number && isEnd(later)) ?? entry;
  }

  /** The server takes commands in order, so these go ahead of the `closing` that follows. */
  #handOver() {
    return this.#step(() => {
      this.#steppedAt = 0;
      return this.#drain();
    });
  }

  /** Adds the steps that blind decks wait for from this member. */
  async #addDueSteps() {
    const { chain, isLeaving } = this.#record;
    if (!chain || this.#steppedAt === chain.head.number) return;
    this.#steppedAt = chain.head.number;
    for (const deck of chain.blinds ?? []) {
      const waiting = this.#record.wishes.filter(({ command }) => command.startsWith(`blind ${deck.name} /`));
      // Unlike a roll, a step is wanted however long ago it was first due.
      waiting.forEach((wish) => (wish.askedAt = Date.now()));
      if (waiting.length > 0 && !isLeaving) continue;
      const owed = await this.#follower.holder.owed(deck);
      const fresh = owed.filter((command) => waiting.every((wish) => wish.command !== command));
      this.#record.wishes.push(...fresh.map((command) => ({ tag: newTag(), command, askedAt: Date.now() })));
    }
  }

  #whyDone() {
    return this.problem ?? new Refused('not-allowed', 'you are no longer at this tray');
  }

  /** @param {string} typed */
  async #addWish(typed) {
    const askedAt = Date.now();
    // Naming a card needs the hand, and sealing needs the tray's ID.
    if (isBoardVerb(cut(typed.trim().toLowerCase())[0]))
      await this.until(() => this.#follower.isCurrent || this.isDone);
    if (this.isDone) throw this.#whyDone();
    if (this.name === null) throw new Refused('not-allowed', 'a spectator must join first');
    const member = { id: this.id ?? '', name: this.name, hand: (/** @type {string} */ deck) => this.hand(deck) };
    const wish = { ...(await prepare(typed, member)), tag: newTag(), askedAt };
    if (this.#record.chain?.blinds?.length || wish.command.endsWith(' blind')) await this.#sign(wish);
    this.#record.wishes.push(wish);
    this.#fates.set(wish.tag, null);
    void this.#step(() => this.#drain());
    return wish;
  }

  /** It waits for the entry in hand, since a deck must stand still to be signed for. @param {Wish} wish */
  async #sign(wish) {
    const signing = this.#steps.then(() => this.#follower.holder.sign(wish.command));
    this.#steps = signing.then(() => {}).catch(() => {});
    wish.command = await signing;
  }

  /** @param {string} typed @returns {Promise<Entry>} */
  async #wish(typed) {
    const adding = this.#preparing.then(() => this.#addWish(typed));
    this.#preparing = adding.catch(() => {});
    const wish = await adding;
    await this.until(() => this.#fates.get(wish.tag) || this.isDone);
    const fate = this.#fates.get(wish.tag);
    this.#fates.delete(wish.tag);
    if (!fate || fate instanceof Error) throw fate ?? this.#whyDone();
    return fate;
  }

  /** @param {Wish} wish @param {Entry | Error} fate */
  #decide(wish, fate) {
    this.#record.wishes = this.#record.wishes.filter((other) => other !== wish);
    if (this.#fates.has(wish.tag)) this.#fates.set(wish.tag, fate);
    this.changed();
  }

  /** Steps run one at a time, in order. @param {() => unknown} work */
  #step(work) {
    this.#steps = this.#steps
      .then(() => this.isDone || work())
      .then(
        () => this.changed(),
        (problem) => this.#fail(problem),
      );
    return this.#steps;
  }

  /** @param {unknown} problem */
  #fail(problem) {
    if (problem instanceof Disconnected) return;
    if (isPassing(problem)) return this.#connection.drop();
    if (problem instanceof Fraud) this.#record.fraud = problem.message;
    this.stop(problem);
  }

  async #drain() {
    for (const line of this.#inbox.splice(0)) await this.#handle(line);
    if (this.#inbox.length > 0 || !this.#follower.isCurrent) return;
    await this.#addDueSteps();
    this.#sendWhatIsOwed();
  }

  /** @param {string} line */
  async #handle(line) {
    const [verb, rest] = cut(line);
    if (this.farewell) return;
    if (verb === 'terms') this.#beginAgain();
    if (verb === 'declined') this.#seeDeclined(rest);
    if (line === 'join respond no') this.#record.farewell = 'refused';
    if (line === 'closed' || line === 'closing') this.#seeDismissal(line === 'closed' ? 'left' : 'removed');
    if (line === 'finish fair') demand(this.#record.chain?.isClosed, 'it finished the tray without a `close` entry');
    if (line.startsWith('receipt id ')) await this.#checkReceipt();
    await this.#follower.see(verb, rest);
  }

  #beginAgain() {
    this.#outbox.forgetSent();
    this.#openedAt = 0;
    this.#steppedAt = 0;
  }

  /** @param {string} rest */
  #seeDeclined(rest) {
    const [tag, code, text] = cut(rest, 3);
    const wish = this.#record.wishes.find((each) => each.tag === tag && each.number === undefined);
    if (wish) this.#decide(wish, new Refused(code, text));
  }

  /** @param {'left' | 'removed'} farewell */
  #seeDismissal(farewell) {
    const isStillMember = this.#follower.isCurrent && this.#record.chain?.checking?.some((name) => name === this.name);
    demand(!isStillMember, 'it sent you away with no entry in the ledger to show it');
    this.#record.farewell = farewell;
  }

  #addDueOpenings() {
    const { chain, wishes } = this.#record;
    if (!chain || this.#openedAt === chain.head.number) return;
    this.#openedAt = chain.head.number;
    for (const command of this.#stake.dueOpenings(chain)) {
      const waiting = wishes.find((wish) => wish.command === command);
      // Unlike a roll, it is wanted however long ago it was first due.
      if (waiting) waiting.askedAt = Date.now();
      else wishes.push({ tag: newTag(), command, askedAt: Date.now() });
    }
  }

  #sendWhatIsOwed() {
    this.#addDueOpenings();
    const ownHidden = this.book.entries.filter((entry) => entry.state === 'hidden' && same(entry.name, this.name));
    if (this.farewell) this.#outbox.sendReveals();
    else this.#outbox.sendAll(this.#stake.pledge, ownHidden, this.gathering !== null);
    const { chain } = this.#record;
    this.#overdue.watch(chain && !this.isDone ? openRolls(chain) : [], Number(this.terms.deadline));
  }

  async #checkReceipt() {
    const { tray, chain } = this.#record;
    demand(tray && chain, 'it gave a receipt for a tray that it never showed');
    const { receipt, isSound } = await checkReceipt(
      joinParts(await this.#connection.ask(`receipt request ${tray.id}`)),
    );
    demand(
      isSound && same(receipt.key, tray.key) && receipt.seed === tray.seed,
      'the receipt is not a sound one of this tray',
    );
    demand(receipt.result === `${chain.head.number} ${chain.head.hash}`, 'the receipt does not hold the last entry');
    this.#record.farewell = chain.isClosed ? 'closed' : 'ended';
  }
}

const newTag = () => newRoot().slice(0, 16);

/** @param {(Card | string)[]} cards */
const picksOf = (cards) => cards.map((card) => (typeof card === 'object' ? `#${card.position}` : card)).join(' ');

/** Whether a rejoin, after a pause, may go better. @param {unknown} problem */
const isPassing = (problem) =>
  problem instanceof Refused && ['unavailable', 'limit', 'not-found'].includes(problem.code);
