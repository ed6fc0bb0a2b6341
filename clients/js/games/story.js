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

/**
 * A run of text, or a tag such as `b`, `/b`, `p` or `slot 3`. `id` is unique, and `update` counts the updates before
 * it.
 * @typedef {{ id: number, update: number, text?: string, tag?: string }} Piece
 */

const TAG = /<(\/?(?:b|i|h1)|p|commit|lt|slot \d+)>/;

/**
 * Reads `expand NODE N`, `answer NODE TEXT` or one of their short forms, which name no node.
 * @param {string} move @param {boolean} isSigned Whether its seat has a key. For any other, `sig=` is only text.
 */
export function readStoryMove(move, isSigned) {
  const [verb, rest] = cut(isSigned ? move.replace(/ sig=\w+$/i, '') : move);
  const text = rest.replace(/^[ \uFEFF]+|[ \uFEFF]+$/g, '');
  const [, node, detail = text] = /^(\d+) +(.+)$/s.exec(text) ?? [];
  const answer = verb === 'answer' ? detail : null;
  const typedOption = verb === 'expand' ? detail : verb;
  const option = answer === null ? parseInt(typedOption) : 1;
  return { node: node === undefined ? null : Number(node), option, answer };
}

/** @param {string} tag @returns {{ text?: string, tag?: string }} */
const pieceOfTag = (tag) => (tag === 'lt' ? { text: '<' } : { tag });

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
    return [`key ${signed.key} ${signed.signature}`];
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
    switch (verb) {
      case 'text':
        this.#insert(first, unescaped(text.slice(1, -1)));
        break;
      case 'score':
        this.scores = numbers(rest);
        break;
      case 'key':
        this.#hasKey ||= node === this.table.seat;
        break;
      case 'withdrawn':
        this.open.delete(node);
        break;
      case 'chosen':
      case 'expanded':
        this.#close(Number(second), verb === 'chosen');
        break;
      case 'turn':
        this.#isWhole = true;
        this.updates++;
        break;
      case 'ask':
        this.#ask(node, Number(second), tail);
        break;
      case 'role':
        if (choice) choice.role = Number(second);
        break;
      case 'option':
        choice?.options.push({ number: Number(second), label: tail });
        break;
      case 'placeholder':
      case 'input':
      case 'place':
        if (choice) choice[verb] = text;
        break;
    }
  }

  /** @param {number} node @param {number} seat @param {string} prompt */
  #ask(node, seat, prompt) {
    this.open.set(node, { node, seat, role: seat, prompt, placeholder: '', options: [], input: null, place: null });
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
      .map((part, index) => (index % 2 === 0 ? { text: part } : pieceOfTag(part)))
      .filter((part) => part.text !== '');
    this.pieces.splice(
      at,
      0,
      ...parts.map((part, index) => ({ id: this.pieces.length + index, update: this.updates, ...part })),
    );
  }
}
