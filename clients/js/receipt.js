import { canDealBlind, verifyEd25519 } from './crypto.js';
import { fromHex, idOf, isHex, isTimestamp, seedFault, sha256 } from './fairness.js';
import { accountOf } from './receipts/account.js';
import { accusedIn, describeChance, findDrawFault, findOutcomeFault } from './receipts/chance.js';
import { readReceipt } from './receipts/file.js';
import { findGameFault } from './receipts/replay.js';
import { definitionOf, KINDS, MAX_SEATS } from './rules/index.js';
import { isBlind } from './rules/take5.js';
import { isName, readTerms, same } from './wire.js';

/** @import { Receipt } from './receipts/file.js' */
/** @import { Told } from './receipts/replay.js' */
/** @typedef {'signature' | 'key' | 'seed' | 'terms' | 'seats' | 'outcome' | 'draws' | 'rules' | 'verdict'} CheckName */
/** @typedef {{ name: CheckName, status: 'passed' | 'failed' | 'skipped', text: string }} Check */

/**
 * @typedef {object} Report
 * @property {Receipt} receipt
 * @property {Check[]} checks In order. A skipped one is left to `fairdice verify`.
 * @property {string[]} account The game in plain words, line by line. Empty unless its chance has passed.
 * @property {boolean} isSound No check failed, though some may have been skipped, and the game may have failed.
 * @property {boolean} isInsecure It comes from a server run with `--insecure-seed`, whose secrets anyone can work out.
 * @property {boolean} isFair It records a fair game on a real server, and every check was made here and passed.
 */

const DIGEST_DIGITS = new Map([
  ['sha256', 64],
  ['tiger', 48],
]);

/** @param {CheckName} name @param {string | null} fault @param {string} finding @returns {Check} */
const check = (name, fault, finding) => ({
  name,
  status: fault === null ? 'passed' : 'failed',
  text: fault ?? finding,
});

/** @param {CheckName} name @param {string} text @returns {Check} */
const skipped = (name, text) => ({ name, status: 'skipped', text });

/**
 * Checks a receipt's signature, seed, seats and chance, and replays every game but a story.
 * @param {Uint8Array | string} file The receipt's JSON, in UTF-8 or UTF-16 and in any layout.
 * @param {{ serverKey?: string }} [pinned] The key that must have signed it. Without one, any signer passes.
 * @returns {Promise<Report>}
 * @throws {SyntaxError} It is not a receipt.
 */
export const checkReceipt = (file, { serverKey } = {}) => replayReceipt(file, serverKey, []);

/**
 * As `checkReceipt`.
 * @param {Uint8Array | string} file @param {string | undefined} serverKey @param {Told[]} told Gets the replayed lines.
 * @returns {Promise<Report>}
 */
export async function replayReceipt(file, serverKey, told) {
  const { receipt, signed } = readReceipt(file);
  const checks = [await checkSignature(receipt, signed)];
  if (serverKey) {
    const fault = same(serverKey, receipt.key) ? null : `it names the key ${receipt.key}, not this server's`;
    checks.push(check('key', fault, "that key is this server's"));
  }
  // Each of these needs those before it to have passed.
  const steps = isOfTray(receipt) ? [checkLedgerEnd] : [checkTerms, checkSeats, checkChance, checkRules];
  for (const step of [checkSeed, ...steps]) {
    const found = await step(receipt, told);
    if (found) checks.push(found);
    if (found?.status === 'failed') break;
  }
  checks.push(check('verdict', findVerdictFault(receipt), `${receipt.verdict}, at ${receipt.closed} UTC`));

  const isSound = checks.every(({ status }) => status !== 'failed');
  const terms = readTerms(receipt.terms);
  const isTiger = terms.hash === 'tiger';
  const isInsecure = terms.insecure !== undefined;
  const isFair = checks.every(({ status }) => status === 'passed') && !isInsecure && receipt.verdict === 'fair';
  const hasAccount = isSound && !isTiger && !isOfTray(receipt);
  return { receipt, checks, account: hasAccount ? accountOf(receipt, told) : [], isSound, isInsecure, isFair };
}

/** @param {Receipt} receipt @param {Uint8Array<ArrayBuffer>} signed */
async function checkSignature({ key, signature }, signed) {
  const isWellFormed = isHex(key, 64) && isHex(signature, 128);
  const matches = isWellFormed && (await verifyEd25519(fromHex(key), fromHex(signature), signed));
  const fault = matches ? null : 'the signature does not match: the receipt was changed, or this key did not sign it';
  return check('signature', fault, `signed by ${key}`);
}

/** @param {Receipt} receipt */
async function checkSeed({ seed, game, terms, host, id }) {
  const idFault = id === (await idOf(seed)) ? null : 'the ID is not the one that the seed gives';
  const fault = (await seedFault(seed, game, terms, host)) ?? idFault;
  return check('seed', fault, 'the seed fixes this host, table and terms, and gives this ID');
}

/** @param {Receipt} receipt */
export const isOfTray = (receipt) => readTerms(receipt.terms).rules === 'tray';

