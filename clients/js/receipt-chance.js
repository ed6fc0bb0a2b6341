import { DigestChain } from './chain.js';
import { DICE_DIGITS, isHex, outcomeOf } from './fairness.js';
import { cut, readTerms, same } from './wire.js';

/** @import { Receipt } from './receipt-file.js' */
/** What is wrong, or else null and what was found. @typedef {Promise<[string | null, string]>} Answer */

const NO_PROOF = "the verdict is fraud, but the receipt shows no player's secret that fails its digest";
const PROOF = 'the secret shown does not match its digest, as the verdict says';

/** Rolls a dice table again. @param {Receipt} receipt @param {string | undefined} modulo @returns {Answer} */
export async function checkOutcome(receipt, modulo) {
  const { seats, verdict, outcome = null } = receipt;
  const chain = new DigestChain(
    receipt.seed,
    seats.map((seat) => seat.digest),
  );
  if (!isHex(modulo, 1, 200) || !/[^0]/.test(modulo)) return ['the terms have no valid modulo', ''];
  if (receipt.draws || receipt.moves || receipt.result) return ['a dice table has no draws, moves or result', ''];
  for (const { seat, digest, usertext = null } of seats) {
    if (usertext === null) continue;
    if (digest === null || !isHex(usertext, DICE_DIGITS))
      return [`seat ${seat}'s usertext is not 250 hex digits behind a digest`, ''];
    if (await chain.opens(usertext, digest)) continue;
    return verdict === 'fraud' && seat > 0 && outcome === null
      ? [null, PROOF]
      : [`seat ${seat}'s secret does not match its digest`, ''];
  }
  if (verdict === 'fraud') return [NO_PROOF, ''];
  if (outcome === null)
    return [
      verdict === 'fair' ? 'the verdict is fair, but there is no outcome' : null,
      'the table ended before it had an outcome',
    ];
  const missing = seats.find((seat) => seat.digest !== null && !seat.usertext);
  if (missing) return [`the outcome leaves out seat ${missing.seat}'s secret`, ''];
  const actual = outcomeOf(
    seats.flatMap((seat) => seat.usertext ?? []),
    modulo,
  );
  return [
    same(actual, outcome) ? null : `the secrets give ${actual}, not ${outcome} (hex, counting from 0)`,
    `every secret matches its digest, and together they roll ${BigInt(`0x${actual}`) + 1n}`,
  ];
}

/** @param {{ seat: number, move: string }} [roll] */
function purposeOf(roll) {
  const [, spec, label] = cut(roll?.move ?? '', 3);
  return `${roll?.seat} ${spec.toLowerCase()} ${label.trim()}`.trim();
}

/** Follows every seat's digests through a rules table's draws. @param {Receipt} receipt @returns {Answer} */
export async function checkDraws(receipt) {
  const { seats, verdict, draws } = receipt;
  const chain = new DigestChain(
    receipt.seed,
    seats.map((seat) => seat.digest),
  );
  if (receipt.outcome || seats.some((seat) => seat.usertext))
    return ['a rules table has no outcome, and its seats have no usertexts', ''];
  if (!draws || !receipt.moves)
    return [
      verdict === 'fail' && !draws && !receipt.moves ? null : 'the draws or the moves are missing',
      'the table ended before its game began',
    ];
  const owed = draws.at(-1)?.owed ? draws.at(-1) : undefined;
  const whole = owed ? draws.slice(0, -1) : draws;
  for (const [index, draw] of whole.entries()) {
    if (draw.number !== index + 1 || draw.owed)
      return [`draw ${index + 1} is missing or unfinished, yet the game went on`, ''];
    if (draw.shares.map((share) => share.seat).join() !== chain.seats.join())
      return [`draw ${draw.number} does not hold exactly one share for the server and for each committed seat`, ''];
    for (const { seat, usertext, next } of draw.shares) {
      const fault = await chain.advance(draw.number, seat, usertext, next);
      if (fault) return [fault, ''];
    }
  }
  const unasked =
    readTerms(receipt.terms).rules === 'rolls' &&
    draws.find((draw, index) => draw.purpose !== purposeOf(receipt.moves?.[index]));
  if (unasked) return [`draw ${unasked.number} is not the roll that was asked for`, ''];
  if (verdict === 'fraud') {
    const share = owed?.shares.length === 1 ? owed.shares[0] : null;
    return [
      share &&
      share.seat > 0 &&
      chain.current[share.seat] &&
      !(await chain.opens(share.usertext, chain.current[share.seat]))
        ? null
        : NO_PROOF,
      PROOF,
    ];
  }
  const found =
    whole.length === 0
      ? 'this game took no draws'
      : `every secret in its ${whole.length === 1 ? 'one draw' : `${whole.length} draws`} matches the digest given before it`;
  return [verdict === 'fair' && owed ? 'the verdict is fair, but a draw is still owed' : null, found];
}
