import { demand, Fraud, quote } from '../errors.js';
import { isPlugin } from '../games/plugin.js';
import { replayReceipt } from '../receipt.js';
import { seatLines, shareLines } from '../receipts/replay.js';
import { KINDS } from '../rules/index.js';
import { cut } from '../wire.js';
import { isPlay } from './next-lines.js';
import { demandSameMoves } from './plugin.js';
import { demandSameChoices } from './story.js';

/** @import { Receipt } from '../receipts/file.js' */
/** @import { Told } from '../receipts/replay.js' */
/** @import { TableView } from '../view.js' */

/** The verbs that a receipt gives without a game's rules. */
const BARE_VERBS = ['seat', 'draw', 'share', 'result'];
const REPLAYED_VERBS = [...BARE_VERBS, 'outcome', 'usertext', 'unseal', 'standin'];

const verbOf = (/** @type {string} */ line) => cut(line)[0];

/**
 * Remembers what a player or a spectator was shown. A receipt alone proves only that some game was consistent, so this
 * demands that replaying it gives those very lines, in that order.
 */
export class Witness {
  /** @type {string[]} */
  #play = [];
  #view;

  /** @param {TableView} view */
  constructor(view) {
    this.#view = view;
  }

  /** @param {string} line */
  see(line) {
    const verb = verbOf(line);
    if (REPLAYED_VERBS.includes(verb) || isPlay(this.#view.terms.rules, verb)) this.#play.push(line);
  }

  /** @param {Uint8Array} file @param {string} serverKey */
  async checkReceipt(file, serverKey) {
    const view = this.#view;
    /** @type {Told[]} */
    const told = [];
    const report = await replayReceipt(file, serverKey, told).catch((problem) => {
      throw problem instanceof SyntaxError ? new Fraud(`its receipt is unreadable: ${problem.message}`) : problem;
    });
    const { receipt, checks } = report;
    const failed = checks.find((check) => check.status === 'failed');
    demand(!failed, `its receipt is not sound: ${failed?.text}`);
    demand(receipt.seed === view.seed && receipt.terms === view.termsText, 'its receipt is for another table');
    demand(
      receipt.verdict === view.verdict && (receipt.reason ?? '') === view.reason,
      'its receipt gives another verdict',
    );
    demand(view.size === 0 || receipt.seats.length === view.size + 1, 'its receipt has another number of players');

    if (view.isAudited && KINDS.has(view.terms.rules)) {
      const heard = told.filter(({ seat }) => seat === 0 || seat === view.seat).map(({ line }) => line);
      compare(this.#play, heard, receipt);
    } else if (view.terms.rules !== 'dice') {
      const bare = this.#play.filter((line) => BARE_VERBS.includes(verbOf(line)));
      compare(bare, bareLines(receipt), receipt);
    }
    if (view.terms.rules === 'story' && receipt.verdict === 'fair') demandSameChoices(this.#play, receipt);
    if (isPlugin(view.terms) && receipt.verdict === 'fair') demandSameMoves(this.#play, receipt);
    return report;
  }
}

/** @param {Receipt} receipt */
function bareLines(receipt) {
  if (!receipt.draws) return [];
  const draws = receipt.draws.flatMap((draw) => [
    `draw ${draw.number} ${draw.purpose}`,
    ...(draw.owed ? [] : shareLines(draw)),
  ]);
  return [...seatLines(receipt), ...draws, ...(receipt.verdict === 'fair' ? [`result ${receipt.result}`] : [])];
}

/** @param {string[]} seen @param {string[]} replayed @param {Receipt} receipt */
function compare(seen, replayed, { verdict }) {
  if (verdict === 'fair') return demandSameLines(seen, replayed);
  // A table can fail in the middle of a move. It then tells no more of it, and unseals what it has.
  const isSealed = (/** @type {string} */ line) => verbOf(line) === 'unseal';
  const shown = seen.filter((line) => !isSealed(line));
  if (verbOf(shown.at(-1) ?? '') === 'standin') shown.pop();
  demandSameLines(shown, replayed.filter((line) => !isSealed(line)).slice(0, shown.length));
}

/** @param {string[]} seen @param {string[]} replayed */
function demandSameLines(seen, replayed) {
  for (let index = 0; index < Math.max(seen.length, replayed.length); index++) {
    if (seen[index]?.replace(/ +$/, '') !== replayed[index]?.replace(/ +$/, ''))
      throw new Fraud(`it showed ${quote(seen[index])} where its receipt gives ${quote(replayed[index])}`);
  }
}
