import { demand, Fraud, quote } from '../errors.js';
import { idOf, isHex, seedFault } from '../fairness.js';
import { accusedIn } from '../receipts/chance.js';
import { definitionOf, KINDS, MAX_SEATS } from '../rules/index.js';
import { cut, isName, readTerms, same, wholeNumber } from '../wire.js';
import { demandAskedTerms } from './asked-terms.js';
import { isChosen } from './blind-player.js';
import { ChanceChecker } from './chance.js';
import { isPlay, KNOWN_VERBS, PLAY, STEPS } from './next-lines.js';
import { GameProof } from './proof.js';
import { proofFor } from './proofs.js';
import { Witness } from './witness.js';

/** @import { TableView } from '../view.js' */
/** @import { OwnDigest } from './chance.js' */
/** @import { Intent } from './intent.js' */
/** @import { Step } from './next-lines.js' */

/**
 * Proves a game fair for one player or spectator, by the five points of spec/fairness.md. It is a pure state machine:
 * each line must be one that `STEPS` allows, and must hold what the lines before it make necessary. Only a receipt that
 * replays to those same lines ends the proof. Every method throws `Fraud` at a lie, and is then not called again.
 */
export class Checker {
  /** @type {Step} */
  step;
  /** @type {string | undefined} */
  #modulo;
  #wasSeated = false;
  #houseMovesNext = false;
  #game = new GameProof();
  #witness;
  #view;
  #ownDigest;
  #intent;

