// Holds each secret in a receipt against its digest. Each `find` function says what is wrong, or gives null.
import { DigestChain } from '../chain.js';
import { DICE_DIGITS, isHex, outcomeOf } from '../fairness.js';
import { isBlind } from '../rules/take5.js';
import { readTerms, same } from '../wire.js';

/** @import { Receipt, ReceiptDraw } from './file.js' */

const NO_PROOF =
  "the verdict is fraud, but the receipt does not show just one secret, a player's, that fails its digest";

const chainOf = (/** @type {Receipt} */ { seed, seats }) =>
  new DigestChain(
    seed,
    seats.map((seat) => seat.digest),
  );

/** The seat whose secret is shown, where the verdict is fraud. @param {Receipt} receipt */
export function accusedIn({ verdict, draws, seats }) {
  if (verdict !== 'fraud') return undefined;
  const share = draws?.at(-1)?.shares[0];
  return share ? seats[share.seat] : seats.find((seat) => seat.usertext);
}

/** Rolls a dice table again. @param {Receipt} receipt */
export async function findOutcomeFault(receipt) {
  const { seats, verdict, outcome = null } = receipt;
  if ((receipt.draws ?? receipt.moves ?? receipt.result ?? null) !== null)
    return 'a dice table has no draws, moves or result';
  const revealed = seats.filter((seat) => typeof seat.usertext === 'string');
  const malformed = revealed.find((seat) => seat.digest === null || !isHex(seat.usertext, DICE_DIGITS));
  if (malformed) return `seat ${malformed.seat}'s usertext is not 250 hex digits behind a digest`;

  const chain = chainOf(receipt);
  const matches = await Promise.all(revealed.map((seat) => chain.opens(seat.usertext ?? '', seat.digest)));
  const mismatch = revealed[matches.indexOf(false)];
  if (verdict === 'fraud') return mismatch?.seat > 0 && revealed.length === 1 && outcome === null ? null : NO_PROOF;
  if (mismatch) return `seat ${mismatch.seat}'s secret does not match its digest`;
  if (outcome === null) return verdict === 'fair' ? 'the verdict is fair, but there is no outcome' : null;

  const missing = seats.find((seat) => seat.digest !== null && !seat.usertext);
  if (missing) return `the outcome leaves out seat ${missing.seat}'s secret`;
  const usertexts = revealed.map((seat) => seat.usertext ?? '');
  const actual = outcomeOf(usertexts, readTerms(receipt.terms).modulo ?? '');
  return same(actual, outcome) ? null : `the secrets give ${actual}, not ${outcome} (hex, counting from 0)`;
}

/** Follows every seat's digests through a rules table's draws. @param {Receipt} receipt */
export async function findDrawFault(receipt) {
  const { seats, verdict, draws, moves } = receipt;
  if ([receipt.outcome, ...seats.map((seat) => seat.usertext)].some((text) => typeof text === 'string'))
    return 'a rules table has no outcome, and its seats have no usertexts';
  const neverStarted = verdict === 'fail' && !draws && !moves;
  if (neverStarted) return null;
  if (!draws || !moves) return 'the draws or the moves are missing';

  const chain = chainOf(receipt);
  for (const [index, draw] of draws.entries()) {
    const isInPlace = draw.number === index + 1 && (!draw.owed || draw === draws.at(-1));
    if (!isInPlace) return `draw ${index + 1} is missing or unfinished, yet the game went on`;
    const fault = draw.owed ? null : await findShareFault(draw, chain);
    if (fault) return fault;
  }
  const owed = draws.find((draw) => draw.owed);
  // At a blind table the proof is among the moves.
  const mustShowSecret = verdict === 'fraud' && !isBlind(readTerms(receipt.terms));
  if (mustShowSecret) return (await showsFraud(owed, chain)) ? null : NO_PROOF;
  if (verdict === 'fair' && owed) return 'the verdict is fair, but a draw is still owed';
  return owed?.shares.length ? 'it shows a secret that made no result and proves no fraud' : null;
}

/** @param {ReceiptDraw} draw @param {DigestChain} chain */
async function findShareFault({ number, shares }, chain) {
  if (shares.map((share) => share.seat).join() !== chain.seats.join())
    return `draw ${number} does not hold exactly one share for the server and for each committed seat`;
  for (const { seat, usertext, next } of shares) {
    const fault = await chain.advance(number, seat, usertext, next);
    if (fault) return fault;
  }
  return null;
}

/** @param {ReceiptDraw | undefined} owed @param {DigestChain} chain */
async function showsFraud(owed, chain) {
  if (owed?.shares.length !== 1) return false;
  const [{ seat, usertext }] = owed.shares;
  return seat > 0 && chain.seats.includes(seat) && !(await chain.opens(usertext, chain.current[seat]));
}

/** What was found in a receipt whose chance has passed. @param {Receipt} receipt */
export function describeChance({ verdict, outcome, draws, terms }) {
  if (draws && isBlind(readTerms(terms))) return 'the players shuffled among themselves, in their moves';
  if (verdict === 'fraud') return 'the secret shown does not match its digest, as the verdict says';
  if (outcome) return `every secret matches its digest, and together they roll ${BigInt(`0x${outcome}`) + 1n}`;
  if (!draws) return 'the table ended before anything was drawn';
  const count = draws.filter((draw) => !draw.owed).length;
  if (count === 0) return 'this game took no draws';
  return `every secret in its ${count === 1 ? 'one draw' : `${count} draws`} matches the digest given before it`;
}
