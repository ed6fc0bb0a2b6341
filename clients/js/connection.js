import { Changing } from './changing.js';
import { Disconnected, KeyChanged, Refused } from './errors.js';
import { newRoot } from './fairness.js';
import { Link } from './link.js';
import { cut, isName, same } from './wire.js';

/**
 * @typedef {object} Options
 * @property {string} [name] The name to log in with when one is first needed. Without one, a guest's is made up.
 * @property {string} [password] The server's, if it has one.
 * @property {import('./memory.js').Store} [storage] Keeps the session and its secrets, so that a new client resumes the seats.
 * @property {string} [serverKey] The key that the server must have. By default, the one that it showed first.
 * @property {boolean} [presence] Whether each table keeps its `presence` up to date.
 * @property {new (url: string) => any} [WebSocket] In place of the platform's. Under Node, the package's `connect` brings that of `ws`.
 */
/**
 * `locked` wants a password, `replaced` means that another connection has the session, and `kicked` that the operator
 * ended this one. `key-changed` waits for `acceptKey`.
 * @typedef {'connecting' | 'open' | 'reconnecting' | 'locked' | 'replaced' | 'kicked' | 'key-changed' | 'closed'} Status
 */
/** @typedef {{ game: string, lines: string[] }} Replay */

/**
 * @typedef {object} Owner
 * @property {(game: string, message: string) => boolean} isAnswer
 * @property {(game: string, message: string) => void} onTableLine
 * @property {(replays: Replay[]) => void} onOpen
 * @property {() => void} onSessionEnd
 * @property {(problem: KeyChanged) => void} onKeyChanged
 */

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 8000;

/** A session that outlives its links: it connects, gives the password, rejoins, and does so again after each loss. */
export class Connection extends Changing {
  /** @type {Status} */
  status = 'connecting';
  /** Why the last attempt to connect failed. @type {unknown} */
  problem = null;
  serverKey = '';
  /** What the server's operator last told everyone. */
  notice = '';
  /** @type {Link | null} */
  #link = null;
  /** @type {Replay[]} */
  #replays = [];
  /** @type {Promise<void> | null} */
  #login = null;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;
  #retryMs = FIRST_RETRY_MS;
  #url;
  #options;
  #memory;
  #owner;

  /** @param {string} url @param {Options} options @param {import('./memory.js').Memory} memory @param {Owner} owner */
  constructor(url, options, memory, owner) {
    super();
    this.#url = url;
    this.#options = options;
    this.#memory = memory;
    this.#owner = owner;
  }

  get wantsPresence() {
    return this.#options.presence === true;
  }

  /** Connects now, in place of any link that there is. */
  async open() {
    this.stop(this.status === 'open' ? 'connecting' : this.status);
    const link = (this.#link = new Link(new (this.#options.WebSocket ?? WebSocket)(this.#url), {
      isAnswer: this.#owner.isAnswer,
      onTableLine: (game, message) => this.#route(game, message),
      onNotice: (text) => {
        this.notice = text;
        this.changed();
      },
      onClose: (farewell) => this.#link === link && this.#lost(farewell),
    }));
    try {
      await this.#greet(link);
    } catch (problem) {
      this.problem = problem;
      if (problem instanceof KeyChanged && this.#link === link) {
        this.stop('key-changed');
        return this.#owner.onKeyChanged(problem);
      }
      // Too many guesses are refused as a limit.
      const wantsPassword = problem instanceof Refused && (problem.code === 'bad-password' || this.status === 'locked');
      return wantsPassword && this.#link === link ? this.stop('locked') : link.close();
    }
    if (this.#link !== link) return;
    this.status = 'open';
    this.problem = null;
    this.#retryMs = FIRST_RETRY_MS;
    this.#owner.onOpen(this.#replays.splice(0));
    this.changed();
  }

  /** Ends the link, and makes no other until `open`. @param {Status} status */
  stop(status) {
    const link = this.#link;
    this.#link = null;
    this.status = status;
    clearTimeout(this.#retry);
    link?.close();
    this.changed();
  }

  /** Ends the link, which is then made again after a pause. */
  drop() {
    this.#link?.close();
  }

  /** @param {string[]} lines */
  async ask(...lines) {
    if (this.status !== 'open' || !this.#link) throw new Disconnected();
    return this.#link.ask(...lines);
  }

  async logIn() {
    if (!this.#memory.session) await (this.#login ??= this.#beginSession().finally(() => (this.#login = null)));
  }

  endSession() {
    this.#memory.session = null;
    this.#owner.onSessionEnd();
  }

  async #beginSession() {
    const wish = this.#options.name || `guest-${newRoot().slice(0, 6).toLowerCase()}`;
    if (!isName(wish)) throw new Refused('syntax', 'a name is 1 to 32 of A-Z a-z 0-9 _ . : -');
    const [, name, key] = cut((await this.ask(`login ${wish}`))[0], 3);
    this.#memory.session = { name, key, serverKey: this.serverKey };
    this.#memory.save();
  }

  /** @param {Link} link */
  async #greet(link) {
    const hello = (await link.greeting).map((line) => cut(line, 4)).find(([verb]) => verb === 'hello');
    if (hello?.[2] !== '1') throw new Error('the server does not speak version 1 of the protocol');
    const known = this.#options.serverKey || this.serverKey || this.#memory.session?.serverKey;
    if (known && !same(known, hello[3])) throw new KeyChanged(known, hello[3]);
    this.serverKey = hello[3];
    this.#replays = [];
    // Without a password, a harmless question shows whether one is needed.
    await link.ask(this.#options.password ? `password ${this.#options.password}` : 'list dice');
    const { session } = this.#memory;
    if (session?.serverKey !== this.serverKey) return this.endSession();
    await link.ask(`rejoin ${session.name} ${session.key}`).catch((problem) => {
      if (!(problem instanceof Refused && problem.code === 'bad-key')) throw problem;
      this.endSession();
    });
  }

  /** @param {string} game @param {string} message */
  #route(game, message) {
    if (this.status === 'open') this.#owner.onTableLine(game, message);
    else if (message === 'replay begin') this.#replays.push({ game, lines: [] });
    // A live line may come between a table's replay and the end of the rejoin.
    else if (message !== 'replay end') this.#replays.findLast((replay) => replay.game === game)?.lines.push(message);
  }

  /** @param {string} farewell */
  #lost(farewell) {
    this.problem ??= new Disconnected();
    if (farewell === 'replaced' || farewell === 'kicked') return this.stop(farewell);
    this.stop('reconnecting');
    this.#retry = setTimeout(() => this.open(), this.#retryMs * (0.5 + Math.random() / 2));
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
  }
}
