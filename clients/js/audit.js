import { DigestChain } from './chain.js';
import { demand, Fraud } from './errors.js';
import { DICE_DIGITS, DrawRandom, drawKey, isHex, outcomeOf, seedFault } from './fairness.js';
import { Dice } from './games/dice.js';
import { cut, same } from './wire.js';

/** @import { TableView } from './view.js' */

/**
 * @typedef {object} Draw
 * @property {number} number
 * @property {string} purpose
 * @property {(string | null)[]} digests What each seat had to open, by seat.
 * @property {(string | null)[]} usertexts In the order of the committed seats. The server's is null while it is sealed.
 * @property {string[]} nexts
 * @property {boolean} isChecked
 */

/** Holds everything that the server says about a table against everything else that it has said. Each method throws `Fraud`. */
export class Audit {
  /** @type {Draw[]} */
  draws = [];
  /** The secrets of a dice table that have matched their digests, by seat. @type {(string | null)[]} */
  usertexts = [];
  secretsChecked = 0;
  /** A dice table's outcome as the server announced it, which may not be checked yet. @type {string | null} */
  claimedOutcome = null;
  /** @type {DigestChain | null} */
  #chain = null;
  /** @type {string | null} */
  #modulo = null;
  #view;
  #ownDigest;

  /** @param {TableView} view @param {(draw: number) => Promise<string> | null} ownDigest Gives null for a spectator or a trusting seat. */
  constructor(view, ownDigest) {
    this.#view = view;
    this.#ownDigest = ownDigest;
  }

  /** The draw whose shares have not all come. */
  get open() {
    const last = this.draws.at(-1);
    return last && last.usertexts.length !== this.#chain?.seats.length ? last : null;
  }

