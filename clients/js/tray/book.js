import { demand } from '../errors.js';
import { demandSame } from './ledger.js';

/** @import { Entry } from './certificate.js' */

/** How far a roll has got. An older telling of it never replaces a newer. @type {Record<Entry['state'], number>} */
const PROGRESS = { plain: 0, open: 0, void: 1, hidden: 1, complete: 2, unchecked: 2 };

// A client that stays for a year forgets the oldest; `Tray.loadEarlier` fetches them again.
const KEPT_ENTRIES = 2000;

/** The checked entries that a client has at hand: the latest, with no gap, and any older roll that was open. */
export class Book {
  /** The newest entry that is too old to be here. Its number is 0 if all are. */
  earlier = { number: 0, hash: '' };
  /** @type {Map<number, Entry>} */
  #entries = new Map();
  /** What later entries say of a roll. @type {Map<number, 'void' | 'unhide'>} */
  #sequels = new Map();
  #room = KEPT_ENTRIES;

  /** Oldest first. */
  get entries() {
    return [...this.#entries.values()].sort((one, other) => one.number - other.number);
  }

  /** @param {number} number */
  get(number) {
    return this.#entries.get(number);
  }

  /** Whether a hidden roll has been opened to everyone. @param {number} number */
  isUnhidden(number) {
    return this.#sequels.get(number) === 'unhide';
  }

  /** Takes an entry, or news of one. @param {Entry} entry */
  put(entry) {
    const known = this.get(entry.number);
    if (known) demandSame(known, entry);
    if (known && PROGRESS[known.state] >= PROGRESS[entry.state]) return;
    const { act } = entry;
    const isSequel = act.kind === 'void' || act.kind === 'unhide';
    if (isSequel) this.#sequels.set(act.number, act.kind);
    this.#demandNoResultIfVoid(isSequel ? this.get(act.number) : entry);
    this.#entries.set(entry.number, entry);
  }

  /** Takes the run of entries that ends with `earlier`. @param {Entry[]} run */
  putEarlier(run) {
    demand(
      run.at(-1)?.hash === this.earlier.hash,
      `its history does not lead to the entry ${this.earlier.number} that it gave before`,
    );
    for (const [index, entry] of run.entries()) {
      demand(
        index === 0 || entry.previous === run[index - 1].hash,
        `entry ${entry.number} does not follow from the one before`,
      );
      this.put(entry);
    }
    this.earlier = { number: run[0].number - 1, hash: run[0].previous };
    this.#room = Math.max(this.#room, this.#entries.size);
  }

  /** Forgets the oldest entries beyond its room, but no open roll. */
  trim() {
    while (this.#entries.size > this.#room) {
      const oldest = this.get(this.earlier.number + 1);
      if (!oldest) return;
      this.earlier = { number: oldest.number, hash: oldest.hash };
      this.#sequels.delete(oldest.number);
      if (oldest.state !== 'open') this.#entries.delete(oldest.number);
    }
  }

  /** @param {Entry | undefined} roll */
  #demandNoResultIfVoid(roll) {
    if (!roll || this.#sequels.get(roll.number) !== 'void') return;
    demand(roll.state === 'void' || roll.state === 'open', `roll ${roll.number} is both complete and recorded as void`);
  }
}
