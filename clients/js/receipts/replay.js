import { DrawRandom, drawKey } from '../fairness.js';
import { EVERYONE, Match } from '../rules/match.js';
import { readTerms } from '../wire.js';

/** @import { Kind } from '../rules/index.js' */
/** @import { Rules } from '../rules/match.js' */
/** @import { Receipt, ReceiptDraw, ReceiptMove } from './file.js' */
/** A line that the table told, and its seat or 0 for everyone. @typedef {{ seat: number, line: string }} Told */

/** The `share` lines of a whole draw. @param {ReceiptDraw} draw */
export const shareLines = ({ number, sealed, shares }) =>
  shares.map(({ seat, usertext, next }) => `share ${number} ${seat} ${sealed && seat === 0 ? '-' : usertext} ${next}`);

/** The `seat` lines. @param {Receipt} receipt */
export const seatLines = ({ seats }) => seats.slice(1).map(({ seat, name }) => `seat ${seat} ${name}`);

/**
 * Plays a rules table again from its receipt, and says what is wrong with the game, if anything.
 * @param {Receipt} receipt One whose seats and draws have passed.
 * @param {Kind} kind
 * @param {Told[]} told Gets each line from `seat` to `result`.
 */
export async function findGameFault(receipt, kind, told) {
  if (!receipt.moves) return null;
  const options = receipt.seats.slice(1).map((seat) => seat.options ?? '');
  const rules = kind.create(readTerms(receipt.terms), options, receipt.seed);
  if (!rules) return "the seats' options are not valid";
  const replay = new Replay(receipt, rules, told);
  return (await replay.play(receipt.moves)) ?? replay.end(kind.mayEndAnyTime ?? false);
}

class Replay {
  /** @type {ReceiptDraw[]} */
  #sealed = [];
  #drawsBegun = 0;
  #receipt;
  #draws;
  #match;

  /** @param {Receipt} receipt @param {Rules} rules @param {Told[]} told */
  constructor(receipt, rules, told) {
    this.#receipt = receipt;
    this.#draws = receipt.draws ?? [];
    this.#match = new Match(
      rules,
      (seat, line) => void told.push({ seat, line }),
      () => this.#unseal(),
    );
  }

  /** @param {ReceiptMove[]} moves */
  async play(moves) {
    const match = this.#match;
    seatLines(this.#receipt).forEach((line) => match.tellAll(line));
    await match.rules.start(match);
    this.#beginOwedDraw();
    for (const [index, move] of moves.entries()) {
      const drawFault = await this.#takeDraws(Math.min(move.after, this.#draws.length));
      if (drawFault) return drawFault;
      const fault = await this.#apply(move);
      if (fault) return `move ${index + 1} (seat ${move.seat}: ${move.move.slice(0, 60)}) ${fault}`;
    }
    return this.#takeDraws(this.#draws.length);
  }

  /** @param {boolean} mayEndAnyTime */
  end(mayEndAnyTime) {
    const { owed, hasFailed, rules } = this.#match;
    const { verdict, result } = this.#receipt;
    this.#unseal();
    if (rules.cheat) return this.#findChargeFault(rules.cheat);
    if (verdict === 'fraud' && this.#draws.length === 0) return 'the verdict is fraud, but the moves prove none';
    if (verdict !== 'fair') return null;
    if (owed) return 'the verdict is fair, but a draw is still owed';
    if (hasFailed || !(rules.isOver || mayEndAnyTime)) return 'the verdict is fair, but the game did not reach its end';
    if (rules.result !== result) return `the game's result is \`${rules.result}\`, not \`${result}\``;
    this.#match.tell(EVERYONE, `result ${result}`);
    return null;
  }

  /** @param {{ seat: number, charge: string }} cheat */
  #findChargeFault({ seat, charge }) {
    const { verdict, reason, seats } = this.#receipt;
    const proved = `${seats[seat].name} (seat ${seat}) ${charge}`;
    return verdict === 'fraud' && reason === proved ? null : `the verdict does not say what the moves prove: ${proved}`;
  }

  /** @param {ReceiptMove} recorded */
  async #apply({ seat, move, after, house }) {
    const match = this.#match;
    if (after !== match.drawsTaken) return 'has no place among the draws';
    if (seat < 1 || seat >= this.#receipt.seats.length) return 'is not by a seat at this table';
    if (house && match.rules.standInMove(seat) !== move) return 'is not the move that the house must make';
    if (house) match.tellAll(`standin ${seat}`);
    if (!(await match.rules.apply(seat, move, match))) return 'is not legal';
    this.#beginOwedDraw();
    return null;
  }

  /** @param {number} count How many must have been taken in all. */
  async #takeDraws(count) {
    const match = this.#match;
    while (match.drawsTaken < count) {
      const draw = this.#draws[match.drawsTaken];
      const isDue = match.owed?.purpose === draw.purpose && match.owed.isSealed === (draw.sealed ?? false);
      if (!isDue) return `draw ${draw.number} is not the draw that the game called for`;
      if (draw.owed) return null;
      shareLines(draw).forEach((line) => match.tellAll(line));
      if (draw.sealed) this.#sealed.push(draw);
      const usertexts = draw.shares.map((share) => share.usertext);
      await match.takeDraw(new DrawRandom(await drawKey(this.#receipt.seed, draw.number, draw.purpose, usertexts)));
      this.#beginOwedDraw();
    }
    return null;
  }

  // A table that fails as its game asks for a draw never begins it, and then the receipt has none.
  #beginOwedDraw() {
    const { owed, drawsTaken } = this.#match;
    if (!owed || this.#drawsBegun > drawsTaken || this.#drawsBegun === this.#draws.length) return;
    this.#drawsBegun++;
    this.#match.tellAll(`draw ${this.#drawsBegun} ${owed.purpose}`);
  }

  #unseal() {
    for (const { number, shares } of this.#sealed.splice(0))
      this.#match.tellAll(`unseal ${number} ${shares[0].usertext}`);
  }
}