  get #hasUncheckedOutcome() {
    return this.claimedOutcome !== null && this.usertexts.length <= this.#view.size;
  }

  /** Takes every seat's first digest. Nothing may be revealed until this has passed. @param {(string | null)[]} digests */
  async seeDigests(digests) {
    const { seat, size, seed } = this.#view;
    const committed = digests.filter((digest) => digest !== null);
    demand(
      digests.length === size + 1 && digests[0] !== null && committed.every((digest) => isHex(digest, 64)),
      'it left out a digest, or sent a malformed one',
    );
    demand(await this.#mayBeOwn(seat, 1, digests[seat]), 'your digest is not in your seat');
    demand(new Set(committed).size === committed.length, 'two seats hold the same digest');
    this.#chain = new DigestChain(seed, digests);
  }

  /** Takes a line before the view does. @param {string} verb @param {string} rest */
  async see(verb, rest) {
    const view = this.#view;
    if (['modulo', 'terms', 'seed'].includes(verb)) demand(view.seed === '', 'it changed the terms or the seed');
    if (['id', 'size'].includes(verb))
      demand(
        view.size === 0 && view.seed !== '',
        'it changed the seats after the start, or gave them out before the seed',
      );
    if (verb === 'modulo') this.#modulo = rest;
    else if (verb === 'seed') await this.#seeSeed(rest);
    else if (verb === 'size')
      demand(Number(rest) >= Math.max(1, view.seat) && Number(rest) <= 1000, "the table's size leaves out your seat");
    else if (verb === 'finish') this.#seeFinish(cut(rest)[0]);
    else if (['outcome', 'usertext', 'draw', 'share', 'unseal'].includes(verb)) {
      demand(this.#chain, 'it began to reveal before everyone had committed');
      if (verb === 'outcome') this.#seeOutcome(rest);
      else if (verb === 'usertext') await this.#seeUsertext(this.#chain, cut(rest, 3));
      else if (verb === 'draw') this.#seeDraw(this.#chain, cut(rest));
      else if (verb === 'share') await this.#seeShare(this.#chain, cut(rest, 4));
      else await this.#seeUnseal(this.#chain, cut(rest));
    }
  }

  /** @param {number} seat This client's. @param {number} draw @param {string | null} digest */
  async #mayBeOwn(seat, draw, digest) {
    return seat === 0 || same(digest, await this.#ownDigest(draw));
  }

  /** @param {string} seed */
  async #seeSeed(seed) {
    const { name, termsText, terms } = this.#view;
    const fault = await seedFault(seed, name, termsText);
    if (fault) throw new Fraud(fault);
    demand(
      terms.rules !== 'dice' || (this.#modulo === terms.modulo && isHex(terms.modulo) && /[^0]/.test(terms.modulo)),
      'its modulo is not the one in the terms',
    );
  }

  /** @param {string} verdict */
  #seeFinish(verdict) {
    const isSettled =
      this.#chain &&
      this.draws.every((draw) => draw.isChecked) &&
      (!(this.#view.game instanceof Dice) || this.claimedOutcome !== null);
    demand(!this.#hasUncheckedOutcome, 'it announced an outcome without all of the secrets behind it');
    demand(verdict !== 'fair' || isSettled, 'it called the game fair without showing every secret');
  }

  /** @param {string} outcome */
  #seeOutcome(outcome) {
    demand(this.claimedOutcome === null && this.#view.game instanceof Dice, 'it rolled again');
    demand(isHex(outcome), 'its outcome is not a number');
    this.claimedOutcome = outcome;
  }

  /** @param {DigestChain} chain @param {string[]} words */
  async #seeUsertext(chain, [, seatText, usertext]) {
    const seat = Number(seatText);
    demand(this.#hasUncheckedOutcome && seat === this.usertexts.length, "it left out or reordered a seat's secret");
    const digest = chain.current[seat];
    demand(
      digest === null ? usertext === '-' : usertext.length === DICE_DIGITS && (await chain.opens(usertext, digest)),
      `seat ${seat}'s secret does not match its digest`,
    );
    this.usertexts.push(digest === null ? null : usertext);
    this.secretsChecked += digest === null ? 0 : 1;
    const outcome = this.#hasUncheckedOutcome
      ? null
      : outcomeOf(
          this.usertexts.filter((text) => text !== null),
          this.#view.terms.modulo ?? '',
        );
    demand(outcome === null || same(outcome, this.claimedOutcome), 'its outcome is not the one that the secrets give');
  }

  /** @param {DigestChain} chain @param {string[]} words */
  #seeDraw(chain, [number, purpose]) {
    const due = this.draws.length + 1;
    demand(
      !this.open && Number(number) === due && !(this.#view.game instanceof Dice),
      `it began draw ${number} out of turn`,
    );
    this.draws.push({ number: due, purpose, digests: [...chain.current], usertexts: [], nexts: [], isChecked: false });
  }

  /** @param {DigestChain} chain @param {string[]} words */
  async #seeShare(chain, [number, seatText, shown, next]) {
    const [draw, seat, usertext] = [this.open, Number(seatText), shown === '-' ? null : shown];
    demand(
      draw?.number === Number(number) && seat === chain.seats[draw.usertexts.length],
      `it left out or reordered a share of draw ${number}`,
    );
    demand(
      usertext !== null || (seat === 0 && this.#view.game.sealsDraws),
      `it withheld seat ${seat}'s secret in draw ${number}`,
    );
    demand(
      seat !== this.#view.seat || (await this.#mayBeOwn(seat, draw.number + 1, next)),
      'it changed your next digest',
    );
    const fault = await chain.advance(draw.number, seat, usertext, next);
    if (fault) throw new Fraud(fault);
    draw.usertexts.push(usertext);
    draw.nexts.push(next);
    this.secretsChecked += usertext === null ? 0 : 1;
    if (!this.open && draw.usertexts[0] !== null) await this.#settle(draw);
  }

  /** @param {DigestChain} chain @param {string[]} words */
  async #seeUnseal(chain, [number, usertext]) {
    const draw = this.draws[Number(number) - 1];
    demand(
      draw && draw !== this.open && draw.usertexts[0] === null && (await chain.opens(usertext, draw.digests[0])),
      `its secret for draw ${number} does not match its digest`,
    );
    draw.usertexts[0] = usertext;
    this.secretsChecked++;
    await this.#settle(draw);
  }

  /** @param {Draw} draw */
  async #settle(draw) {
    const key = await drawKey(
      this.#view.seed,
      draw.number,
      draw.purpose,
      draw.usertexts.filter((text) => text !== null),
    );
    await this.#view.game.audit(draw.number, new DrawRandom(key));
    draw.isChecked = true;
  }
}
