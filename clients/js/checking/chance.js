import { DigestChain } from '../chain.js';
import { demand, Fraud } from '../errors.js';
import { DICE_DIGITS, DrawRandom, drawKey, isHex, outcomeOf } from '../fairness.js';
import { cut, same } from '../wire.js';

/** @import { TableView } from '../view.js' */
/** @import { Step } from './next-lines.js' */
/** @import { GameProof } from './proof.js' */

/**
 * This seat's digest for a draw, or null at a trusting seat.
 * @typedef {(draw: number) => Promise<string> | null} OwnDigest
 */

/**
 * @typedef {object} Draw
 * @property {number} number
 * @property {string} purpose
 * @property {(string | null)[]} digests What each seat had to open, by seat.
 * @property {(string | null)[]} usertexts In the order of the committed seats. The server's is null while it is sealed.
 * @property {string[]} nexts
 * @property {boolean} isChecked
 */

/**
 * Holds each secret against its digest, and works out the chance that the secrets give.
 * At a table whose hash this client lacks, it follows the order of the lines and checks no secret.
 */
export class ChanceChecker {
  /** @type {Draw[]} */
  draws = [];
  /** The secrets of a dice table that have matched their digests, by seat. @type {(string | null)[]} */
  usertexts = [];
  secretsChecked = 0;
  /** A dice table's outcome as the server announced it, which may not be checked yet. @type {string | null} */
  claimedOutcome = null;
  #chain = new DigestChain('', []);
  /** @type {Draw[]} */
  #sealed = [];
  #view;
  #ownDigest;
  #game;

  /** @param {TableView} view @param {OwnDigest} ownDigest @param {() => GameProof} game Says whether a draw is due. */
  constructor(view, ownDigest, game) {
    this.#view = view;
    this.#ownDigest = ownDigest;
    this.#game = game;
  }

  /** The draw whose shares have not all come. */
  get open() {
    const last = this.draws.at(-1);
    return last && last.usertexts.length !== this.#chain.seats.length ? last : null;
  }

  /** Takes every seat's first digest, after `size`. @param {(string | null)[]} digests */
  async begin(digests) {
    const { seat, size, seed, isAudited } = this.#view;
    const committed = digests.filter((digest) => digest !== null);
    demand(digests.length === size + 1 && digests[0] !== null, 'it left out a digest');
    this.#chain = new DigestChain(seed, digests);
    if (!isAudited) return;
    demand(
      committed.every((digest) => isHex(digest, 64)),
      'a digest is malformed',
    );
    demand(seat === 0 || same(digests[seat], await this.#ownDigest(1)), 'your digest is not in your seat');
    demand(new Set(committed).size === committed.length, 'two seats hold the same digest');
  }

  /** @param {string} outcome @returns {Step} */
  seeOutcome(outcome) {
    this.claimedOutcome = outcome;
    return 'opening';
  }

  /** @param {string[]} words @returns {Promise<Step>} */
  async seeUsertext([seatText, shown]) {
    const { size, terms, isAudited } = this.#view;
    const seat = Number(seatText);
    if (!isAudited) return seat < size ? 'opening' : 'decided';
    demand(seat === this.usertexts.length, "it left out or reordered a seat's secret");
    const digest = this.#chain.current[seat];
    const matches = digest ? shown.length === DICE_DIGITS && (await this.#chain.opens(shown, digest)) : shown === '-';
    demand(matches, `seat ${seat}'s secret does not match its digest`);
    this.usertexts.push(digest && shown);
    if (digest) this.secretsChecked++;
    if (seat < size) return 'opening';

    const outcome = outcomeOf(present(this.usertexts), terms.modulo ?? '');
    demand(same(outcome, this.claimedOutcome), 'its outcome is not the one that the secrets give');
    return 'decided';
  }

  /** @param {string} line @returns {Promise<Step>} */
  async seeDraw(line) {
    if (!this.#view.isAudited) return 'drawing';
    const [, shown, purpose] = cut(line, 3);
    const number = this.draws.length + 1;
    demand(shown === String(number), `it began draw ${shown} when draw ${number} was next`);
    await this.#game().see(line);
    this.draws.push({ number, purpose, digests: [...this.#chain.current], usertexts: [], nexts: [], isChecked: false });
    return 'drawing';
  }

  /** @param {string[]} words @returns {Promise<Step>} */
  async seeShare([number, seatText, shown, next]) {
    const seat = Number(seatText);
    const isLast = seat === this.#chain.seats.at(-1);
    if (!this.#view.isAudited) return isLast ? 'playing' : 'sharing';
    const draw = this.draws[this.draws.length - 1];
    const isNext = Number(number) === draw.number && seat === this.#chain.seats[draw.usertexts.length];
    demand(isNext, `it left out or reordered a share of draw ${draw.number}`);

    const usertext = shown === '-' ? null : shown;
    this.#checkSecrecy(draw.number, seat, usertext !== null);
    const isOwn = seat > 0 && seat === this.#view.seat;
    demand(!isOwn || same(next, await this.#ownDigest(draw.number + 1)), 'it changed your next digest');
    const fault = await this.#chain.advance(draw.number, seat, usertext, next);
    if (fault) throw new Fraud(fault);
    draw.usertexts.push(usertext);
    draw.nexts.push(next);
    if (usertext !== null) this.secretsChecked++;
    if (!isLast) return 'sharing';

    if (draw.usertexts[0] === null) {
      this.#sealed.push(draw);
      this.#game().awaitUnseal();
    } else {
      await this.#settle(draw);
    }
    return 'playing';
  }

  /** @param {number} number @param {string} usertext */
  async seeUnseal(number, usertext) {
    if (!this.#view.isAudited) return;
    const draw = this.#sealed.shift();
    demand(draw?.number === number, `it unsealed draw ${number} out of turn`);
    const matches = await this.#chain.opens(usertext, draw.digests[0]);
    demand(matches, `its secret for draw ${number} does not match its digest`);
    draw.usertexts[0] = usertext;
    this.secretsChecked++;
    await this.#settle(draw);
  }

  /** @param {number} number @param {number} seat @param {boolean} isShown */
  #checkSecrecy(number, seat, isShown) {
    const isSealed = seat === 0 && this.#game().sealsThisDraw;
    if (isSealed === false) demand(isShown, `it withheld seat ${seat}'s secret in draw ${number}`);
    if (isSealed) demand(!isShown, `it did not seal draw ${number}, so anyone can work out what should be hidden`);
  }

  /** @param {Draw} draw */
  async #settle(draw) {
    const key = await drawKey(this.#view.seed, draw.number, draw.purpose, present(draw.usertexts));
    await this.#game().takeDraw(new DrawRandom(key));
    draw.isChecked = true;
  }
}

/** @param {(string | null)[]} usertexts */
const present = (usertexts) => usertexts.filter((usertext) => usertext !== null);
