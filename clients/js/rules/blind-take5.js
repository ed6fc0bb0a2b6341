import { BlindDeck } from '../blind/deck.js';
import { keysIn, readStep } from '../blind/step.js';
import { fingerprintOf } from '../blind/step-log.js';
import { idOf } from '../fairness.js';
import { cut } from '../wire.js';
import { BlindRound } from './blind-round.js';
import { ascending, Placing } from './take5-placing.js';

/** @import { Step } from '../blind/step.js' */
/** @import { Terms } from '../wire.js' */
/** @import { Match } from './match.js' */

// Whoever checks a receipt multiplies every point of every pass again.
const MOST_POINTS = 100_000;

/**
 * Take 5 with `deal=blind`. These rules hold no secret, so every client plays them alongside the server. Each round has
 * a deck of its own, and in each turn the players seal their cards before any is shown.
 */
export class BlindTake5Rules {
  isOver = false;
  /** Set by `start`. */
  round = /** @type {BlindRound} */ (/** @type {unknown} */ (null));
  /** The seats that have handed their secrets over. @type {Set<number>} */
  left = new Set();
  /** @type {Map<number, string>} */
  #signingKeys = new Map();
  #rounds = 0;
  #passTold = 0;
  #hasFailed = false;
  #seats;
  #placing;
  #terms;
  #seed;

  /** @param {Terms} terms @param {number} players @param {string} seed */
  constructor(terms, players, seed) {
    this.#seats = Array.from({ length: players }, (_, index) => index + 1);
    this.#placing = new Placing(terms, players);
    this.#terms = terms;
    this.#seed = seed;
  }

  get result() {
    return this.#placing.result;
  }

  get cheat() {
    const { cheat } = this.#deck;
    return cheat && { seat: Number(cheat.holder), charge: cheat.charge };
  }

