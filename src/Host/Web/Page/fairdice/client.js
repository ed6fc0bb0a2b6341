import { Changing } from './changing.js';
import { Disconnected, Refused } from './errors.js';
import { newRoot } from './fairness.js';
import { Link } from './link.js';
import { Memory } from './memory.js';
import { Table } from './table.js';
import { cut, isName, joinParts, readTerms, writeTerms } from './wire.js';

/**
 * @typedef {object} Options
 * @property {string} [name] The name to log in with when one is first needed. Without one, a guest's is made up.
 * @property {string} [password] The server's, if it has one.
 * @property {import('./memory.js').Store} [storage] Keeps the session and its secrets, so that a new client resumes the seats.
 * @property {new (url: string) => any} [WebSocket] For Node 20, which has none: pass the `ws` package's.
 */
/** @typedef {{ name: string, isOpen: boolean, seated: number, size: number, host: string, terms: import('./wire.js').Terms }} Listing */

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 8000;

// How many finished tables stay in `tables` and in the store.
const KEPT_TABLES = 10;

/** Connects, and fails at once if the server is not there. From then on the client reconnects by itself. @param {string} url Such as `ws://127.0.0.1:22201/ws`. @param {Options} [options] */
export async function connect(url, options) {
  const client = new Client(url, options);
  await client.until(() => client.status !== 'connecting');
  if (client.status === 'open') return client;
  client.close();
  throw client.problem;
}

/** A session on a server, at any number of tables. */
export class Client extends Changing {
  /** `locked` wants a password, and `replaced` means that another connection has the session; `open()` tries again. @type {'connecting' | 'open' | 'reconnecting' | 'locked' | 'replaced' | 'closed'} */
  status = 'connecting';
  /** Why the last attempt to connect failed. @type {unknown} */
  problem = null;
  serverKey = '';
  /** By name in lower case. @type {Map<string, Table>} */
  tables = new Map();
  /** @type {Link | null} */
  #link = null;
  /** The replays so far, while a rejoin is under way. @type {{ game: string, lines: string[] }[]} */
  #replays = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;
  #retryMs = FIRST_RETRY_MS;
  #url;
  #memory;

  /** Starts to connect. @param {string} url @param {Options} [options] */
  constructor(url, options = {}) {
    super();
    this.#url = url;
    this.options = { ...options };
    this.#memory = new Memory(options.storage);
    this.#memory.seats.forEach((record, game) => this.#add(game, record));
    void this.open();
  }

  /** Null until a command has needed one. */
  get name() {
    return this.#memory.session?.name ?? null;
  }

