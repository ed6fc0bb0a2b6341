// This client cannot read a story's grammar. It proves the story's chance and its choices, and never its words.
import { demand, quote } from '../errors.js';
import { readStoryMove } from '../games/story.js';
import { cut, wholeNumber } from '../wire.js';
import { GameProof } from './proof.js';

/** @import { Receipt } from '../receipts/file.js' */
/** @typedef {{ seat: number, node: number, after: number, option?: number, answer?: string }} Made */

/** A story's draw belongs to the moves that were just expanded, and its purpose counts them. */
export class StoryOrder extends GameProof {
  #expanded = 0;
  #mayDraw = true;
  #isDrawing = false;
  #previous = '';
  /** An earlier story's moves count too, and only the first draw tells how many those were. @type {number | null} */
  #earlierMoves;

  /** @param {boolean} goesOnFromAnother */
  constructor(goesOnFromAnother) {
    super();
    this.#earlierMoves = goesOnFromAnother ? null : 0;
  }

  /** @override */
  get sealsThisDraw() {
    return false;
  }

  /** @override @param {string} line */
  async see(line) {
    const [verb] = cut(line);
    if (verb === 'draw') return this.#begin(line);
    const isHeldMove = verb === 'accepted' || verb === 'chosen';
    demand(!this.#isDrawing || isHeldMove, `it sent ${quote(line)} after the draw that should depend on it had begun`);
    demand(verb !== 'answered' || this.#previous === 'expanded', `it sent ${quote(line)} apart from its move`);
    this.#previous = verb;
    if (verb === 'expanded') this.#expanded++;
    if (!['key', 'answered', 'signed'].includes(verb)) this.#mayDraw = verb === 'expanded';
  }

  /** @override */
  async takeDraw() {
    this.#isDrawing = false;
  }

  /** @param {string} line */
  #begin(line) {
    const [, , word, count] = cut(line, 4);
    this.#earlierMoves ??= Math.max(0, wholeNumber(count) - this.#expanded);
    demand(
      this.#mayDraw && word === 'story' && count === String(this.#earlierMoves + this.#expanded),
      `it began ${quote(line)} without showing the move that the draw is for`,
    );
    this.#mayDraw = false;
    this.#isDrawing = true;
    this.#previous = 'draw';
  }
}

/**
 * Demands that a receipt's moves are the choices that were shown, each between the same draws.
 * @param {string[]} lines
 * @param {Receipt} receipt
 */
export function demandSameChoices(lines, { moves, seats }) {
  const shown = choicesIn(lines);
  const isSame = (/** @type {Made} */ made, /** @type {number} */ index) => {
    const { seat, move, after } = (moves ?? [])[index];
    const { node, option, answer } = readStoryMove(move, Boolean(seats[seat]?.options));
    const isSameChoice = made.option === undefined || (made.option === option && (made.answer ?? null) === answer);
    return made.seat === seat && made.after === after && made.node === (node ?? made.node) && isSameChoice;
  };
  demand(
    shown.length === (moves ?? []).length && shown.every(isSame),
    'its receipt does not hold the choices that it showed, in the order that it showed them',
  );
}

/** Each move in the order made. A secret one that was never opened has no option. @param {string[]} lines */
function choicesIn(lines) {
  /** @type {Map<number, Made>} */
  const byNode = new Map();
  let after = 0;
  for (const line of lines) {
    const [verb, first, second, option] = cut(line, 4);
    const node = Number(verb === 'answered' ? first : second);
    if (verb === 'share') after = Number(first);
    if (verb === 'chosen' || verb === 'expanded') {
      const held = byNode.get(node) ?? { seat: Number(first), node, after };
      demand(held.option === undefined && held.seat === Number(first), `it showed two moves at choice ${node}`);
      byNode.set(node, held);
    }
    const made = byNode.get(node);
    if (made && verb === 'expanded') made.option = Number(option);
    if (made && verb === 'answered') made.answer = cut(line, 3)[2];
  }
  return [...byNode.values()];
}
