// How each game's moves are read off its lines.
import { demand, quote } from '../errors.js';
import { rollOf } from '../rules/rolls.js';
import { isBlind } from '../rules/take5.js';
import { cut, wholeNumber } from '../wire.js';
import { BlindTake5Shadow } from './blind-shadow.js';
import { GameProof } from './proof.js';
import { Shadow } from './shadow.js';
import { StoryOrder } from './story.js';

/** @import { TableView } from '../view.js' */
/** @import { Intent } from './intent.js' */

/** @param {TableView} view @param {Intent} intent */
export function proofFor(view, intent) {
  switch (view.terms.rules) {
    case 'rolls':
      return new RollsShadow(view, intent);
    case 'take5':
      return isBlind(view.terms) ? new BlindTake5Shadow(view, intent) : new Take5Shadow(view);
    case 'topple':
      return new ToppleShadow(view);
    case 'story':
      return new StoryOrder(view.terms.from !== undefined);
    default:
      return new GameProof();
  }
}

/** Another player's roll shows only as its draw begins, so every roll joins the shadow game there. */
class RollsShadow extends Shadow {
  /** @type {string[]} */
  #ownWaiting = [];
  #intent;

  /** @param {TableView} view @param {Intent} intent */
  constructor(view, intent) {
    super(view);
    this.#intent = intent;
  }

  /** @override @param {string} line */
  async see(line) {
    const [verb, move] = cut(line);
    if (verb === 'accepted') this.#ownWaiting.push(move);
    else await super.see(line);
  }

  /** @override @param {string} line */
  moveShownBy(line) {
    const [verb, , roller, roll] = cut(line, 4);
    if (verb !== 'draw') return null;
    const seat = wholeNumber(roller);
    const isOwn = seat > 0 && seat === this.view.seat;
    demand(!isOwn || this.#wasAskedFor(roll), `it rolled ${quote(roll)} for you, though you asked for no such roll`);
    return { seat, move: `roll ${roll}` };
  }

  /** @override @param {string} line @param {string | undefined} due */
  complain(line, due) {
    const [verb, number] = cut(due ?? '', 3);
    const areValues = verb === 'rolled' && cut(line)[0] === verb;
    return areValues ? `the values of roll ${number} are not those that its draw gives` : super.complain(line, due);
  }

  /** @param {string} roll */
  #wasAskedFor(roll) {
    const waiting = this.#ownWaiting.shift();
    return waiting === undefined ? this.#intent.claim((sent) => rollOf(sent) === roll) : rollOf(waiting) === roll;
  }
}

/** A round is proved when its deal is unsealed. Each hidden card is then read from the turn's `played`. */
class Take5Shadow extends Shadow {
  get #nextPlayed() {
    return this.unproved.find((line) => cut(line)[0] === 'played');
  }

  /** @override @param {string} line */
  isStillHidden(line) {
    return cut(line)[0] === 'chosen' && !this.#nextPlayed;
  }

  /** @override @param {string} line */
  moveShownBy(line) {
    const [verb, seat, stack] = cut(line, 4);
    if (verb === 'accepted') return { seat: this.view.seat, move: cut(line)[1] };
    if (verb === 'taken') return { seat: wholeNumber(seat), move: `stack ${stack}` };
    if (verb !== 'chosen') return null;
    const card = this.#nextPlayed?.split(' ').find((word) => word.startsWith(`${seat}:`));
    return { seat: wholeNumber(seat), move: `card ${card?.split(':')[1]}` };
  }
}

/** Nothing is hidden at topple, so each line is proved as it comes. */
class ToppleShadow extends Shadow {
  /** @override @param {string} first */
  optionsShownBy(first) {
    const [verb, ...teams] = first.split(' ');
    return verb === 'teams' ? teams.map((team) => `team=${team}`) : [];
  }

  /** @override @param {string} line */
  moveShownBy(line) {
    const [verb, seat, x, y] = cut(line, 5);
    return verb === 'moved' ? { seat: wholeNumber(seat), move: `move ${x} ${y}` } : null;
  }
}
