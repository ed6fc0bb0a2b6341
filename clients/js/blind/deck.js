import { isSound } from './curve.js';
import { Passes } from './passes.js';
import { BlindSecret } from './secret.js';
import { inParts, keysIn, MOST_ITEMS } from './step.js';
import { hashLines, StepLog } from './step-log.js';

/** @import { Step } from './step.js' */
/** @typedef {'committing' | 'passing' | 'dealing' | 'opening' | 'closed'} Stage */

export const MOST_CARDS = 208;
export const MOST_HOLDERS = 10;

class Holder {
  signingKey = '';
  digest = '';
  /** Null until it is opened or handed over. @type {BlindSecret | null} */
  secret = null;
  /** The keys that this holder has published, by position. @type {Map<number, string>} */
  keys = new Map();
  /** @type {Set<number>} */
  owed = new Set();

  /** @param {string} name */
  constructor(name) {
    this.name = name;
  }

  /** Whether its key for a position is public. @param {number} position */
  hasGiven(position) {
    return this.secret !== null || this.keys.has(position);
  }
}

/**
 * All that is public about a deck that no one party can see through, as spec/blind.md has it. The server, each client
 * and the verifier feed it the same steps. The game says which keys are due, and when the deck closes.
 */
export class BlindDeck {
  /** @type {Stage} */
  stage = 'committing';
  /** A false step, proved by its holder's own signature. @type {{ holder: string, charge: string } | null} */
  cheat = null;
  #holders;
  #passes;

  /**
   * Use `open`.
   * @param {string} name
   * @param {number} size
   * @param {string[]} holders
   * @param {StepLog} log
   * @param {Passes} passes
   */
  constructor(name, size, holders, log, passes) {
    this.name = name;
    this.size = size;
    this.holders = holders;
    this.log = log;
    this.#holders = holders.map((holder) => new Holder(holder));
    this.#passes = passes;
  }

  /**
   * @param {string} id The table's ID.
   * @param {string} name A word that no other deck of that table has had.
   * @param {number} size The number of cards. Faces and positions run from 1 to this.
   * @param {string[]} holders In the order of their passes.
   */
  static async open(id, name, size, holders) {
    const log = new StepLog(await hashLines(id, name, size, ...holders));
    return new BlindDeck(name, size, holders, log, new Passes(id, name, size, holders.length));
  }

  /** How many passes are complete. Each holder makes two. */
  get passesMade() {
    return this.#passes.count;
  }