  /** Connects now, in place of any connection that there is. */
  async open() {
    this.#hangUp();
    const link = (this.#link = new Link(new (this.options.WebSocket ?? WebSocket)(this.#url), {
      isAnswer: (game, message) => this.table(game)?.view.game.answerVerbs.includes(cut(message)[0]) ?? false,
      onTableLine: (game, message) => this.#route(game, message),
      onClose: farewell => this.#link === link && this.#lost(farewell),
    }));
    try {
      await this.#greet(link);
      [this.problem, this.#retryMs] = [null, FIRST_RETRY_MS];
      this.#setStatus('open');
      this.tables.forEach(table => table.resume(this.#replays.filter(replay => this.table(replay.game) === table).map(replay => replay.lines)));
      this.#replays = [];
    } catch (problem) {
      this.problem = problem;
      if (this.#link !== link) return;
      if (problem instanceof Refused && ['bad-password', 'limit'].includes(problem.code) && this.serverKey) this.#stop('locked');
      else link.close();
    }
  }

  /** Drops the connection, which is then made again after a pause. */
  drop() {
    this.#link?.close();
  }

  close() {
    this.#stop('closed');
    this.tables.forEach(table => table.stop(new Disconnected()));
  }

  /** Gives up the session and its seats, so that the next table is joined under `options.name`. */
  async logOut() {
    this.#forgetSession();
    this.#memory.save();
    this.#setStatus('connecting');
    await this.open();
  }

  /** Sends protocol lines as they are, and gives the answer's lines. Throws `Refused` or `Disconnected`. @param {string[]} lines */
  async ask(...lines) {
    if (this.status !== 'open' || !this.#link) throw new Disconnected();
    return this.#link.ask(...lines);
  }

  /** @param {string} game */
  table(game) {
    return this.tables.get(game.toLowerCase());
  }

  /** One page of the public tables. `more` is the `after` of the next. @param {{ rules?: string, after?: string }} [which] */
  async list({ rules = '', after } = {}) {
    const lines = (await this.ask(`list ${rules} ${writeTerms({ after })}`)).map(line => cut(line, 6));
    /** @type {Listing[]} */
    const tables = lines.filter(([verb]) => verb === 'table').map(([, name, stage, seats, host, terms]) =>
      ({ name, isOpen: stage === 'RAND', seated: parseInt(seats), size: Number(seats.split('/')[1]), host, terms: readTerms(terms) }));
    return { tables, more: lines.find(([verb]) => verb === 'more')?.[1] };
  }

  /** Opens a house table, and takes a seat at it. @param {string} rules @param {Record<string, string | number | undefined>} [terms] Also `size`, `bots`, `game` and settings. */
  async create(rules, terms = {}) {
    await this.#logIn();
    const answer = await this.ask(`new ${rules} ${writeTerms(terms)}`);
    return this.#sit(answer.map(line => cut(line)).find(([verb]) => verb === 'created')?.[1] ?? '', true);
  }

  /** Asks for a seat. The table then commits, reveals and checks by itself. @param {string} game */
  async join(game) {
    await this.#logIn();
    return this.#sit(game, false);
  }

  /** @param {string} game */
  watch(game) {
    return this.#enter(game, null);
  }

  /** A receipt's bytes, unchecked. @param {string} id */
  async receipt(id) {
    return joinParts(await this.ask(`receipt request ${id}`));
  }

  /** @param {Link} link */
  async #greet(link) {
    const hello = (await link.greeting).map(line => cut(line, 4)).find(([verb]) => verb === 'hello');
    if (hello?.[2] !== '1') throw new Refused('syntax', 'the server does not speak version 1 of the protocol');
    this.serverKey = hello[3];
    // Without a password, a harmless question shows whether one is needed.
    await link.ask(this.options.password ? `password ${this.options.password}` : 'list dice');
    this.#replays = [];
    const session = this.#memory.session;
    try {
      // A session's key goes only to the server that issued it.
      if (session?.serverKey === this.serverKey) await link.ask(`rejoin ${session.name} ${session.key}`);
      else this.#forgetSession();
    } catch (problem) {
      if (!(problem instanceof Refused && problem.code === 'bad-key')) throw problem;
      this.#forgetSession();
    }
  }

  async #logIn() {
    if (this.#memory.session) return;
    const name = this.options.name || `guest-${newRoot().slice(0, 6).toLowerCase()}`;
    if (!isName(name)) throw new Refused('syntax', 'a name is 1 to 32 of A-Z a-z 0-9 _ . : -');
    const [, given, key] = cut((await this.ask(`login ${name}`))[0], 3);
    this.#memory.session = { name: given, key, serverKey: this.serverKey };
    this.#memory.save();
  }

  #forgetSession() {
    this.#memory.session = null;
    for (const table of [...this.tables.values()].filter(({ isPlayer }) => isPlayer)) {
      table.stop(new Refused('bad-key', 'the server no longer knows this session'));
      this.#remove(table);
    }
  }

  /** @param {string} game @param {boolean} isMaker */
  #sit(game, isMaker) {
    return this.#enter(game, { root: newRoot(), isMaker, trusts: false, seen: 0, seenHash: '', moves: [] });
  }

  /** @param {string} game @param {import('./memory.js').SeatRecord | null} record */
  async #enter(game, record) {
    if (!isName(game)) throw new Refused('syntax', "a table's name is 1 to 32 of A-Z a-z 0-9 _ . : -");
    const present = this.table(game);
    if (present && !present.isDone) {
      if (present.isPlayer || !record) return present;
      // Only a new connection ends the watching, and a seat must not get a spectator's lines too.
      this.#remove(present);
      this.#setStatus('connecting');
      await this.open();
    }
    const done = [...this.tables.values()].filter(table => table.isDone);
    done.filter((table, index) => table === present || index < done.length - KEPT_TABLES).forEach(table => this.#remove(table));
    const table = this.#add(game, record);
    try {
      await table.enter();
    } catch (problem) {
      table.stop(problem);
      this.#remove(table);
      throw problem;
    }
    return table;
  }

  /** @param {string} game @param {import('./memory.js').SeatRecord | null} record */
  #add(game, record) {
    const table = new Table(game, this, this.#memory, record);
    table.addEventListener('change', () => this.changed());
    this.tables.set(game.toLowerCase(), table);
    return table;
  }

  /** @param {Table} table */
  #remove(table) {
    this.tables.delete(table.view.name.toLowerCase());
    this.#memory.seats.delete(table.view.name);
    this.#memory.save();
  }

  /** @param {string} game @param {string} message */
  #route(game, message) {
    if (this.status === 'open') {
      this.table(game)?.receive(message);
    } else if (message === 'replay begin') {
      this.#replays.push({ game, lines: [] });
    } else if (message !== 'replay end') {
      // A live line may come between a table's replay and the end of the rejoin.
      this.#replays.findLast(replay => replay.game === game)?.lines.push(message);
    }
  }

  /** @param {string} farewell */
  #lost(farewell) {
    if (farewell === 'replaced') return this.#stop('replaced');
    this.problem ??= new Disconnected();
    this.#retry = setTimeout(() => this.open(), this.#retryMs * (0.5 + Math.random() / 2));
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
    this.#setStatus('reconnecting');
  }

  /** @param {Client['status']} status */
  #stop(status) {
    this.#hangUp();
    this.#setStatus(status);
  }

  #hangUp() {
    const link = this.#link;
    this.#link = null;
    clearTimeout(this.#retry);
    link?.close();
  }

  /** @param {Client['status']} status */
  #setStatus(status) {
    this.status = status;
    this.changed();
  }
}
