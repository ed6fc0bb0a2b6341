import { demand, Fraud, quote } from '../errors.js';
import { KINDS } from '../rules/index.js';
import { EVERYONE, Match } from '../rules/match.js';
import { cut } from '../wire.js';
import { GameProof } from './proof.js';

/** @import { DrawRandom } from '../fairness.js' */
/** @import { TableView } from '../view.js' */
/** @typedef {{ seat: number, move: string } | null} ShownMove */

/**
 * Plays the game alongside the table, with the same rules. A subclass reads each move off the lines; the rules then say
 * which lines must follow. Behind a sealed draw the lines wait, and no draw or result passes until all are proved.
 */
export class Shadow extends GameProof {
  /** The lines that are not proved yet, oldest first. @type {string[]} */
  unproved = [];
  /** @type {string[]} */
  #due = [];
  /** @type {Match | null} */
  #match = null;
  #drawsBegun = 0;
  #awaitsUnseal = false;

  /** @param {TableView} view */
  constructor(view) {
    super();
    this.view = view;
  }

  /** Undefined before the game's first line. */
  get rules() {
    return this.#match?.rules;
  }

  /** @override */
  get sealsThisDraw() {
    return this.#match?.owed?.isSealed ?? false;
  }

  /** @override @param {string} line */
  async see(line) {
    this.unproved.push(line);
    await this.#prove();
    const mustBeProved = ['draw', 'result'].includes(cut(line)[0]);
    demand(
      !mustBeProved || this.unproved.length === 0,
      `it sent ${quote(line)} before the play that leads to it could be proved`,
    );
  }

  /** @override */
  awaitUnseal() {
    this.#awaitsUnseal = true;
  }

  /** @override @param {DrawRandom} random */
  async takeDraw(random) {
    this.#awaitsUnseal = false;
    await this.#match?.takeDraw(random);
    this.#beginOwedDraw();
    await this.#prove();
  }

  /** The move that this line is the first sign of, if it shows one. @param {string} _line @returns {ShownMove} */
  moveShownBy(_line) {
    return null;
  }

  /** Whether the move behind this line can be read only from a later one, which has not come. @param {string} _line */
  isStillHidden(_line) {
    return false;
  }

  /** What each player chose in the lobby, as the game's first line shows it. @param {string} _first */
  optionsShownBy(_first) {
    return Array.from({ length: this.view.size }, () => '');
  }

  /** @param {string} line @param {string | undefined} due */
  complain(line, due) {
    return `it sent ${quote(line)} where the game gives ${quote(due)}`;
  }

  async #prove() {
    while (!this.#awaitsUnseal && this.unproved.length > 0) {
      const [line] = this.unproved;
      const match = this.#match ?? (await this.#start(line));
      if (this.#due.length === 0) {
        if (this.isStillHidden(line)) return;
        await this.#explain(line, match);
      }
      const due = this.#due.shift();
      if (due !== line) throw new Fraud(this.complain(line, due));
      this.unproved.shift();
    }
  }

  /** @param {string} first */
  async #start(first) {
    const { terms, size, seat, seed } = this.view;
    const options = this.optionsShownBy(first);
    const rules = KINDS.get(terms.rules)?.create(terms, options, seed);
    demand(rules && options.length === size, `the game cannot begin with ${quote(first)}`);
    const expect = (/** @type {number} */ hearer, /** @type {string} */ line) => {
      if (hearer === EVERYONE || hearer === seat) this.#due.push(line);
    };
    this.#match = new Match(rules, expect, () => {});
    await rules.start(this.#match);
    this.#beginOwedDraw();
    return this.#match;
  }

  /**
   * Nothing is due, so the line must come from a move, or from the game's end.
   * @param {string} line
   * @param {Match} match
   */
  async #explain(line, match) {
    const { rules } = match;
    if (cut(line)[0] === 'result' && (rules.isOver || KINDS.get(this.view.terms.rules)?.mayEndAnyTime)) {
      this.#due.push(`result ${rules.result}`);
      return;
    }
    const shown = this.moveShownBy(line);
    if (!shown) return;
    const isLegal =
      shown.seat >= 1 && shown.seat <= this.view.size && (await rules.apply(shown.seat, shown.move, match));
    demand(isLegal, `it sent ${quote(line)}, which no legal move gives`);
    this.#beginOwedDraw();
  }

  #beginOwedDraw() {
    if (!this.#match?.owed || this.#drawsBegun > this.#match.drawsTaken) return;
    this.#drawsBegun++;
    this.#due.push(`draw ${this.#drawsBegun} ${this.#match.owed.purpose}`);
  }
}
