import { Changing } from './changing.js';
import { Connection } from './connection.js';
import { Disconnected, Refused } from './errors.js';
import { newRoot } from './fairness.js';
import { Memory } from './memory.js';
import { isPresence, Presence } from './presence.js';
import { Table } from './table.js';
import { Trays } from './tray/trays.js';
import { cut, isName, joinParts, readTerms, writeTerms } from './wire.js';

/** @import { Options } from './connection.js' */
/** @import { SeatRecord } from './memory.js' */
/**
 * @typedef {{ name: string, isOpen: boolean, seated: number, size: number, host: string, terms: import('./wire.js').Terms }} Listing
 */

// How many finished tables stay in `tables` and in the store.
const KEPT_TABLES = 10;

/**
 * Connects, and fails at once if the server is not there. From then on the client reconnects by itself.
 * @param {string} url Such as `ws://127.0.0.1:22201/ws`.
 * @param {Options} [options]
 */
export async function connect(url, options) {
  const client = new Client(url, options);
  await client.until(() => client.status !== 'connecting');
  if (client.status === 'open') return client;
  client.close();
  throw client.problem;
}

/** @param {string} game */
function checkedName(game) {
  if (!isName(game)) throw new Refused('syntax', "a table's name is 1 to 32 of A-Z a-z 0-9 _ . : -");
  return game;
}

/** A session on a server, at any number of tables. */
export class Client extends Changing {
  /** By name in lower case. @type {Map<string, Table>} */
  tables = new Map();
  #memory;
  #connection;