/** A tray's receipt holds no game, only where its ledger ends. @param {Receipt} receipt */
function checkLedgerEnd({ seats, outcome, draws, moves, verdict, result }) {
  if (seats.length > 1 || (outcome ?? draws ?? moves) || verdict === 'fraud')
    return check('rules', "a tray's receipt has no players, draws, moves or outcome, and accuses nobody", '');
  const [, number, hash] = /^(\d+) ([0-9a-f]{64})$/i.exec(result ?? '') ?? [];
  if (!hash) return check('rules', 'its result is not the number and the hash of a last entry', '');
  return skipped('rules', `the rolls, which are in the ledger that ends at entry ${number}, with the hash ${hash}`);
}

/** @param {Receipt} receipt */
async function checkTerms({ terms: text, attachments }) {
  const terms = readTerms(text);
  if (!DIGEST_DIGITS.has(terms.hash ?? '')) return check('terms', 'the terms name no known hash', '');
  if (KINDS.has(terms.rules)) return check('terms', definitionOf(text) ? null : 'no table has these terms', text);
  if (terms.rules !== 'story') return skipped('terms', `this client lacks the rules of ${terms.rules}`);
  const hashOf = async (/** @type {string | undefined} */ document) =>
    document === undefined ? undefined : sha256(document);
  if (!terms.grammar || !same(terms.grammar, await hashOf(attachments?.grammar)))
    return check('terms', "the grammar's text does not have the hash in the terms", '');
  const isSameStart = same(terms.start, await hashOf(attachments?.start ?? undefined));
  const fault = isSameStart ? null : 'the earlier story does not have the hash in the terms';
  return check('terms', fault, 'the grammar has the hash in the terms');
}

/** @param {Receipt} receipt */
const checkSeats = (receipt) =>
  check('seats', findSeatFault(receipt), 'the seats are in order, and no digest or name repeats');

/** @param {Receipt} receipt @param {Told[]} told */
async function checkChance(receipt, told) {
  const { rules, hash } = readTerms(receipt.terms);
  const name = rules === 'dice' ? 'outcome' : 'draws';
  if (hash === 'tiger') return skipped(name, 'this table hashes with Tiger, which browsers do not have');
  const fault = await (rules === 'dice' ? findOutcomeFault(receipt) : findDrawFault(receipt));
  if (fault) return check(name, fault, '');
  if (rules === 'dice' && receipt.verdict === 'fair') {
    told.push({ seat: 0, line: `outcome ${receipt.outcome}` });
    for (const { seat, usertext } of receipt.seats)
      told.push({ seat: 0, line: `usertext respond ${seat} ${usertext ?? '-'}` });
  }
  return check(name, null, describeChance(receipt));
}

/** @param {Receipt} receipt @param {Told[]} told */
async function checkRules(receipt, told) {
  const { rules, hash } = readTerms(receipt.terms);
  const kind = KINDS.get(rules);
  if (rules === 'dice') return null;
  const lacksCurve = isBlind(readTerms(receipt.terms)) && !(await canDealBlind());
  if (!kind || hash === 'tiger' || lacksCurve)
    return skipped('rules', 'that every move was legal, and that the draws and moves lead to this result');
  return check('rules', await findGameFault(receipt, kind, told), 'played again here, move by move');
}

/** @param {string[]} words */
const repeats = (words) => new Set(words.map((word) => word.toUpperCase())).size < words.length;

/** @param {Receipt} receipt */
function findSeatFault({ seats, host, terms, verdict, outcome, moves }) {
  const areInOrder = seats.every(({ seat, name }, index) => seat === index && isName(name));
  if (seats[0]?.name !== 'server' || seats[0].digest === null || !areInOrder)
    return "the seats must run from the server's seat 0, in order, each with a valid name";

  const players = seats.length - 1;
  const { least, most } = definitionOf(terms) ?? { least: 1, most: MAX_SEATS };
  const hasStarted = verdict !== 'fail' || outcome || moves;
  if (players > most || (hasStarted && players < least)) return `these terms do not allow ${players} players`;
  if (repeats([host, ...seats.map((seat) => seat.name)])) return 'one name holds two seats, or the host holds a seat';

  const { hash = '' } = readTerms(terms);
  const digests = seats.flatMap((seat) => seat.digest ?? []);
  if (!digests.every((digest) => isHex(digest, DIGEST_DIGITS.get(hash)))) return `a digest is not a ${hash} digest`;
  return repeats(digests) ? 'two seats hold the same digest, and a copied secret can cancel the original' : null;
}

/** @param {Receipt} receipt */
function findVerdictFault(receipt) {
  const { verdict, closed, previous, id, reason, result } = receipt;
  if (!['fair', 'fail', 'fraud'].includes(verdict)) return 'the verdict is none of fair, fail and fraud';
  if (!isTimestamp(closed)) return 'the closing time is not a timestamp';
  if (typeof previous === 'string' && (!isHex(previous, 32) || previous === id))
    return "`previous` is not another receipt's ID";
  if (verdict !== 'fair' && typeof result === 'string' && !isOfTray(receipt)) return 'only a fair game has a result';
  if ((verdict === 'fair') !== !reason) return 'a fair game has no reason, and any other must give one';

  // People read the reason, so it must name the player whose secret is shown.
  const accused = accusedIn(receipt);
  const charge = `${accused?.name} (seat ${accused?.seat}) revealed a usertext that does not match its digest`;
  return !accused || reason?.startsWith(charge)
    ? null
    : `the secret shown is ${accused.name}'s, but the reason does not accuse that player`;
}
