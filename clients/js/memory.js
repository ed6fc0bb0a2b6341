import { abridged } from './evidence.js';

/**
 * What one seat must remember across a restart of its program.
 * @typedef {object} SeatRecord
 * @property {string} root Every secret of this seat follows from it.
 * @property {boolean} isMaker
 * @property {boolean} trusts
 * @property {string} [seed]
 * @property {string} [fraud] What the server was caught at. Such a seat never reveals again.
 * @property {string} [evidence] The lines that show it.
 * @property {string} [asked] The words with which this player made the table.
 * @property {boolean} [wantsToLeave]
 * @property {boolean} [wantsToSpectate]
 * @property {(string | null)[]} [digests]
 * @property {number} seen How many of the table's lines the seat has had.
 * @property {string} seenHash Stands for those lines.
 * @property {{ move: string, isSure: boolean }[]} moves Those that were not refused. One whose answer was lost is not sure.
 */

/** @typedef {Pick<Storage, 'getItem' | 'setItem'>} Store */

const ITEM = 'fairdice';

/**
 * A client's session and seats. With a store they outlast the client; they hold secrets, so the store must be private.
 */
export class Memory {
  /** @type {{ name: string, key: string, serverKey: string } | null} */
  session = null;
  /** By table name. @type {Map<string, SeatRecord>} */
  seats = new Map();
  #store;

  /** @param {Store} [store] */
  constructor(store) {
    this.#store = store;
    try {
      const saved = JSON.parse(store?.getItem(ITEM) ?? '{}');
      this.seats = new Map(saved.seats);
      this.session = saved.session ?? null;
    } catch {
      // What cannot be read holds no seat that could be resumed.
    }
  }

  /** Throws if the store does, so that no secret is revealed on the strength of a record that was not kept. */
  save() {
    this.#store?.setItem(ITEM, JSON.stringify({ session: this.session, seats: [...this.seats] }));
  }

  /** @param {SeatRecord} record @param {import('./errors.js').Fraud} fraud */
  noteFraud(record, fraud) {
    record.fraud = fraud.message;
    record.evidence = abridged(fraud.evidence);
    try {
      this.save();
    } catch {
      // The record that was last kept still binds the server to all that it had said by then.
      delete record.evidence;
    }
  }
}