  /** Whose pass it is, if anyone's. */
  get passer() {
    return this.stage === 'passing' ? this.holders[this.#passes.passer] : null;
  }

  /** The verb of the step that the deck waits for from this holder, if any. @param {string} name */
  dutyOf(name) {
    const holder = this.#find(name);
    if (!holder || holder.secret) return null;
    if (this.stage === 'committing' && !holder.digest) return 'commit';
    if (name === this.passer) return this.#passes.verb;
    if (this.stage === 'dealing' && holder.owed.size > 0) return 'keys';
    return this.stage === 'opening' ? 'open' : null;
  }

  /** @param {string} name */
  signingKeyOf(name) {
    return this.#find(name)?.signingKey || null;
  }

  /** Null until that holder has opened it or handed it over. @param {string} name */
  secretOf(name) {
    return this.#find(name)?.secret ?? null;
  }

  /** @param {string} name */
  keysOwedBy(name) {
    return [...(this.#find(name)?.owed ?? [])].sort((left, right) => left - right);
  }

  /** @param {string} name @param {BlindSecret} secret */
  digestOf(name, secret) {
    return hashLines(this.log.origin, name, secret.hex);
  }

  /** The steps that complete the pass under way with this secret. @param {BlindSecret} secret */
  async passBy(secret) {
    const { verb, nextPosition } = this.#passes;
    const parts = inParts(await this.#passes.restBy(secret));
    return parts.map((points, part) => `${verb} ${nextPosition + part * MOST_ITEMS} ${points}`);
  }

  /**
   * Makes a position's key due from every holder but the one who is dealt it. With none, it turns up.
   * @param {number} position @param {string} [owner]
   */
  deal(position, owner) {
    for (const holder of this.#holders) {
      if (holder.name !== owner && !holder.hasGiven(position)) holder.owed.add(position);
    }
  }

  /**
   * Whether a position's key is public from every holder, or from all but its owner.
   * @param {number} position
   * @param {string} [owner]
   */
  hasKeys(position, owner) {
    return this.#holders.every((holder) => holder.name === owner || holder.hasGiven(position));
  }

  /**
   * The face at a position that `hasKeys`. Null means that some holder has cheated.
   * @param {number} position @param {BlindSecret} [own] Gives the one key that is not public.
   */
  async faceAt(position, own) {
    const keys = this.#holders.map((holder) => holder.keys.get(position) ?? (holder.secret ?? own)?.keyFor(position));
    return this.#passes.uncover(position, /** @type {string[]} */ (await Promise.all(keys)));
  }

  /** Makes every secret due. */
  async close() {
    if (this.stage === 'closed') return;
    this.stage = 'opening';
    await this.#settle();
  }

  /** @param {string} holder @param {string} charge */
  accuse(holder, charge) {
    this.cheat ??= { holder, charge };
    this.stage = 'closed';
  }

  /**
   * Takes a step. One that is refused gives false and changes nothing, and one that is signed but false ends the deck.
   * Whether an `ask`, `seal`, `show` or `doubt` is in order is for the game to say first.
   * @param {string} name @param {Step} step
   */
  async take(name, step) {
    const holder = this.#find(name);
    if (!holder || !this.#isInOrder(holder, step)) return false;
    if (!(await this.log.tryAdd(name, step, holder.signingKey || step.words[0]))) return false;
    await this.#apply(holder, step);
    await this.#settle();
    return true;
  }

  /** @param {string} name */
  #find(name) {
    return this.#holders.find((holder) => holder.name === name);
  }

  /** @param {Holder} holder @param {Step} step */
  #isInOrder(holder, step) {
    const isDue = this.dutyOf(holder.name) === step.verb;
    switch (step.verb) {
      case 'commit':
      case 'open':
        return isDue;
      case 'mix':
      case 'lock':
        return isDue && this.#isNextPart(step.words);
      case 'keys':
        return isDue && areOwed(holder, step);
      case 'leave':
        return holder.digest !== '' && this.stage !== 'closed';
      case 'ask':
        return holder.digest !== '' && !holder.secret && !['opening', 'closed'].includes(this.stage);
      case 'doubt':
        return !holder.secret && ['dealing', 'opening'].includes(this.stage);
      default:
        return !holder.secret && this.stage === 'dealing';
    }
  }

  /** @param {string[]} words */
  #isNextPart([first, ...points]) {
    const { nextPosition } = this.#passes;
    return Number(first) === nextPosition && points.length === Math.min(MOST_ITEMS, this.size - nextPosition + 1);
  }

  /** @param {Holder} holder @param {Step} step */
  async #apply(holder, step) {
    const [first, ...rest] = step.words;
    switch (step.verb) {
      case 'commit':
        [holder.signingKey, holder.digest] = step.words;
        break;
      case 'mix':
      case 'lock':
        if (rest.every(isSound)) await this.#addToPass(rest);
        else this.accuse(holder.name, 'passed a point that is off the curve or of low order');
        break;
      case 'keys':
      case 'show':
        for (const [position, key] of keysIn(step)) {
          holder.keys.set(position, key);
          holder.owed.delete(position);
        }
        break;
      case 'doubt':
        this.stage = 'opening';
        await this.#audit(holder, new BlindSecret(first));
        break;
      case 'open':
      case 'leave':
        await this.#audit(holder, new BlindSecret(first));
        break;
    }
  }

  /** @param {string[]} points */
  async #addToPass(points) {
    if (!this.#passes.add(points)) return;
    await this.log.fold();
    // Two points that differ by one of low order become the same in the next pass, so this may not be its passer's
    // doing.
    if (new Set(this.#passes.latest).size < this.size) this.stage = 'opening';
    else if (this.#passes.areDone) this.stage = 'dealing';
  }

  /** @param {Holder} holder @param {BlindSecret} secret */
  async #audit(holder, secret) {
    // One who has opened already may still leave, and its steps have passed.
    if (holder.secret?.hex === secret.hex) return;
    const charge = await this.#findCharge(holder, secret);
    if (charge) return this.accuse(holder.name, charge);
    holder.secret = secret;
    holder.owed.clear();
  }

  /** @param {Holder} holder @param {BlindSecret} secret */
  async #findCharge(holder, secret) {
    if ((await this.digestOf(holder.name, secret)) !== holder.digest)
      return 'opened a secret that does not match its digest';
    const verb = await this.#passes.findFalse(this.#holders.indexOf(holder), secret);
    if (verb) return `made a false ${verb} pass`;
    const positions = [...holder.keys.keys()].sort((left, right) => left - right);
    const due = await Promise.all(positions.map((position) => secret.keyFor(position)));
    const position = positions.find((each, index) => holder.keys.get(each) !== due[index]);
    return position ? `gave a false key for position ${position}` : null;
  }

  /** Does everything that waits for nobody. */
  async #settle() {
    if (this.stage === 'committing' && this.#holders.every((holder) => holder.digest)) {
      await this.log.fold();
      this.stage = 'passing';
    }
    for (let handedOver; (handedOver = this.secretOf(this.passer ?? ''));)
      await this.#addToPass(await this.#passes.restBy(handedOver));
    if (this.stage === 'opening' && this.#holders.every((holder) => holder.secret)) this.stage = 'closed';
  }
}

/** @param {Holder} holder @param {Step} step */
function areOwed({ owed }, step) {
  const positions = keysIn(step).map(([position]) => position);
  return new Set(positions).size === positions.length && positions.every((position) => owed.has(position));
}
