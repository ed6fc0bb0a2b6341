import { demand } from '../errors.js';
import { deriveSecret, DRAW_DIGITS } from '../fairness.js';
import { same } from '../wire.js';
import { needsChance, readAct } from './act.js';
import { commandIn } from './board/act.js';
import { areAllSealed } from './board/rounds.js';
import { unveils } from './certificate.js';
import { pledgeOf } from './header.js';

/** @import { Entry } from './certificate.js' */
/** @import { Chain } from './chain.js' */
/** @import { Call, Unveiling } from './header.js' */
/** @import { Doubt, TrayRecord, Wish } from './record.js' */

const KEPT_DOUBTS = 200;

/** A member's own part in a tray: what it has asked for, its secrets, and what has been done in its name. */
export class Stake {
  /** What the server says that this member's next hidden roll is. @type {Unveiling | null} */
  unveiling = null;
  /** The pledge for the roll that is gathering. @type {string | null} */
  pledge = null;
  #record;
  #onEntered;

  /**
   * @param {TrayRecord} record
   * @param {(wish: Wish, entry: Entry | null) => void} onEntered Null for a wish that was passed over.
   */
  constructor(record, onEntered) {
    this.#record = record;
    this.#onEntered = onEntered;
  }

  /** @param {number} number @param {Doubt['kind']} kind */
  doubt(number, kind) {
    const { doubts } = this.#record;
    if (!doubts.some((doubt) => doubt.number === number && doubt.kind === kind)) doubts.push({ number, kind });
    doubts.splice(0, doubts.length - KEPT_DOUBTS);
  }

  /** Decides whether to pledge. @param {string} id @param {Chain} chain @param {Call} call */
  async seeCall(id, chain, call) {
    const { name } = this.#record;
    this.pledge = null;
    if (name === null || !chain.checking?.includes(name)) return;
    if (!needsChance(readAct(call.text))) return this.#demandAsAsked(call, await this.#findWish(id, call));
    if (same(call.name, name)) {
      const wish = await this.#findWish(id, call);
      this.#demandAsAsked(call, wish);
      if (!wish) return this.doubt(call.number, 'not-asked');
      wish.number = call.number;
      wish.called = call.text;
    }
    const usertext = await this.#secretFor(id, chain.head.hash, call);
    this.pledge = `pledge ${call.number} ${await pledgeOf(id, name, usertext)}`;
  }

  /**
   * Takes each entry once, just after it has joined the chain. So one header for each K can ever be revealed for.
   * @param {Chain} chain
   * @param {Entry} entry
   */
  async seeSigned(chain, entry) {
    const { name } = this.#record;
    this.pledge = null;
    if (name === null) return;
    const isOwn = same(entry.name, name);
    if (isOwn) await this.#seeOwn(entry);
    this.#forgetEndedSeals(chain);
    const open = chain.open[entry.number];
    if (!open) return;

    const pledged = entry.pledges.find((pledge) => same(pledge.name, name));
    if (pledged) {
      const usertext = await this.#secretFor(entry.id, entry.previous, entry);
      const isGenuine = pledged.digest === (await pledgeOf(entry.id, name, usertext));
      demand(isGenuine, `roll ${entry.number} holds a pledge in your name that you did not make`);
      if (open.lacking?.length === 0) this.#record.owed[entry.number] = { usertext, isSent: false };
      return;
    }
    if (this.#record.pledged === entry.number) this.doubt(entry.number, 'left-out');
    // Whatever the server has said of this member's mode, its own rolls need its secret.
    if (isOwn && !open.lacking?.includes(name)) open.lacking = [...(open.lacking ?? []), name];
  }

  /** The commands that open this member's choices, in the rounds where all have sealed. @param {Chain} chain */
  dueOpenings({ board }) {
    return board.choices
      .filter(({ round, name, text }) => same(name, this.#record.name) && text === null && areAllSealed(board, round))
      .flatMap(({ veil }) => this.#record.seals[veil ?? ''] ?? []);
  }

  /** @param {Entry} roll */
  seeEnd(roll) {
    const { owed, name } = this.#record;
    const isBlamed = roll.missing.some((missing) => same(missing, name));
    if (isBlamed && owed[roll.number]?.isSent) this.doubt(roll.number, 'blamed');
    delete owed[roll.number];
  }

  /** @param {Chain} chain */
  #forgetEndedSeals({ board }) {
    const { seals } = this.#record;
    const isUnopened = (/** @type {string} */ veil) =>
      board.choices.some((each) => each.veil === veil && each.text === null);
    for (const veil of Object.keys(seals)) if (!isUnopened(veil)) delete seals[veil];
  }

  // The call is part of it, so that a call that is changed never meets the same secret.
  /** @param {string} id @param {string} previous @param {Call} call */
  #secretFor(id, previous, { number, name, text }) {
    const purpose = pledgeOf(id, name, `${number} ${previous} ${text}`);
    return purpose.then((hash) => deriveSecret(this.#record.root, `tray ${hash}`, DRAW_DIGITS));
  }

  /** @param {Call} call @param {Wish | undefined} fulfilled */
  #demandAsAsked({ number, text }, fulfilled) {
    const promised = this.#record.wishes.find((wish) => wish.number === number);
    demand(
      !promised || promised === fulfilled,
      `it called \`${text}\` when you had asked for \`${promised?.command}\``,
    );
  }

  /** @param {Entry} entry */
  async #seeOwn(entry) {
    const record = this.#record;
    if (entry.text === 'join check' || (entry.text === 'leave' && record.isLeaving)) return;
    const wish = await this.#findWish(
      entry.id,
      entry,
      entry.pledges.every(({ name }) => !same(name, record.name)),
    );
    if (!wish) this.doubt(entry.number, 'not-asked');
    // Only now, so that the same VEIL in an entry that names other members can never get it opened.
    if (wish?.opening && entry.act.kind === 'sealed') record.seals[entry.act.veil] = wish.opening;

    // Commands are taken in order, so those before it were refused when their turn came.
    const passed = record.wishes.filter(
      (other, index) =>
        other !== wish && (other.number === entry.number || (wish && index < record.wishes.indexOf(wish))),
    );
    record.wishes = record.wishes.filter((other) => other !== wish && !passed.includes(other));
    passed.forEach((other) => this.#onEntered(other, null));
    if (wish) this.#onEntered(wish, entry);
  }

  /**
   * The wish that a call in this member's name fulfils.
   * @param {string} id @param {Call} call
   * @param {boolean} isBlindEnough For a roll that went ahead without this member, and so can only be void.
   */
  async #findWish(id, { number, text }, isBlindEnough = false) {
    const act = readAct(text);
    const { unveiling } = this;
    const isUnveiled = unveiling !== null && (await unveils(id, unveiling, act));
    const command = isUnveiled ? unveiling.text.replace(/^roll /, 'roll hidden ') : commandIn(text);
    const mayBeAnyHidden = act.kind === 'hidden' && !isUnveiled && isBlindEnough;
    const fits = (/** @type {Wish} */ wish) =>
      wish.command === command || wish.called === text || (mayBeAnyHidden && wish.command.startsWith('roll hidden '));
    const fitting = this.#record.wishes.filter(fits);
    return fitting.find((wish) => wish.number === number) ?? fitting.find((wish) => wish.number === undefined);
  }
}
