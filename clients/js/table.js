import { Changing } from './changing.js';
import { Checker } from './checking/checker.js';
import { Intent } from './checking/intent.js';
import { canDealBlind } from './crypto.js';
import { demand, Disconnected, Fraud, Refused } from './errors.js';
import { Evidence } from './evidence.js';
import { sha256 } from './fairness.js';
import { isPresence, Presence } from './presence.js';
import { isBlind } from './rules/take5.js';
import { Secrets } from './secrets.js';
import { TableView } from './view.js';
import { clean, cut, joinParts, same, wholeNumber } from './wire.js';

/** @import { Connection } from './connection.js' */
/** @import { Memory, SeatRecord } from './memory.js' */

// How long `leave` waits for a draw that another seat is holding up.
const LEAVING_MS = 5000;

const CANNOT_HOLD =
  'this table deals blind, which takes X25519 from WebCrypto: an up-to-date browser, and a page over HTTPS or on localhost';

/** @param {string} hash Stands for the lines so far. @param {string} line */
const extend = (hash, line) => sha256(`${hash} ${line}`);

/**
 * A seat or a spectator's place. It commits, reveals when that is safe, and checks each line before `view` shows it.
 */
export class Table extends Changing {
  /** Why this client has stopped following the table: a `Fraud`, a `Refused`, or another error. @type {unknown} */
  problem = null;
  /** The receipt's checks, once the table has closed. @type {import('./receipt.js').Report | null} */
  report = null;
  /** The receipt as the server sent it. @type {Uint8Array<ArrayBuffer> | null} */
  receiptFile = null;
  /** The latest draw for which this seat has revealed on this connection. A dice table's roll counts as draw 1. */
  revealed = 0;
  /** @type {string | null} */
  ownDigest = null;
  /** Kept up to date if the client has the option `presence`. */
  presence = new Presence();
  /** @type {string[]} */
  #inbox = [];
  /** A spectator's lines, while it catches up. @type {string[] | null} */
  #backlog = null;
  #handled = 0;
  #steps = Promise.resolve();
  #isBehind = true;
  #rejoins = 0;
  /** The duties of a blind game that have been met on this connection. @type {Set<string>} */
  #dutiesMet = new Set();
  #connection;
  #memory;
  #record;
  #secrets;
  #intent;
  #checker;
  #evidence;