  /** Starts to connect. @param {string} url @param {Options} [options] */
  constructor(url, options = {}) {
    super();
    this.options = { ...options };
    this.#memory = new Memory(options.storage);
    this.#connection = new Connection(url, this.options, this.#memory, {
      isAnswer: (game, message) =>
        this.trays.isAnswer(game, message) ||
        (this.table(game)?.view.game.answerVerbs.includes(cut(message)[0]) ?? isPresence(message)),
      onTableLine: (game, message) => {
        this.table(game)?.receive(message);
        this.trays.get(game)?.receive(message);
      },
      onOpen: (replays) => {
        this.tables.forEach((table) =>
          table.resume(replays.filter(({ game }) => this.table(game) === table).map(({ lines }) => lines)),
        );
        this.trays.resume(replays);
      },
      onKeyChanged: (problem) => [...this.tables.values(), ...this.trays.all].forEach((place) => place.stop(problem)),
      onSessionEnd: () => {
        this.tables.forEach(
          (table) =>
            table.isPlayer && this.#remove(table, new Refused('bad-key', 'the server no longer knows this session')),
        );
        this.trays.endSession();
      },
    });
    /** Opens, joins and watches trays, which have members in place of seats. @type {Trays} */
    this.trays = new Trays(this.#connection, options.storage, () => this.name);
    this.trays.addEventListener('change', () => this.changed());
    this.#connection.addEventListener('change', () => this.changed());
    this.#memory.seats.forEach((record, game) => this.#add(game, record));
    void this.open();
  }

  get status() {
    return this.#connection.status;
  }

  /** Why the last attempt to connect failed. */
  get problem() {
    return this.#connection.problem;
  }

  /** The public key that signs this server's receipts, in hex. */
  get serverKey() {
    return this.#connection.serverKey;
  }

  /** What the server's operator last told everyone, or empty. */
  get notice() {
    return this.#connection.notice;
  }

  /** Null until a command has needed one. */
  get name() {
    return this.#memory.session?.name ?? null;
  }

  /** Connects now: after `locked`, `replaced` or a pause between retries. */
  open() {
    return this.#connection.open();
  }

  /** Goes on with a server whose key has changed, as a new player without seats. @param {string} key The new one. */
  acceptKey(key) {
    this.options.serverKey = key;
    return this.logOut();
  }

  close() {
    this.#connection.stop('closed');
    this.tables.forEach((table) => table.stop(new Disconnected()));
    this.trays.close();
  }

  /** Gives up the session and its seats, so that the next table is joined under `options.name`. */
  async logOut() {
    this.#connection.endSession();
    this.#memory.save();
    await this.open();
  }

  /**
   * Sends protocol lines as they are, and gives the answer's lines. Throws `Refused` or `Disconnected`.
   * @param {string[]} lines
   */
  ask(...lines) {
    return this.#connection.ask(...lines);
  }

  /** @param {string} game */
  table(game) {
    return this.tables.get(game.toLowerCase());
  }

  /**
   * One page of the public tables. `more` is the `after` of the next.
   * @param {{ rules?: string, after?: string }} [which]
   */
  async list({ rules = '', after } = {}) {
    const lines = (await this.ask(`list ${rules} ${writeTerms({ after })}`)).map((line) => cut(line, 6));
    /** @type {Listing[]} */
    const tables = lines
      .filter(([verb]) => verb === 'table')
      .map(([, name, stage, seats, host, terms]) => ({
        name,
        isOpen: stage === 'RAND',
        seated: parseInt(seats),
        size: Number(seats.split('/')[1]),
        host,
        terms: readTerms(terms),
      }));
    return { tables, more: lines.find(([verb]) => verb === 'more')?.[1] };
  }

  /**
   * Opens a house table, and takes a seat at it.
   * @param {string} rules
   * @param {Record<string, string | number | undefined>} [terms] The game's, and `size`, `bots`, `game` and the table's settings.
   */
  async create(rules, terms = {}) {
    await this.#connection.logIn();
    const answer = await this.ask(`new ${rules} ${writeTerms(terms)}`);
    const [, game = ''] = answer.map((line) => cut(line)).find(([verb]) => verb === 'created') ?? [];
    return this.#sit(game, true, `rules=${rules} ${writeTerms(terms)}`.trim());
  }

  /** Asks for a seat. The table then commits, reveals and checks by itself. @param {string} game */
  async join(game) {
    await this.#connection.logIn();
    return this.#sit(game, false);
  }

  /** Opens a table like one that has just closed, unless another player has, and takes a seat. @param {string} game */
  async rematch(game) {
    await this.ask(`G ${checkedName(game)} | P rematch`);
    return this.#sit(game, this.table(game)?.presence.rematchMaker === this.name);
  }

  /** How a table stands now. An unlisted one tells outsiders no names. @param {string} game */
  async presence(game) {
    const answer = await this.ask(`G ${checkedName(game)} | P presence request`);
    // Where this client has the table, the answer has gone to that.
    const presence = this.table(game)?.presence ?? new Presence();
    answer.filter(isPresence).forEach((line) => presence.see(line));
    return presence;
  }

  /** @param {string} game */
  watch(game) {
    return this.#enter(game, null);
  }

  /** A receipt's bytes, unchecked. @param {string} id */
  async receipt(id) {
    return joinParts(await this.ask(`receipt request ${id}`));
  }

  /**
   * @param {string} game
   * @param {boolean} isMaker
   * @param {string} [asked] The words that its terms must follow from.
   */
  #sit(game, isMaker, asked) {
    return this.#enter(game, { root: newRoot(), isMaker, asked, trusts: false, seen: 0, seenHash: '', moves: [] });
  }

  /** @param {string} game @param {SeatRecord | null} record */
  async #enter(game, record) {
    const present = this.table(checkedName(game));
    const isLive = present !== undefined && !present.isDone;
    if (isLive && (present.isPlayer || !record)) return present;
    if (present) this.#remove(present, new Disconnected());
    // Only a new connection ends the watching, and a seat must not get a spectator's lines too.
    if (isLive) await this.open();
    [...this.tables.values()]
      .filter((table) => table.isDone)
      .slice(0, -KEPT_TABLES)
      .forEach((table) => this.#remove(table, null));
    const table = this.#add(game, record);
    try {
      await table.enter();
    } catch (problem) {
      // After a lost connection, the table asks again by itself.
      if (problem instanceof Disconnected && this.status !== 'closed') return table;
      this.#remove(table, problem);
      throw problem;
    }
    return table;
  }

  /** @param {string} game @param {SeatRecord | null} record */
  #add(game, record) {
    const table = new Table(game, this.#connection, this.#memory, record);
    table.addEventListener('change', () => this.changed());
    this.tables.set(game.toLowerCase(), table);
    return table;
  }

  /**
   * The store follows at its next save.
   * @param {Table} table
   * @param {unknown} problem For whoever still waits on it.
   */
  #remove(table, problem) {
    table.stop(problem);
    this.tables.delete(table.view.name.toLowerCase());
    this.#memory.seats.delete(table.view.name);
  }
}
