// A receipt alone shows only that some game was consistent. These checks show that it is the game that this client saw.
import { demand } from './errors.js';
import { checkReceipt } from './receipt.js';
import { same } from './wire.js';

/** @import { Audit } from './audit.js' */
/** @import { SeatRecord } from './memory.js' */
/** @import { Receipt } from './receipt-file.js' */
/** @import { TableView } from './view.js' */

/** Throws `Fraud`. @param {Uint8Array} file @param {string} serverKey @param {{ view: TableView, audit: Audit }} table @param {SeatRecord['moves']} sent */
export async function checkOwnReceipt(file, serverKey, { view, audit }, sent) {
  const report = await checkReceipt(file, { serverKey });
  const { receipt, checks } = report;
  const failed = checks.find((check) => check.status === 'failed');
  demand(!failed, `its receipt is not sound: ${failed?.text}`);
  demand(receipt.seed === view.seed && receipt.terms === view.termsText, 'its receipt is for another table');
  demand(receipt.verdict === view.verdict, 'its receipt gives another verdict');
  demand(
    (receipt.result ?? null) === (view.verdict === 'fair' ? view.result : null),
    'its receipt holds another result',
  );
  demand(
    view.names.every((name, seat) => receipt.seats[seat]?.name === name),
    'its receipt names other players',
  );
  demand(
    view.size === 0 || same(receipt.seats.map((seat) => seat.digest).join(), view.digests.join()),
    'its receipt holds other digests',
  );
  if (view.isAudited) demandSameChance(receipt, audit, view.seat);
  demandOwnMoves(
    sent,
    (receipt.moves ?? []).filter((move) => move.seat === view.seat && !move.house).map(({ move }) => move),
  );
  return report;
}

/** @param {Receipt} receipt @param {Audit} audit @param {number} ownSeat */
function demandSameChance(receipt, audit, ownSeat) {
  const summary = (/** @type {string} */ purpose, /** @type {string[]} */ nexts) =>
    `${purpose}\n${nexts.join(' ').toUpperCase()}`;
  const recorded = (receipt.draws ?? []).map((draw) =>
    summary(draw.purpose, draw.owed ? [] : draw.shares.map((share) => share.next)),
  );
  const accused = receipt.draws?.at(-1)?.shares[0]?.seat ?? receipt.seats.find((seat) => seat.usertext)?.seat;
  demand(
    audit.claimedOutcome === null || same(receipt.outcome, audit.claimedOutcome),
    'its receipt holds another outcome',
  );
  demand(
    recorded.join('\n') === audit.draws.map((draw) => summary(draw.purpose, draw.nexts)).join('\n'),
    'its receipt does not hold the draws that you saw',
  );
  demand(
    receipt.verdict !== 'fraud' || ownSeat === 0 || accused !== ownSeat,
    'it accuses you of revealing a secret that you never sent',
  );
}

/** Demands that a receipt holds each move that was surely taken, and none that was not sent. @param {SeatRecord['moves']} sent @param {string[]} recorded */
function demandOwnMoves(sent, recorded) {
  // A move whose answer was lost may or may not be there, so follow every count of recorded moves that could be explained so far.
  let explained = [0];
  for (const { move, isSure } of sent) {
    explained = [
      ...new Set([
        ...(isSure ? [] : explained),
        ...explained.filter((count) => recorded[count] === move).map((count) => count + 1),
      ]),
    ];
  }
  demand(explained.includes(recorded.length), 'its receipt does not hold exactly the moves that you made');
}