  /** @param {TableView} view Sees each line after this has. @param {OwnDigest} ownDigest @param {Intent} intent */
  constructor(view, ownDigest, intent) {
    this.#view = view;
    this.#ownDigest = ownDigest;
    this.#intent = intent;
    this.#witness = new Witness(view);
    this.step = intent.name === null ? 'admitted' : 'asking';
    this.chance = new ChanceChecker(view, ownDigest, () => this.#game);
  }

  /** The draw for which it is safe to reveal now, or 0. A dice table's roll counts as draw 1. */
  get dueDraw() {
    if (this.#view.seat === 0) return 0;
    if (this.step === 'rolling') return 1;
    return this.step === 'drawing' ? this.chance.draws.length : 0;
  }

  get blindPlayer() {
    return this.#game.blindPlayer;
  }

  /** Takes the table's next line, and gives what the player is shown for it. @param {string} line */
  async see(line) {
    const [word, rest] = cut(line);
    const verb = isPlay(this.#view.terms.rules, word) ? PLAY : word;
    if (!KNOWN_VERBS.has(verb)) return [line];
    const { next, otherwise } = STEPS[this.step];
    demand(next.includes(verb), `it sent ${quote(line)} ${otherwise}`);
    const step = await this.#take(verb, rest, line);
    demand(step, `it sent ${quote(line)}, which is malformed`);
    this.step = step;
    this.#witness.see(line);
    return this.#game.retell(line);
  }

  /**
   * Verifies the receipt, and that it records this client's own game.
   * @param {Uint8Array} file
   * @param {string} serverKey
   */
  async checkReceipt(file, serverKey) {
    const { seat, size, digests } = this.#view;
    const report = await this.#witness.checkReceipt(file, serverKey);
    const { receipt } = report;
    const recorded = receipt.seats.map((each) => each.digest);
    demand(size === 0 || same(recorded.join(), digests.join()), 'its receipt holds other digests');
    // Someone who committed and then gave up the seat has no assurance.
    if (seat === 0) return { ...report, isFair: report.isFair && this.#intent.name === null };

    const own = receipt.seats[seat];
    const digest = await this.#ownDigest(1);
    demand(
      own && same(own.name, this.#intent.name) && same(own.digest, digest),
      'its receipt does not have your name and digest in your seat',
    );
    const ownMoves = (receipt.moves ?? []).filter((move) => move.seat === seat && !move.house);
    // A blind deck's other steps bear this player's signature, and nobody chose them.
    this.#intent.demandMoves(ownMoves.map(({ move }) => move).filter((move) => !this.blindPlayer || isChosen(move)));
    demand(accusedIn(receipt) !== own, 'it accuses you of revealing a secret that you never sent');
    return { ...report, isFair: report.isFair && digest !== null };
  }

  /**
   * @param {string} verb
   * @param {string} rest
   * @param {string} line
   * @returns {Promise<Step | false>} False if it is malformed.
   */
  async #take(verb, rest, line) {
    const [first, tail] = cut(rest);
    const isSeat = wholeNumber(first) <= MAX_SEATS;
    switch (verb) {
      case PLAY:
        return this.#seePlay(line);
      case 'join':
        return rest === 'respond yes' ? 'admitted' : rest === 'respond no' && 'closed';
      case 'modulo':
        this.#modulo = rest;
        return 'hasModulo';
      case 'terms':
        return this.#seeTerms(rest);
      case 'seed':
        return this.#seeSeed(rest);
      case 'id':
        return this.#intent.name !== null && wholeNumber(rest) >= 0 && this.#seeId(Number(rest));
      case 'size':
        return wholeNumber(rest) >= 0 && this.#seeSize(Number(rest));
      case 'outcome':
        return isHex(rest) && this.chance.seeOutcome(rest);
      case 'usertext':
        return first === 'respond' && this.chance.seeUsertext(cut(tail));
      case 'seat':
        return isName(tail) && this.#seeName(wholeNumber(first), tail);
      case 'draw':
        return this.chance.seeDraw(line);
      case 'share':
        return this.chance.seeShare(cut(rest, 4));
      case 'unseal':
        await this.chance.seeUnseal(wholeNumber(first), tail);
        return this.step;
      case 'standin':
        this.#houseMovesNext = Number(rest) === this.#view.seat;
        return isSeat && this.step;
      case 'result':
        await this.#game.see(line);
        return 'decided';
      case 'finish':
        return ['fair', 'fail', 'fraud'].includes(first) && this.#seeFinish(first);
      case 'receipt':
        demand(rest === `id ${await idOf(this.#view.seed)}`, "it gave the ID of another table's receipt");
        return 'filed';
      case 'closing':
        return this.#seeClosing();
      case 'closed':
        demand(this.step === 'filed' || this.#intent.wantsToLeave, 'it let you go, though you had not asked to leave');
        return 'closed';
      default:
        return isSeat && this.step;
    }
  }

  /** @param {string} text @returns {Step} */
  #seeTerms(text) {
    const { rules, modulo } = readTerms(text);
    demand(this.#modulo === (rules === 'dice' ? modulo : undefined), 'its modulo is not the one in the terms');
    if (this.#intent.terms) demandAskedTerms(this.#intent.terms, text);
    return 'hasTerms';
  }

  /** @param {string} seed @returns {Promise<Step>} */
  async #seeSeed(seed) {
    const { name, terms, termsText } = this.#view;
    const fault = await seedFault(seed, name, termsText);
    if (fault) throw new Fraud(fault);
    demand(!KINDS.has(terms.rules) || definitionOf(termsText), 'its terms are not those of any game');
    if (this.#view.isAudited) this.#game = proofFor(this.#view, this.#intent);
    return 'lobby';
  }

  /** @param {number} seat @returns {Step} */
  #seeId(seat) {
    // Even a player who has asked to spectate gets a seat first.
    const isByChoice = this.#wasSeated && this.#intent.wantsToSpectate;
    demand(seat > 0 || isByChoice, 'it took your digest, and gave you no seat');
    this.#wasSeated = true;
    return 'lobby';
  }

  /** @param {number} players @returns {Step} */
  #seeSize(players) {
    const most = wholeNumber(readTerms(this.#intent.terms ?? '').size ?? '') || MAX_SEATS;
    demand(this.#wasSeated || this.#intent.name === null, 'it started the table with you in it, but gave you no seat');
    demand(players >= Math.max(1, this.#view.seat), "the table's size leaves out your seat");
    demand(players <= most, `it seated ${players} players at a table for ${most}`);
    return this.#view.terms.rules === 'dice' ? 'rolling' : 'naming';
  }

  /** @param {number} seat @param {string} name @returns {Step} */
  #seeName(seat, name) {
    demand(seat === this.#view.names.length, "it left out or reordered a player's name");
    demand((seat === this.#view.seat) === same(name, this.#intent.name), 'your name is not in your seat');
    return seat === this.#view.size ? 'playing' : 'naming';
  }

  /** @param {string} line */
  async #seePlay(line) {
    const [verb, move] = cut(line);
    if (verb === 'accepted' && !this.#houseMovesNext) {
      const wasSent = this.#intent.claim((sent) => sent === move);
      demand(wasSent, `it made the move ${quote(move)} in your name`);
    }
    this.#houseMovesNext = false;
    await this.#game.see(line);
    return this.step;
  }

  /** @param {string} verdict @returns {Step} */
  #seeFinish(verdict) {
    demand(verdict !== 'fair' || this.step === 'decided', 'it called the game fair without showing its result');
    return 'finished';
  }

  /** Only a player can be let go from a lobby. @returns {Step} */
  #seeClosing() {
    demand(this.step === 'filed' || this.#intent.name !== null, 'it closed the table without a verdict');
    return 'closed';
  }
}