  get #deck() {
    return this.round.deck;
  }

  get #staying() {
    return this.#seats.filter((seat) => !this.left.has(seat));
  }

  /** @param {Match} match */
  async start(match) {
    this.#rounds++;
    this.#passTold = 0;
    const size = Number(this.#terms.deck_size);
    const deck = await BlindDeck.open(await idOf(this.#seed), `${this.#rounds}`, size, this.#staying.map(String));
    this.round = new BlindRound(deck, Number(this.#terms.turn_count), this.#seats.length);
    match.tellAll(`shuffle ${this.#rounds}`);
  }

  async takeDraw() {
    throw new Error('A blind game asks for no draw.');
  }

  /** The verb of what the game waits for from a seat, if anything. @param {number} seat */
  dutyOf(seat) {
    if (this.#hasFailed || this.left.has(seat)) return null;
    if (this.round.owesSeal(seat)) return 'seal';
    if (this.round.owesShow(seat)) return 'show';
    return this.#isChooser(seat) ? 'stack' : this.#deck.dutyOf(`${seat}`);
  }

  /**
   * The house cannot see a hand. All that it can do for a late player is to prompt that player's client.
   * @param {number} seat
   */
  standInMove(seat) {
    const duty = this.dutyOf(seat);
    if (duty === 'stack') return `stack ${this.#placing.cheapestStack}`;
    return duty === 'seal' && !this.round.late.has(seat) ? 'late' : null;
  }

  /** @param {number} seat @param {string} move @param {Match} match */
  async apply(seat, move, match) {
    if (this.#hasFailed || this.isOver || this.left.has(seat) || !(await this.#take(seat, move, match))) return false;
    while (await this.#tryAdvance(match));
    return true;
  }

  /** @param {number} seat */
  #isChooser(seat) {
    return this.round.isAt('placing') && this.#placing.chooser === seat;
  }

  /** @param {number} seat @param {string} move @param {Match} match */
  async #take(seat, move, match) {
    const [verb, rest] = cut(move);
    if (verb === 'blind') return this.#takeStep(seat, rest, match);
    if (verb === 'stack') return this.#isChooser(seat) && this.#placing.take(rest, match);
    if (move !== 'late' || this.standInMove(seat) !== move) return false;
    this.round.late.add(seat);
    match.tellAll(`late ${seat}`);
    return true;
  }

  /** @param {number} seat @param {string} text @param {Match} match */
  async #takeStep(seat, text, match) {
    const step = readStep(text);
    if (!step || !this.#allows(seat, step) || !(await this.#deck.take(`${seat}`, step))) return false;
    match.tellAll(`blind ${seat} ${text}`);
    await this.#follow(seat, step, match);
    return true;
  }

  /** @param {number} seat @param {Step} step */
  #allows(seat, { verb, words: [key, ...more] }) {
    const duty = this.dutyOf(seat);
    if (verb === 'commit') return (this.#signingKeys.get(seat) ?? key) === key;
    if (verb === 'ask' || (verb === 'show' && more.length > 0)) return false;
    if (verb === 'doubt') return duty === 'seal' || duty === 'open';
    return !['seal', 'show'].includes(verb) || duty === verb;
  }

  /**
   * Does what a step means to the game, now that the deck has taken it.
   * @param {number} seat
   * @param {Step} step
   * @param {Match} match
   */
  async #follow(seat, step, match) {
    const [first] = step.words;
    switch (step.verb) {
      case 'commit':
        if (!this.#signingKeys.has(seat)) match.tellAll(`fingerprint ${seat} ${await fingerprintOf(first)}`);
        this.#signingKeys.set(seat, first);
        break;
      case 'seal':
        this.round.seals.set(seat, first);
        match.tellAll(`chosen ${seat}`);
        break;
      case 'show': {
        const [[position, key]] = keysIn(step);
        if (await this.round.opensSeal(seat, position, key)) this.round.show(seat, position);
        else this.#deck.accuse(`${seat}`, 'showed another card than the one that it sealed');
        break;
      }
      case 'doubt':
        this.round.doubter ||= seat;
        break;
      case 'leave':
        this.left.add(seat);
        break;
    }
  }

  /** Does the next thing that waits for nobody, and says whether there was one. @param {Match} match */
  async #tryAdvance(match) {
    if (this.cheat || this.#staying.length === 0) return this.#fail(match);
    switch (this.#deck.stage) {
      case 'passing':
        return this.#tellPass(match);
      case 'dealing':
        return this.#tryPlayOn(match);
      case 'closed':
        return this.#endRound(match);
      default:
        return false;
    }
  }

  /** @param {Match} match */
  async #tryPlayOn(match) {
    if (this.round.phase === 'shuffling') {
      this.round.deal();
      return true;
    }
    if (await this.#tryPlayForHouse(match)) return true;
    if (this.#seats.some((seat) => this.dutyOf(seat))) return false;

    // The next steps answer all of these, and so are signed over them.
    await this.#deck.log.fold();
    // Where something that turned up was no card, the secrets will tell whose doing that was.
    if (!(await this.#beginNextPhase(match))) await this.#deck.close();
    return true;
  }

  /** Says whether the round goes on. @param {Match} match */
  async #beginNextPhase(match) {
    const { round } = this;
    if (round.phase === 'dealing') {
      const starters = await round.turnUpStarters();
      if (!starters) return false;
      this.#placing.lay(starters);
      this.#beginTurn(match);
    } else if (round.phase === 'sealing') {
      round.phase = 'showing';
    } else if (round.phase === 'showing') {
      const faces = await round.turnUpShown();
      if (!faces) return false;
      round.phase = 'placing';
      this.#placing.show(faces, match);
    } else if (round.hasCards) {
      this.#beginTurn(match);
    } else {
      round.phase = 'over';
      this.#placing.tellScores(match);
    }
    return round.phase !== 'over';
  }

  /**
   * A seat that has left has no secret any more, so anyone can work out what the house plays for it.
   * @param {Match} match
   */
  async #tryPlayForHouse(match) {
    for (const seat of [...this.left].sort(ascending)) {
      if (this.round.owesSeal(seat)) await this.#playLowest(seat, match);
      else if (this.round.owesShow(seat)) await this.#showSealed(seat);
      else if (this.#isChooser(seat)) this.#placing.take(this.#placing.cheapestStack, match);
      else continue;
      return true;
    }
    return false;
  }

  /** @param {number} seat @param {Match} match */
  async #playLowest(seat, match) {
    const hand = await this.round.look(seat);
    if (!hand) return this.#deck.close();
    if (!this.round.exposed.has(seat)) match.tellAll(`faceup ${seat} ${[...hand.keys()].join(' ')}`);
    this.round.exposed.add(seat);
    this.round.show(seat, [...hand.values()][0]);
    match.tellAll(`chosen ${seat}`);
  }

  /** @param {number} seat */
  async #showSealed(seat) {
    const secret = this.#deck.secretOf(`${seat}`);
    const position = secret && (await this.round.findSealed(seat, secret));
    if (position) this.round.show(seat, position);
    else this.#deck.accuse(`${seat}`, 'sealed something other than a card of its hand');
  }

  /** @param {Match} match */
  #tellPass(match) {
    const { passer, passesMade, holders } = this.#deck;
    if (this.#passTold === passesMade + 1) return false;
    this.#passTold = passesMade + 1;
    match.tellAll(`passing ${passer} ${this.#passTold} ${2 * holders.length}`);
    return true;
  }

  /** @param {Match} match */
  #beginTurn(match) {
    this.round.beginTurn();
    this.#placing.tellBoard(match);
    this.#staying.forEach((seat) => match.tell(seat, 'card request'));
  }

  /** @param {Match} match */
  async #endRound(match) {
    if (this.round.phase !== 'over') {
      // The deck closed early, and yet every step was true.
      if (this.round.doubter)
        this.#deck.accuse(`${this.round.doubter}`, 'stopped the round over a hand that was sound');
      return this.#fail(match);
    }
    match.tellAll(`audited ${this.#rounds}`);
    this.isOver = this.#placing.isDecided;
    if (this.isOver) return false;
    if (this.#rounds === Math.floor(MOST_POINTS / (2 * this.#seats.length * this.#deck.size))) return this.#fail(match);
    await this.start(match);
    return true;
  }

  /** @param {Match} match */
  #fail(match) {
    this.#hasFailed = match.hasFailed = true;
    return false;
  }
}
