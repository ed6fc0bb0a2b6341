import { Disconnected, Refused } from '../errors.js';
import { cut } from '../wire.js';

/** @import { Connection } from '../connection.js' */
/** @import { TrayRecord, Wish } from './record.js' */

// A command that never arrived is not sent again after this, since the game has moved on.
const STALE_MS = 5 * 60_000;

/** @param {Wish} wish */
export const passedOver = (wish) =>
  new Refused('out-of-order', `the tray did not make \`${wish.command}\` when its turn came`);

/** @param {Wish} wish */
const commandOf = ({ tag, command }) => `once ${tag} ${command}`;

/** Sends what a member owes, once on each connection. Nothing waits for an answer, so a slow one holds up no line. */
export class Outbox {
  /** @type {Set<string>} */
  #sent = new Set();
  #connection;
  #record;
  #save;
  #onFailed;

  /**
   * @param {Connection} connection
   * @param {TrayRecord} record
   * @param {() => void} save
   * @param {(wish: Wish, problem: Error) => void} onFailed
   */
  constructor(connection, record, save, onFailed) {
    this.#connection = connection;
    this.#record = record;
    this.#save = save;
    this.#onFailed = onFailed;
  }

  forgetSent() {
    this.#sent.clear();
  }

  /** A member who has just left still owes these. */
  sendReveals() {
    this.#send(this.#reveals(), []);
  }

  /**
   * @param {string | null} pledge
   * @param {{ number: number }[]} ownHidden Rolls whose results were lost with a connection or a restart.
   * @param {boolean} isBusy Whether commands may be waiting at the server.
   */
  sendAll(pledge, ownHidden, isBusy) {
    const record = this.#record;
    const head = record.chain?.head.number ?? 0;
    for (const wish of record.wishes) {
      const isStale = Date.now() - wish.askedAt > STALE_MS && !this.#sent.has(commandOf(wish));
      if (isStale && !isBusy) this.#onFailed(wish, new Disconnected());
      else if (wish.number !== undefined && wish.number <= head) this.#onFailed(wish, passedOver(wish));
    }
    if (pledge && this.#isOpen) record.pledged = Number(cut(pledge, 3)[1]);
    const requests = ownHidden.map(({ number }) => `secret request ${number}`);
    this.#send([...this.#reveals(), ...(pledge ? [pledge] : []), ...requests], record.wishes);
  }

  get #isOpen() {
    return this.#connection.status === 'open';
  }

  #reveals() {
    return Object.entries(this.#record.owed).map(([number, owed]) => {
      owed.isSent ||= this.#isOpen;
      return `reveal ${number} ${owed.usertext}`;
    });
  }

  /**
   * @param {string[]} messages A refusal of these changes nothing: the tray's own lines say how a roll went.
   * @param {Wish[]} wishes
   */
  #send(messages, wishes) {
    // The head is stored before a secret leaves, so a server that has seen the secret cannot sign that entry anew.
    this.#save();
    messages.forEach((message) => this.#sendOnce(message, () => {}));
    wishes.forEach((wish) => this.#sendOnce(commandOf(wish), (refusal) => this.#onFailed(wish, refusal)));
    this.#sent = new Set([...messages, ...wishes.map(commandOf)]);
  }

  /** @param {string} message @param {(refusal: Error) => void} onRefused */
  #sendOnce(message, onRefused) {
    if (this.#sent.has(message)) return;
    this.#connection.ask(`G ${this.#record.game} | P ${message}`).catch((problem) => {
      // A server that cannot store anything just now is tried again by a rejoin.
      if (problem instanceof Refused && problem.code === 'unavailable') this.#connection.drop();
      else if (!(problem instanceof Disconnected)) onRefused(problem);
    });
  }
}
