import { BlindHolder } from '../blind/holder.js';
import { Refused } from '../errors.js';
import { STACKS } from '../rules/take5-placing.js';
import { cut, wholeNumber } from '../wire.js';

/** @import { BlindRound } from '../rules/blind-round.js' */
/** @import { BlindTake5Rules } from '../rules/blind-take5.js' */

/** Whether a move is a player's choice, rather than one that meets a duty. @param {string} move */
export const isChosen = (move) => !move.startsWith('blind ') || move.startsWith('blind seal ');

/**
 * One seat's private side of a blind game. What it sends follows from its root and from the rules' state alone, so no
 * line from the server can ask it for a second pass or an early key.
 */
export class BlindPlayer {
  /** From now on it hands its secret over, rather than playing on. */
  isLeaving = false;
  /** @type {WeakMap<BlindRound, Promise<BlindHolder>>} */
  #holders = new WeakMap();
  /** The positions that were dealt, by face. @type {WeakMap<BlindRound, Map<number, number> | null>} */
  #dealt = new WeakMap();
  #rules;
  #seat;
  #root;
  #seed;

  /** @param {BlindTake5Rules} rules @param {number} seat @param {string} root @param {string} seed */
  constructor(rules, seat, root, seed) {
    this.#rules = rules;
    this.#seat = seat;
    this.#root = root;
    this.#seed = seed;
  }

  get hasLeft() {
    return this.#rules.left.has(this.#seat);
  }

  /**
   * The faces that are not shown yet, lowest first. Null before `look`, and where the deal gave something that is no
   * card.
   */
  get hand() {
    const unshown = this.#round.handOf(this.#seat);
    const dealt = this.#dealt.get(this.#round);
    return dealt ? [...dealt].filter(([, position]) => unshown.includes(position)).map(([face]) => face) : null;
  }

  /** The card to play for a player who has been found late. */
  get overdueFace() {
    const isOverdue = this.#rules.dutyOf(this.#seat) === 'seal' && this.#round.late.has(this.#seat);
    return isOverdue && !this.isLeaving ? this.hand?.[0] : undefined;
  }

  /** Names this moment of the game. Each verb is owed at most once in it. */
  get turn() {
    return `${this.#round.deck.name} ${this.#round.turn}`;
  }

  /** The verb of what is owed with no choice in it, if anything. */
  get duty() {
    const verb = this.#rules.dutyOf(this.#seat);
    if (verb === 'commit') return verb;
    if (this.isLeaving && !this.hasLeft && this.#round.deck.stage !== 'closed') return 'leave';
    if (verb === 'seal') return this.#dealt.get(this.#round) === null ? 'doubt' : null;
    return verb === 'stack' ? null : verb;
  }

  get #round() {
    return this.#rules.round;
  }

  holder() {
    const round = this.#round;
    const holder = this.#holders.get(round) ?? BlindHolder.of(round.deck, `${this.#seat}`, this.#root, this.#seed);
    this.#holders.set(round, holder);
    return holder;
  }

  /** Uncovers the hand, once the others have given their keys for it. */
  async look() {
    this.#dealt.set(this.#round, await this.#round.look(this.#seat, (await this.holder()).secret));
  }

  /** The face that is sealed and not shown yet. */
  async sealedFace() {
    const position = await this.#sealedPosition();
    return [...(this.#dealt.get(this.#round) ?? [])].find(([, each]) => each === position)?.[0];
  }

  /** The moves that meet the `duty`. */
  async owedMoves() {
    return (await this.#owedSteps()).map((step) => `blind ${step}`);
  }

  /**
   * Turns a player's move into what may be sent. Even a mistyped one is refused here, since it may name a card.
   * @param {string} move
   */
  async prepare(move) {
    const [verb, word] = cut(move);
    if (verb === 'stack' && STACKS.includes(word.toUpperCase())) return move;
    const face = wholeNumber(word);
    if (verb !== 'card' || Number.isNaN(face)) throw new Refused('syntax', 'expected `card FACE` or `stack A`');

    const { hand } = this;
    const round = this.#round;
    if (this.#rules.dutyOf(this.#seat) !== 'seal' || !hand)
      throw new Refused('out-of-order', 'no card is wanted just now; wait to be asked');
    const position = hand.includes(face) && this.#dealt.get(round)?.get(face);
    if (!position) throw new Refused('illegal-move', `${face} is not in your hand, which holds ${hand.join(' ')}`);
    const holder = await this.holder();
    const seal = await round.sealOf(this.#seat, position, await holder.secret.keyFor(position));
    return `blind ${await holder.sign(`seal ${seal}`)}`;
  }

  async #sealedPosition() {
    return this.#round.findSealed(this.#seat, (await this.holder()).secret);
  }

  async #owedSteps() {
    const holder = await this.holder();
    switch (this.duty) {
      case null:
        return [];
      case 'leave':
        return [await holder.leave()];
      case 'doubt':
        return [await holder.doubt()];
      case 'show':
        return [await holder.show(await this.#sealedPosition())];
      default:
        return holder.owedSteps();
    }
  }
}