  /**
   * @param {string} name
   * @param {Connection} connection
   * @param {Memory} memory
   * @param {SeatRecord | null} record Null for a spectator.
   */
  constructor(name, connection, memory, record) {
    super();
    this.#connection = connection;
    this.#memory = memory;
    this.#record = record ?? { root: '', isMaker: false, trusts: true, seen: 0, seenHash: '', moves: [] };
    this.isPlayer = record !== null;
    this.view = new TableView(name);
    this.#evidence = new Evidence(name);
    this.#secrets = new Secrets(this.#record.root, this.view);
    this.#intent = new Intent(record && (memory.session?.name ?? ''), this.#record);
    const ownDigest = (/** @type {number} */ draw) => (this.#record.trusts ? null : this.#secrets.digest(draw));
    this.#checker = new Checker(this.view, ownDigest, this.#intent);
    /** The secrets and draws that have been checked so far. */
    this.audit = this.#checker.chance;
    if (record) memory.seats.set(name, record);
    if (record?.fraud) this.problem = Object.assign(new Fraud(record.fraud), { evidence: record.evidence ?? '' });
  }

  /** Whether nothing more will happen. */
  get isDone() {
    return this.problem !== null || (this.view.isClosed && (this.view.receiptId === null || this.receiptFile !== null));
  }

  /** Whether the game wants this seat's move, and it could be sent. */
  get awaitsMove() {
    const { seat, size, names, isOver, isDrawOwed, game } = this.view;
    const canSend = !this.problem && !this.#isBehind && this.#connection.status === 'open';
    const isInPlay = size > 0 && names.length > size && !isOver;
    return canSend && isInPlay && seat > 0 && !isDrawOwed && game.awaitsMove;
  }

  /** Whether this client cannot commit here, and so waits for `trust()` or `leave()`. */
  get needsTrust() {
    return this.view.seed !== '' && !this.view.isAudited && !this.#record.trusts && !this.view.isClosed;
  }

  /** Known even when the server has forgotten the table, so that `idOf` can find its receipt. */
  get seed() {
    return this.#record.seed;
  }

  get isMaker() {
    return this.#record.isMaker;
  }

  /** Takes a seat without a secret of its own. */
  async trust() {
    this.#record.trusts = true;
    this.#memory.save();
    await this.ask('digest trust');
  }

  /** Makes a move, such as `roll 2d6`. Throws `Refused` or `Disconnected`. @param {string} text */
  async move(text) {
    const [verb, rest] = cut(clean(text));
    const preparer = this.#checker.blindPlayer ?? this.view.game;
    const sent = {
      move: await preparer.prepare(`${verb.toLowerCase()} ${rest.trim()}`.trim(), this.#secrets),
      isSure: false,
    };
    // A move in the lobby is in no receipt, unless it crosses the start.
    const hasStarted = this.view.size > 0;
    this.#record.moves.push(sent);
    this.#memory.save();
    try {
      await this.ask(sent.move);
      sent.isSure = hasStarted;
    } catch (problem) {
      if (problem instanceof Refused) this.#record.moves = this.#record.moves.filter((move) => move !== sent);
      throw problem;
    }
    // So that whoever awaits a move then sees its effect.
    await this.#step(() => this.#memory.save());
  }

  /**
   * Sends a message that is not a move, such as `start`, `say hello` or `board request`, and gives its answer.
   * @param {string} message
   */
  async ask(message) {
    const line = clean(message);
    this.#noteWish(line.toLowerCase());
    this.#evidence.sent(line);
    return this.#connection.ask(`G ${this.view.name} | P ${line}`);
  }

  /**
   * Lets a draw that is under way finish first, since leaving in the middle of one can fail the table. At a blind
   * table, hands this seat's secret over, which turns its cards face up.
   */
  async leave() {
    await this.#handOver();
    await this.until(() => !this.view.isDrawOwed || this.isDone, AbortSignal.timeout(LEAVING_MS));
    await this.ask('closing');
  }

  /** Waits for the end. Throws what stopped the table, such as a `Fraud`. */
  async finished() {
    await this.until(() => this.isDone);
    if (this.problem) throw this.problem;
    return this.report;
  }

  /** For `Client`: asks for the seat, or for the spectator's lines. */
  async enter() {
    this.#memory.save();
    if (this.isPlayer) {
      this.#isBehind = false;
      await this.#askToJoin();
      this.#followPresence();
      return;
    }
    const backlog = (this.#backlog = /** @type {string[]} */ ([]));
    await this.#connection.ask(`watch ${this.view.name}`);
    this.#backlog = null;
    this.#catchUp([backlog]);
  }

  /** For `Client`: goes on from a rejoin's replays of tables with this name. @param {string[][]} replays */
  resume(replays) {
    if (this.isDone) return;
    if (this.isPlayer) this.#catchUp(replays);
    else this.enter().catch((problem) => problem instanceof Disconnected || this.stop(problem));
  }

  /** For `Client`. @param {string} message */
  receive(message) {
    if (isPresence(message)) {
      this.presence.see(message);
      this.changed();
      return;
    }
    if (this.problem) return;
    this.#evidence.received(message);
    (this.#backlog ?? this.#inbox).push(message);
    if (!this.#backlog && this.#inbox.length === 1) void this.#step(() => this.#drain());
  }

  /** Follows the table no further. @param {unknown} problem */
  stop(problem) {
    if (this.isDone) return;
    this.problem = problem;
    this.changed();
  }

  /** The checker takes a lost seat for a lie, unless the player has asked for that. @param {string} message */
  #noteWish(message) {
    if (message === 'closing') this.#record.wantsToLeave = true;
    else if (message === 'spectate') this.#record.wantsToSpectate = true;
    else return;
    this.#memory.save();
  }

  async #askToJoin() {
    await this.ask('join request').catch(async (problem) => {
      if (!(problem instanceof Refused) || problem.code !== 'needs-check') throw problem;
      if (!(await canDealBlind())) throw new Refused(problem.code, CANNOT_HOLD);
      await this.ask('join request check');
    });
  }

  async #handOver() {
    const player = this.#checker.blindPlayer;
    if (!player) return;
    player.isLeaving = true;
    void this.#step(() => this.#drain());
    await this.until(() => player.hasLeft || this.view.isOver || this.isDone, AbortSignal.timeout(LEAVING_MS));
  }

  #followPresence() {
    if (!this.#connection.wantsPresence) return;
    this.presence.expectAll();
    // The game goes on without it, as at an older server.
    this.ask('presence request follow').catch(() => {});
  }

  /** Steps run one at a time, in order. @param {() => unknown} work */
  #step(work) {
    this.#steps = this.#steps
      .then(() => this.problem || work())
      .then(
        () => this.changed(),
        (problem) => this.#stumble(problem),
      );
    return this.#steps;
  }

  /** @param {unknown} problem */
  #stumble(problem) {
    if (problem instanceof Fraud) {
      problem.evidence = this.#evidence.write(problem.message, this.#connection.serverKey);
      this.#memory.noteFraud(this.#record, problem);
    }
    // A server that cannot store anything just now is tried again by a rejoin.
    const isUnavailable = problem instanceof Refused && problem.code === 'unavailable';
    if (isUnavailable) this.#connection.drop();
    if (isUnavailable || problem instanceof Disconnected) this.#isBehind = true;
    else this.stop(problem);
  }

