import { BlindDeck } from '../../blind/deck.js';
import { keysIn } from '../../blind/step.js';
import { hashLines } from '../../blind/step-log.js';
import { same } from '../../wire.js';
import { CARDS_PER_ENTRY } from './limits.js';

/** @import { Step } from '../../blind/step.js' */
/** @import { BlindAct } from './blind-act.js' */

/**
 * The step by which a holder stands behind a command. Its nonce keeps the server from using it twice.
 * @param {string} plain
 * @param {string} nonce
 */
export const askFor = async (plain, nonce) => `ask ${nonce} ${await hashLines(plain)}`;

/**
 * A blind deck at a tray, for whoever has followed it from its first entry. It works out each entry's answer from the
 * holders' steps.
 */
export class BlindPlay {
  /** How many entries it has taken. */
  count = 0;
  /** @type {Set<string>} */
  #nonces = new Set();
  /** @type {Set<number>} */
  #facesUp = new Set();
  /** The positions that have been turned, and still lack a key. @type {Set<number>} */
  #turning = new Set();
  #taken = 0;
  #faces;

  /** @param {BlindDeck} deck @param {string[]} faces */
  constructor(deck, faces) {
    this.deck = deck;
    this.#faces = faces;
  }

  /** @param {string} id @param {string} hash Of the deck's entry. @param {string[]} faces @param {string[]} holders */
  static async open(id, hash, faces, holders) {
    return new BlindPlay(await BlindDeck.open(id, hash, faces.length, holders), faces);
  }

  /** The holders whose clients have yet to do their part. */
  get awaited() {
    return this.deck.holders.filter((holder) => this.deck.dutyOf(holder));
  }

  /** The name as the deck spells it. @param {string | null} name */
  holderOf(name) {
    return this.deck.holders.find((holder) => same(holder, name));
  }

  /** @param {number} position @param {import('../../blind/secret.js').BlindSecret} [own] */
  async faceAt(position, own) {
    const face = await this.deck.faceAt(position, own);
    return face === null ? null : this.#faces[face - 1];
  }

  /**
   * Takes an act that the board allows, and gives its answer. Null if its step cannot be taken.
   * @param {string} name
   * @param {BlindAct} act
   */
  async play(name, act) {
    const { deck } = this;
    const { step } = act.blind;
    const before = deck.stage;
    this.count++;
    if (!step) return before === 'opening' ? `unopened ${this.awaited.join(' ')}` : 'dropped';

    const holder = this.holderOf(name);
    const isLegal = holder && (await this.#fits(step, act)) && this.#allows(holder, act);
    if (!isLegal || !(await deck.take(holder, step))) return null;
    if (step.verb === 'ask') this.#nonces.add(step.words[0]);
    const notes = await this.#move(act);
    return [...notes, ...(deck.stage === before ? [] : this.#outcome())].join(' ');
  }

  /** @param {Step} step @param {BlindAct} act */
  async #fits(step, act) {
    const { verb, words, text } = step;
    if (act.kind === 'blind')
      return verb === 'keys' ? words.length <= CARDS_PER_ENTRY : !['ask', 'show', 'seal'].includes(verb);
    if (act.kind !== 'show') return text === (await askFor(act.blind.plain, words[0])) && !this.#nonces.has(words[0]);
    return verb === 'show' && `${keysIn(step).map(([position]) => position)}` === `${act.positions}`;
  }

  /** @param {string} holder @param {BlindAct} act */
  #allows(holder, act) {
    if (act.kind === 'turn') return this.#turning.size + act.count <= CARDS_PER_ENTRY;
    if (act.kind === 'show') return act.positions.every((position) => this.deck.hasKeys(position, holder));
    if (act.kind === 'audit') return this.deck.stage === 'dealing';
    if (act.kind !== 'deal') return true;
    const to = this.holderOf(act.to);
    return to !== undefined && !this.deck.secretOf(to);
  }

  /** @param {BlindAct} act */
  async #move(act) {
    switch (act.kind) {
      case 'deal':
        return this.#takeFromTop(act.count, this.holderOf(act.to)).map((position) => `${position}:?`);
      case 'turn': {
        const turned = this.#takeFromTop(act.count);
        turned.forEach((position) => this.#turning.add(position));
        return this.#turnUp(turned);
      }
      case 'show':
        return this.#turnUp(act.positions);
      case 'audit':
        await this.deck.close();
        return [];
      default:
        return (await this.#turnUp([...this.#turning])).filter((note) => !note.endsWith('?'));
    }
  }

  /** @param {number} count @param {string} [owner] */
  #takeFromTop(count, owner) {
    const positions = Array.from({ length: count }, () => ++this.#taken);
    positions.forEach((position) => this.deck.deal(position, owner));
    return positions;
  }

  /** @param {number[]} positions */
  async #turnUp(positions) {
    const notes = [];
    for (const position of positions) notes.push(`${position}:${(await this.#faceUp(position)) ?? '?'}`);
    return notes;
  }

  /** Gives no face while a key is missing. One that is no card closes the deck. @param {number} position */
  async #faceUp(position) {
    if (this.deck.stage !== 'dealing' || !this.deck.hasKeys(position)) return null;
    this.#turning.delete(position);
    const face = await this.deck.faceAt(position);
    if (face === null || this.#facesUp.has(face)) {
      await this.deck.close();
      return null;
    }
    this.#facesUp.add(face);
    return this.#faces[face - 1];
  }

  #outcome() {
    const { stage, cheat } = this.deck;
    if (stage === 'closed') return cheat ? ['cheat', cheat.holder] : ['audited'];
    if (stage === 'dealing') return ['shuffled'];
    return stage === 'opening' ? [stage] : [];
  }
}
