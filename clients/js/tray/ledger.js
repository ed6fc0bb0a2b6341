import { demand, Fraud } from '../errors.js';
import { readTerms, same } from '../wire.js';
import { endsBlindDeck, isBlindAct } from './board/blind-act.js';
import { BlindDecks } from './board/blind-decks.js';
import { checkEnding, checkHeader, identify } from './certificate.js';
import { chainBefore, chainFrom, extend, headOf, settle } from './chain.js';
import { readLedger } from './ledger-file.js';

/** @import { Certificate, Entry, Identity } from './certificate.js' */

/**
 * @typedef {object} LedgerReport
 * @property {Identity | null} tray
 * @property {Entry[]} entries Those that passed their own checks, in the file's order.
 * @property {string[]} faults Each gap, fork and forgery. With any, the file proves nothing but them.
 * @property {string[]} openDecks No audit here proves their cards.
 * @property {boolean} isWhole It runs from entry 1 to `close`. Any other ledger may have been cut short.
 * @property {boolean} isInsecure It comes from a server run with `--insecure-seed`, whose secrets anyone can work out.
 */

/**
 * Checks a tray's certificate, its ledger, or a run of entries from it.
 * @param {Uint8Array | string} file
 * @param {{ serverKey?: string }} [pinned] The key that must have signed it. Without one, any signer passes.
 * @returns {Promise<LedgerReport>}
 * @throws {SyntaxError} It is none of those.
 */
export async function checkLedger(file, { serverKey } = {}) {
  const check = new LedgerCheck(serverKey);
  for (const certificate of readLedger(file)) await check.add(certificate);
  const { tray, faults, openDecks, isClosed } = check;
  const entries = [...check.entries.values()];
  const isInsecure = readTerms(tray?.terms ?? '').insecure !== undefined;
  return {
    tray,
    entries,
    faults,
    openDecks,
    isWhole: faults.length === 0 && entries[0].number === 1 && isClosed,
    isInsecure,
  };
}

/** Checks certificates one after another. */
export class LedgerCheck {
  /** @type {Identity | null} */
  tray = null;
  /** @type {Map<number, Entry>} */
  entries = new Map();
  /** @type {string[]} */
  faults = [];
  /** @type {import('./chain.js').Chain | null} */
  #chain = null;
  #blindDecks = new BlindDecks();
  /** The blind decks that ended with a cheat, or without every secret. @type {string[]} */
  #spoiledDecks = [];
  #serverKey;

  /** @param {string} [serverKey] */
  constructor(serverKey) {
    this.#serverKey = serverKey;
  }

  get openDecks() {
    return [...this.#spoiledDecks, ...(this.#chain?.board.decks.map((deck) => deck.name) ?? [])];
  }

  get isClosed() {
    return this.#chain?.isClosed === true;
  }

  /** @param {Certificate} certificate */
  async add(certificate) {
    const signed = await this.#try(async () => checkHeader(await this.#identify(certificate), certificate));
    if (!signed) return;
    const entry = await this.#try(() => checkEnding(signed, certificate));
    const twin = this.entries.get(signed.number);
    if (twin) {
      await this.#try(() => demandSame(twin, entry ?? signed));
      return;
    }
    if (entry) this.entries.set(entry.number, entry);
    const isLinked = entry && (await this.#try(() => this.#link(entry)));
    // So that one fault is named once, and not again for each entry after it.
    if (!isLinked) this.#chain = chainFrom(headOf(signed), null);
  }

  /** @template T @param {() => T} check */
  async #try(check) {
    try {
      return await check();
    } catch (problem) {
      if (!(problem instanceof Fraud)) throw problem;
      this.faults.push(problem.message);
      return null;
    }
  }

  /** @param {Certificate} certificate */
  async #identify(certificate) {
    const { key, terms, seed } = certificate;
    demand(!this.#serverKey || same(key, this.#serverKey), "it names another key than this server's");
    this.tray ??= await identify(certificate);
    const isSameTray = seed === this.tray.seed && terms === this.tray.terms && key === this.tray.key;
    demand(isSameTray, 'a certificate has another seed, other terms or another key than the first');
    return this.tray;
  }

  /** @param {Entry} entry */
  async #link(entry) {
    const chain = (this.#chain ??= chainBefore(entry));
    const due = chain.head.number + 1;
    demand(entry.number !== due + 1, `there is a gap: entry ${due} is missing`);
    demand(entry.number <= due, `there is a gap: entries ${due} to ${entry.number - 1} are missing`);

    // A ledger is read from a tray in play, so a roll may have become void between its line and this one.
    const { act } = entry;
    const voided = act.kind === 'void' && this.entries.get(act.number);
    if (voided && voided.state === 'open') {
      const ended = { ...voided, state: /** @type {const} */ ('void'), missing: act.missing };
      this.entries.set(act.number, ended);
      settle(chain, ended);
    }
    this.entries.set(entry.number, await extend(chain, entry, this.#blindDecks));
    if (isBlindAct(act) && endsBlindDeck(act) && act.blind.outcome !== 'audited') this.#spoiledDecks.push(act.deck);
    settle(chain, entry);
    if (act.kind === 'unhide' && act.number > chain.since) demandOwnHidden(entry, this.entries.get(act.number));
    return true;
  }
}

/** Of two tellings of one entry. Either may be the older. @param {Entry} one @param {Entry} other */
export function demandSame(one, other) {
  demand(one.hash === other.hash, `the server signed two different entries ${one.number}, so it forked the ledger`);
  if (one.state === 'open' || other.state === 'open') return;
  demand((one.state === 'void') === (other.state === 'void'), `roll ${one.number} is both complete and void`);
  demand(one.missing.join() === other.missing.join(), `roll ${one.number} is void twice, for different members`);
}

/** @param {Entry} unhiding @param {Entry | undefined} roll */
function demandOwnHidden(unhiding, roll) {
  const isOwn = roll?.act.kind === 'hidden' && same(roll.name, unhiding.name);
  demand(isOwn, `entry ${unhiding.number} unhides what is not a hidden roll of ${unhiding.name}`);
}