  /** @param {string[][]} replays */
  #catchUp(replays) {
    const { seed } = this.#record;
    const isOwn = (/** @type {string[]} */ lines) =>
      !this.isPlayer ||
      (lines[0]?.startsWith('join respond') && !lines.includes('closing') && !lines.includes('closed'));
    const replay = replays.findLast((lines) => (seed ? lines.includes(`seed ${seed}`) : isOwn(lines))) ?? [];
    // An empty replay is that of a request which the host has yet to answer, or of a maker who has yet to ask.
    const isAsking = !this.isMaker && replays.some((lines) => lines.length === 0);
    const rejoin = ++this.#rejoins;
    this.#inbox = [];
    this.#isBehind = true;
    this.#evidence.replayed(replay);
    void this.#step(async () => {
      if (this.#record.seen > 0 && replay.length === 0)
        throw new Refused('no-such-game', 'the server no longer has this table');
      let hash = '';
      for (const line of replay.slice(0, this.#record.seen)) hash = await extend(hash, line);
      if (rejoin !== this.#rejoins) return;
      // Release 1.0 kept no hash where it had no WebCrypto, and then had sent no digest either.
      if (this.#record.seenHash === '') this.#record.seenHash = hash;
      demand(
        hash === this.#record.seenHash,
        'its replay differs from what it sent before, so a digest, a purpose or a result has changed',
      );
      this.#inbox = replay.slice(this.#handled).concat(this.#inbox);
      this.#isBehind = false;
      this.revealed = 0;
      this.#dutiesMet.clear();
      if (replay.length === 0 && this.isPlayer && !isAsking) await this.#askToJoin();
      this.#followPresence();
      await this.#drain();
    });
  }

  async #drain() {
    if (this.#isBehind) return;
    for (const line of this.#inbox.splice(0)) await this.#handle(line);
    // The digests and the purpose are stored before a secret leaves, so a server that has seen it cannot choose again.
    this.#memory.save();
    if (this.#inbox.length === 0) await this.#answer();
  }

  /** @param {string} line */
  async #handle(line) {
    const { view } = this;
    const record = this.#record;
    const [verb, rest] = cut(line);
    // A `closing` that crossed the table's own is answered by a `closed`, which no replay has.
    if (view.isClosed) return;
    if (verb === 'digest') return this.#confirmDigest(cut(rest, 3));
    // These are for the table's maker or its former player: the request came too late, and its refusal follows.
    if (this.#checker.step === 'asking' && verb !== 'join' && verb !== 'closed') return;

    // The digests come first, since a link that breaks while they are asked for must leave this line untouched.
    const isStart = verb === 'size' && this.#checker.step === 'lobby' && (view.hasCommitted || !this.isPlayer);
    const digests = isStart ? (record.digests ?? (await this.#askDigests())) : null;
    this.#intent.isRereading = this.#handled < record.seen;
    for (const shown of await this.#checker.see(line)) view.see(cut(shown)[0], cut(shown)[1]);
    if (verb === 'terms' && isBlind(view.terms)) view.isAudited &&= await canDealBlind();
    if (digests) {
      await this.audit.begin(digests);
      view.digests = record.digests = digests;
    }
    if (verb === 'seed') record.seed ??= rest;
    if (verb === 'seed' && view.isAudited && !record.trusts) this.ownDigest = await this.#secrets.digest(1);
    this.#handled++;
    if (this.#handled <= record.seen) return;
    record.seenHash = await extend(record.seenHash, line);
    record.seen = this.#handled;
  }

  /** @param {string[]} words */
  #confirmDigest([, seat, digest]) {
    const known = this.view.digests[wholeNumber(seat)];
    demand(known !== undefined, 'it gave a digest for a seat that the table did not have');
    demand(same(known ?? '-', digest), 'the digests have changed since you recorded them');
  }

  async #askDigests() {
    const answers = (await this.ask('digest request all')).map((line) => cut(line, 4));
    demand(
      answers.every((words, seat) => wholeNumber(words[2]) === seat),
      "it left out or reordered a seat's digest",
    );
    return answers.map(([, , , digest]) => (digest === '-' ? null : digest.toUpperCase()));
  }

  /** Sends whatever this seat owes. */
  async #answer() {
    const { view } = this;
    if (view.receiptId && !this.receiptFile) return this.#checkReceipt(view.receiptId);
    if (view.isOver || !this.isPlayer || view.seed === '') return;
    if (!view.hasCommitted && !this.needsTrust) return this.#commit();
    if (this.#checker.blindPlayer) return this.#holdDeck(this.#checker.blindPlayer);
    const draw = this.#checker.dueDraw;
    if (!this.ownDigest || draw <= this.revealed) return;
    this.revealed = draw;
    await this.#pay(await this.#secrets.reveal(draw));
  }

  /** @param {import('./checking/blind-player.js').BlindPlayer} player */
  async #holdDeck(player) {
    const { turn, duty, overdueFace } = player;
    const owed = `${turn} ${duty ?? 'card'}`;
    if (this.#dutiesMet.has(owed) || !(duty ?? overdueFace)) return;
    this.#dutiesMet.add(owed);
    if (duty) await Promise.all((await player.owedMoves()).map((move) => this.#pay(move)));
    // The player's own card may have got there first.
    else this.move(`card ${overdueFace}`).catch(() => {});
  }

  async #commit() {
    if (!this.ownDigest) return this.#pay('digest trust');
    for (const move of await this.view.game.joiningMoves(this.#secrets)) await this.#pay(move);
    await this.#pay(`digest reveal ${this.ownDigest}`);
  }

  /** @param {string} message */
  async #pay(message) {
    await this.ask(message).catch((problem) => {
      // A table that has moved on says so in its own lines.
      if (problem instanceof Refused && problem.code === 'step-refused') return;
      const isOutdated = problem instanceof Refused && ['out-of-order', 'not-allowed'].includes(problem.code);
      if (!isOutdated || this.#inbox.length === 0) throw problem;
    });
  }

  /** @param {string} id */
  async #checkReceipt(id) {
    const answer = await this.#connection.ask(`receipt request ${id}`).catch((problem) => {
      if (problem instanceof Refused && problem.code === 'not-found') return /** @type {string[]} */ ([]);
      throw problem;
    });
    answer.forEach((line) => this.#evidence.received(line));
    demand(answer.includes('receipt end'), 'it withholds the receipt');
    const file = joinParts(answer);
    this.report = await this.#checker.checkReceipt(file, this.#connection.serverKey);
    this.view.names = this.report.receipt.seats.map((seat) => seat.name);
    this.receiptFile = file;
  }
}
