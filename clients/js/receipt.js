import { verifyEd25519 } from './crypto.js';
import { fromHex, idOf, isHex, isTimestamp, seedFault } from './fairness.js';
import { readReceipt } from './receipt-file.js';
import { checkDraws, checkOutcome } from './receipt-chance.js';
import { isName, readTerms, same } from './wire.js';

/** @import { Receipt } from './receipt-file.js' */
/** @typedef {{ status: 'passed' | 'failed' | 'skipped', text: string }} Finding */
/** @typedef {Finding & { name: 'signature' | 'key' | 'seed' | 'seats' | 'outcome' | 'draws' | 'rules' | 'verdict' }} Check */

/**
 * @typedef {object} Report
 * @property {Receipt} receipt
 * @property {Check[]} checks In order. A skipped one is left to `fairdice verify`.
 * @property {boolean} isSound No check failed. A sound receipt may still record a failed game.
 * @property {boolean} isInsecure It comes from a server run with `--insecure-seed`, whose secrets anyone can work out.
 * @property {boolean} isFair It is a sound receipt of a fair game on a real server, and its signature and secrets could be checked here.
 */

/** @param {string | null} fault @param {string} otherwise @returns {Finding} */
const finding = (fault, otherwise) => ({ status: fault === null ? 'passed' : 'failed', text: fault ?? otherwise });

/**
 * Checks a receipt's signature, seed, seats and chance. It does not replay a game's moves.
 * @param {Uint8Array | string} file The receipt's JSON, in UTF-8 or UTF-16 and in any layout.
 * @param {{ serverKey?: string }} [pinned] The key that must have signed it. Without one, any signer passes.
 * @returns {Promise<Report>}
 * @throws {SyntaxError} It is not a receipt.
 */
export async function checkReceipt(file, { serverKey } = {}) {
  const { receipt, signed } = readReceipt(file);
  const terms = readTerms(receipt.terms);
  const isDice = terms.rules === 'dice';
  /** @type {Check[]} */
  const checks = [{ name: 'signature', ...(await checkSignature(receipt, signed)) }];
  if (serverKey)
    checks.push({
      name: 'key',
      ...finding(
        same(serverKey, receipt.key) ? null : `it names the key ${receipt.key}, not this server's`,
        "that key is this server's",
      ),
    });
  checks.push({
    name: 'seed',
    ...finding(await findSeedFault(receipt), 'the seed fixes this host, table and terms, and gives this ID'),
  });

  const seatFault = findSeatFault(receipt, terms.hash);
  checks.push({ name: 'seats', ...finding(seatFault, 'the seats are in order, and no digest or name repeats') });
  if (seatFault === null) {
    /** @type {Finding} */
    const chance =
      terms.hash === 'tiger'
        ? { status: 'skipped', text: 'this table hashes with Tiger, which WebCrypto does not have' }
        : finding(...(await (isDice ? checkOutcome(receipt, terms.modulo) : checkDraws(receipt))));
    checks.push({ name: isDice ? 'outcome' : 'draws', ...chance });
  }
  if (!isDice)
    checks.push({
      name: 'rules',
      status: 'skipped',
      text: 'that the terms are valid, every move was legal, and the draws and moves lead to this result',
    });
  checks.push({
    name: 'verdict',
    ...finding(findVerdictFault(receipt), `${receipt.verdict}, at ${receipt.closed} UTC`),
  });

  const [isSound, isInsecure] = [checks.every((check) => check.status !== 'failed'), terms.insecure !== undefined];
  const isWhole = checks.every((check) => check.status === 'passed' || check.name === 'rules');
  return { receipt, checks, isSound, isInsecure, isFair: isWhole && !isInsecure && receipt.verdict === 'fair' };
}

/** @param {Receipt} receipt @param {Uint8Array<ArrayBuffer>} signed @returns {Promise<Finding>} */
async function checkSignature({ key, signature }, signed) {
  const isWellFormed = isHex(key, 64) && isHex(signature, 128);
  const matches = isWellFormed && (await verifyEd25519(fromHex(key), fromHex(signature), signed));
  if (matches === null) return { status: 'skipped', text: 'this browser cannot check Ed25519 signatures' };
  return finding(
    matches ? null : 'the signature does not match: the receipt was changed, or this key did not sign it',
    `signed by ${key}`,
  );
}

/** @param {Receipt} receipt */
const findSeedFault = async ({ seed, game, terms, host, id }) =>
  (await seedFault(seed, game, terms, host)) ??
  (id === (await idOf(seed)) ? null : 'the ID is not the one that the seed gives');

/** @param {Receipt} receipt @param {string | undefined} hash */
function findSeatFault({ seats, host, verdict }, hash) {
  const digests = seats.flatMap((seat) => seat.digest?.toUpperCase() ?? []);
  if (
    seats[0]?.name !== 'server' ||
    seats[0].digest === null ||
    seats.some((seat, index) => seat.seat !== index || !isName(seat.name))
  ) {
    return "the seats must run from the server's seat 0, in order, each with a valid name";
  }
  if (seats.length < 2 && verdict !== 'fail') return 'the game had no players';
  if (new Set([host, ...seats.map((seat) => seat.name)].map((name) => name.toUpperCase())).size <= seats.length)
    return 'one name holds two seats, or the host holds a seat';
  if (hash !== 'sha256' && hash !== 'tiger') return 'the terms name no known hash';
  if (!digests.every((digest) => isHex(digest, hash === 'tiger' ? 48 : 64))) return `a digest is not a ${hash} digest`;
  return new Set(digests).size < digests.length
    ? 'two seats hold the same digest, and a copied secret can cancel the original'
    : null;
}

/** @param {Receipt} receipt */
function findVerdictFault({ verdict, closed, previous, id, reason, result }) {
  if (!['fair', 'fail', 'fraud'].includes(verdict)) return 'the verdict is none of fair, fail and fraud';
  if (!isTimestamp(closed)) return 'the closing time is not a timestamp';
  if (typeof previous === 'string' && (!isHex(previous, 32) || previous === id))
    return "`previous` is not another receipt's ID";
  if (verdict !== 'fair' && typeof result === 'string') return 'only a fair game has a result';
  return (verdict === 'fair') === !reason ? null : 'a fair game has no reason, and any other must give one';
}
