import { demand } from '../errors.js';
import { cut, numbers, unescaped } from '../wire.js';
import { Game } from './game.js';

/** @import { Secrets } from '../secrets.js' */

/**
 * An open choice, or with `input` a question to be answered in words.
 * @typedef {object} Choice
 * @property {number} node
 * @property {number} seat
 * @property {number} role
 * @property {string} prompt
 * @property {string} placeholder
 * @property {{ number: number, label: string }[]} options
 * @property {string | null} input
 * @property {string | null} place What a signed move names the node by.
 */

/** A run of text, or a tag such as `b`, `/b`, `p` or `slot 3`. `id` is unique, and `update` counts the updates before it. @typedef {{ id: number, update: number, text?: string, tag?: string }} Piece */

const TAG = /<(\/?(?:b|i|h1)|p|commit|lt|slot \d+)>/;

/** A story that grows from a grammar. Moves are `expand NODE N` and `answer NODE TEXT`. */
export class Story extends Game {
  /** @override */
  answerVerbs = ['tree', 'path'];
  /** In reading order. @type {Piece[]} */
  pieces = [{ id: 0, update: 0, tag: 'slot 0' }];
  /** By node. @type {Map<number, Choice>} */
  open = new Map();
  /** The nodes whose choice is made but not yet shown. @type {Set<number>} */
  held = new Set();
  /** One for each role, or one that all share, or none. @type {number[]} */
  scores = [];
  updates = 0;
  #isWhole = false;
  #hasKey = false;

  /** @override */
  get awaitsMove() {
    return this.#isWhole && this.ownChoices.length > 0;
  }

  get ownChoices() {
    return [...this.open.values()].filter((choice) => choice.seat === this.table.seat);
  }

  /** @override @param {Secrets} secrets */
  async joiningMoves(secrets) {
    const { grammar, 'grammar.syntax': syntax } = this.table.terms;
    const joining = `fairdice story join ${this.table.name.toLowerCase()} ${grammar}`;
    const signed = await secrets.sign(syntax ? `${joining} syntax ${syntax}` : joining);
    return signed ? [`key ${signed.key} ${signed.signature}`] : [];
  }

  /** @override @param {string} move @param {Secrets} secrets */
  async prepare(move, secrets) {
    const [verb, node, choice] = cut(move, 3);
    const place = this.open.get(Number(node))?.place;
    const signed =
      this.#hasKey &&
      place &&
      (await secrets.sign(`${this.table.seed}move ${this.table.seat} ${place} ${verb} ${choice.trim()}`));
    return signed ? `${verb} ${node} ${choice.trim()} sig=${signed.signature}` : move;
  }

  /** @override @param {string} verb @param {string} rest */
  see(verb, rest) {
    const [first, second, tail] = cut(rest, 3);
    const [node, text] = [Number(first), cut(rest)[1]];
    const choice = this.open.get(node);
    if (verb === 'text') this.#insert(first, unescaped(text.slice(1, -1)));
    else if (verb === 'score') this.scores = numbers(rest);
    else if (verb === 'key') this.#hasKey ||= node === this.table.seat;
    else if (verb === 'withdrawn') this.open.delete(node);
    else if (verb === 'chosen' || verb === 'expanded') this.#close(Number(second), verb === 'chosen');
    else if (verb === 'turn') [this.#isWhole, this.updates] = [true, this.updates + 1];
    else if (verb === 'ask')
      this.open.set(node, {
        node,
        seat: Number(second),
        role: Number(second),
        prompt: tail,
        placeholder: '',
        options: [],
        input: null,
        place: null,
      });
    else if (verb === 'role' && choice) choice.role = Number(second);
    else if (verb === 'option') choice?.options.push({ number: Number(second), label: tail });
    else if ((verb === 'placeholder' || verb === 'input' || verb === 'place') && choice) choice[verb] = text;
  }

  /** @param {number} node @param {boolean} isHeld */
  #close(node, isHeld) {
    this.#isWhole = false;
    this.open.delete(node);
    if (isHeld) this.held.add(node);
    else this.held.delete(node);
  }

  /** @param {string} slot @param {string} text */
  #insert(slot, text) {
    const at = this.pieces.findLastIndex((piece) => piece.tag === `slot ${slot}`);
    demand(at >= 0, 'it sent text for a place that the story does not have');
    const parts = text
      .split(TAG)
      .map((part, index) => (index % 2 === 0 ? { text: part } : part === 'lt' ? { text: '<' } : { tag: part }))
      .filter((part) => part.text !== '');
    this.pieces.splice(
      at,
      0,
      ...parts.map((part, index) => ({ id: this.pieces.length + index, update: this.updates, ...part })),
    );
  }
}
