import { Changing } from '../changing.js';
import { Disconnected, Fraud, Refused } from '../errors.js';
import { cut, isName, writeTerms } from '../wire.js';
import { HISTORY_VERBS } from './history.js';
import { newRecord, returningRecord } from './record.js';
import { Tray } from './tray.js';

/** @import { Connection, Replay } from '../connection.js' */
/** @import { Store } from '../memory.js' */
/** @import { TrayRecord } from './record.js' */

const ITEM = 'fairdice trays';
const KEPT_FINISHED = 10;

/** The trays that one client is at. With a store, a new client takes up its places where the last one left off. */
export class Trays extends Changing {
  /** By name in lower case. @type {Map<string, { tray: Tray, record: TrayRecord }>} */
  #places = new Map();
  #connection;
  #store;
  #ownName;

  /** @param {Connection} connection @param {Store | undefined} store @param {() => string | null} ownName */
  constructor(connection, store, ownName) {
    super();
    this.#connection = connection;
    this.#store = store;
    this.#ownName = ownName;
    load(store).forEach((record) => this.#add(record));
  }

  get all() {
    return [...this.#places.values()].map(({ tray }) => tray);
  }

  /** @param {string} game */
  get(game) {
    return this.#places.get(game.toLowerCase())?.tray;
  }

  /**
   * Opens a tray, and joins it as its maker.
   * @param {Record<string, string | number | undefined>} [terms] `need`, `gather`, `deadline`, `game`, `listed` and `admit`.
   */
  async open(terms = {}) {
    await this.#connection.logIn();
    const answer = await this.#connection.ask(`new tray ${writeTerms(terms)}`);
    const game = answer.map((line) => cut(line)).find(([verb]) => verb === 'created')?.[1] ?? '';
    const asked = ['need', 'gather', 'deadline'].filter((name) => terms[name] !== undefined);
    const spelled = (/** @type {string} */ name) =>
      String(terms[name])
        .toLowerCase()
        .replace(/^0+(?=\d)/, '');
    const askedTerms = Object.fromEntries(asked.map((name) => [name, spelled(name)]));
    return onceMember(await this.#enter(newRecord(game, this.#ownName(), askedTerms)));
  }

  /** Gives the tray once this client is a checking member of it. @param {string} game */
  async join(game) {
    return onceMember(await this.knock(game));
  }

  /**
   * Asks to join, and does not wait for the answer, which the tray's `isMember` or `farewell` then shows.
   * @param {string} game
   */
  async knock(game) {
    await this.#connection.logIn();
    const former = this.#places.get(game.toLowerCase())?.record;
    const name = this.#ownName();
    return this.#enter(former?.name === name ? returningRecord(former) : newRecord(game, name));
  }

  /** @param {string} game */
  watch(game) {
    return this.#enter(newRecord(game, null));
  }

  /**
   * Follows a tray no further and drops its record, also one of fraud. It tells the server nothing.
   * @param {string} game
   */
  forget(game) {
    this.get(game)?.stop(new Disconnected());
    this.#places.delete(game.toLowerCase());
    this.#save();
    this.changed();
  }

  /** For `Client`. @param {string} game @param {string} message */
  isAnswer(game, message) {
    return this.get(game) !== undefined && HISTORY_VERBS.includes(cut(message)[0]);
  }

  /** For `Client`. @param {Replay[]} replays */
  resume(replays) {
    for (const tray of this.all) {
      tray.resume(replays.filter(({ game }) => this.get(game) === tray).map(({ lines }) => lines));
    }
  }

  /** For `Client`. */
  endSession() {
    for (const { tray, record } of this.#places.values()) {
      if (record.name === null) continue;
      // Anyone may have the name from now on, so later entries under it are not this member's.
      Object.assign(record, { chain: undefined, owed: {} });
      tray.lose();
    }
  }

  /** For `Client`. The records stay in the store. */
  close() {
    this.#store = undefined;
    this.all.forEach((tray) => tray.stop(new Disconnected()));
  }

  /** @param {TrayRecord} record */
  async #enter(record) {
    const { game } = record;
    if (!isName(game)) throw new Refused('syntax', "a tray's name is 1 to 32 of A-Z a-z 0-9 _ . : -");
    const present = this.get(game);
    // Joining afresh would forget which entries have been revealed for.
    if (present?.problem instanceof Fraud) throw present.problem;
    const isLive = present !== undefined && !present.isDone;
    if (isLive && (present.name !== null || record.name === null)) return present;
    this.forget(game);
    // Only a new connection ends the watching, and a member must not get a spectator's lines too.
    if (isLive) await this.#connection.open();
    this.all
      .filter((tray) => tray.isDone)
      .slice(0, -KEPT_FINISHED)
      .forEach((tray) => this.forget(tray.game));
    const tray = this.#add(record);
    try {
      await tray.request();
    } catch (problem) {
      // After a lost connection, the tray asks again by itself.
      if (problem instanceof Disconnected && this.#connection.status !== 'closed') return tray;
      this.forget(game);
      throw problem;
    }
    return tray;
  }

  /** @param {TrayRecord} record */
  #add(record) {
    const tray = new Tray(this.#connection, record, () => this.#save());
    this.#places.set(record.game.toLowerCase(), { tray, record });
    tray.addEventListener('change', () => this.changed());
    void tray
      .until(() => tray.isDone)
      .then(() => this.#save())
      .catch(keepOlderRecord);
    return tray;
  }

  #save() {
    const records = [...this.#places.values()].map(({ record }) => record).filter((record) => record.name !== null);
    this.#store?.setItem(ITEM, JSON.stringify(records));
  }
}

/** @param {Tray} tray */
async function onceMember(tray) {
  await tray.until(() => tray.isMember || tray.isDone);
  if (tray.isDone)
    throw tray.problem ?? new Refused('not-allowed', `${tray.game} is locked or closed, or its maker said no`);
  return tray;
}

// If the store fails, the record that was last kept still binds the server to all that it had said by then.
function keepOlderRecord() {}

/** @param {Store | undefined} store @returns {TrayRecord[]} */
function load(store) {
  try {
    return [...JSON.parse(store?.getItem(ITEM) ?? '[]')];
  } catch {
    // What cannot be read holds no place that could be taken up.
    return [];
  }
}
