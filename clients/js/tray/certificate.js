// All that can be checked of one entry by itself. What no honest tray says throws `Fraud`.
import { verifyEd25519 } from '../crypto.js';
import { demand } from '../errors.js';
import { DrawRandom, fromHex, idOf, isHex, seedFault, sha256 } from '../fairness.js';
import { rollDice } from '../notation/index.js';
import { isName, readTerms, same, utf8 } from '../wire.js';
import { needsChance, readAct } from './act.js';
import { mixOf, pledgeOf, readHeader, rollKeyOf, veilOf } from './header.js';

/** @import { Act } from './act.js' */
/** @import { Header, Unveiling } from './header.js' */

/**
 * Which tray this is. `origin` is the PREVIOUS of its first entry.
 * @typedef {{ key: string, terms: string, seed: string, id: string, game: string, origin: string }} Identity
 */

/**
 * How a roll ended, as the server tells it.
 * @typedef {object} Ending
 * @property {(string | null)[]} [usertexts]
 * @property {Unveiling} [hidden]
 * @property {{ value: number, detail: string }[]} [totals]
 * @property {string[]} [void]
 */
/**
 * @typedef {Ending & { format: string, key: string, terms: string, seed: string, header: string, signature: string }} Certificate
 */

/**
 * What a checked certificate shows.
 * @typedef {object} Findings
 * @property {string} hash
 * @property {Act} act
 * @property {'plain' | 'open' | 'complete' | 'hidden' | 'void' | 'unchecked'} state `plain` needs no chance.
 * @property {import('../notation/index.js').DiceRoll | null} dice Of a roll, unless it is hidden from this reader.
 * @property {import('../notation/roll.js').RollResult[]} results As worked out here.
 * @property {string[]} missing Who a void roll lacked.
 * @property {import('./board/board.js').Card[]} cards Those that it moved, or all of an audited deck's, with each face that this reader may know.
 * @property {import('./board/board.js').Round[]} rounds Those that it ended.
 * @property {boolean} isFollowed Whether it was checked against the entries before it, which `cards` and `rounds` need.
 * @property {string} [mix] The members' part in a complete shuffle.
 * @property {Certificate} certificate
 */
/** @typedef {Header & Findings} Entry */

/** @param {{ key: string, terms: string, seed: string }} named @returns {Promise<Identity>} */
export async function identify({ key, terms, seed }) {
  const { rules, hash, need = '', gather = '', deadline = '' } = readTerms(terms);
  const isTray = rules === 'tray' && hash === 'sha256' && ['here', 'all'].includes(need);
  demand(isTray && /^\d+$/.test(gather) && /^\d+$/.test(deadline), 'the terms are not those of a tray');
  demand(isHex(key, 64), 'the key is not 64 hex digits');
  const game = seed.split(' ^ ')[1] ?? '';
  const fault = await seedFault(seed, game, terms);
  demand(fault === null, fault ?? '');
  return { key, terms, seed, game, id: await idOf(seed), origin: await sha256(seed) };
}

/**
 * Checks the signature and the header's shape. A roll comes out as still open.
 * @param {Identity} tray
 * @param {Certificate} certificate
 * @returns {Promise<Entry>}
 */
export async function checkHeader(tray, certificate) {
  const header = readHeader(certificate.header);
  demand(header, 'a header is not in the form that a tray signs');
  const entry = `entry ${header.number}`;
  demand(
    await isSigned(tray.key, certificate.signature, utf8(certificate.header)),
    `the signature of ${entry} does not match its header`,
  );
  demand(header.id === tray.id, `${entry} belongs to another tray`);
  demand(header.number > 1 || header.previous === tray.origin, 'entry 1 does not follow from the seed');

  const act = readAct(header.text);
  if (needsChance(act)) checkPledges(header);
  else demand(act.kind === 'unknown' || header.pledges.length === 0, `${entry} is no roll, but holds pledges`);
  const hash = await sha256(certificate.header);
  const dice = act.kind === 'roll' ? act.dice : null;
  return {
    ...header,
    hash,
    act,
    state: firstState(act),
    dice,
    results: [],
    missing: [],
    cards: [],
    rounds: [],
    isFollowed: false,
    certificate,
  };
}

/**
 * Checks what is said of a signed entry beside its header, and works out its results.
 * @param {Entry} signed
 * @param {Ending} ending
 * @returns {Promise<Entry>}
 */
export async function checkEnding(signed, ending) {
  const { usertexts, hidden, totals, void: missing } = ending;
  if (signed.act.kind === 'unknown') return signed;
  const { format, key, terms, seed, header, signature } = signed.certificate;
  const certificate = { format, key, terms, seed, header, signature, usertexts, hidden, totals, void: missing };
  const entry = { ...signed, certificate };
  demand(needsChance(signed.act) || !(usertexts ?? missing), `entry ${signed.number} is no roll, but ends like one`);
  demand(!(usertexts && missing), `roll ${signed.number} is both complete and void`);
  if (usertexts) return checkRoll(entry, usertexts);

  demand(!totals && !hidden, `entry ${signed.number} has a result without the secrets that gave it`);
  if (!missing) return signed;
  const namesMembers = missing.length > 0 && missing.every((name) => isName(name) && !same(name, 'server'));
  demand(namesMembers, `the void of roll ${signed.number} does not name the members who were missing`);
  return { ...entry, state: 'void', missing };
}

/** @param {string} id @param {Unveiling} hidden @param {Act} act */
export const unveils = async (id, hidden, act) =>
  act.kind === 'hidden' && isHex(hidden.salt, 64) && (await veilOf(id, hidden)) === act.veil;

/** @param {string} key @param {unknown} signature @param {Uint8Array<ArrayBuffer>} message */
const isSigned = async (key, signature, message) =>
  isHex(signature, 128) && (await verifyEd25519(fromHex(key), fromHex(signature), message));

/** @param {Act} act */
function firstState(act) {
  if (act.kind === 'unknown') return 'unchecked';
  return needsChance(act) ? 'open' : 'plain';
}

/** @param {Header} header */
function checkPledges({ number, next, pledges }) {
  demand(pledges[0]?.name === 'server', `roll ${number} lacks the server's own pledge`);
  const names = new Set(pledges.map(({ name }) => name.toUpperCase()));
  demand(names.size === pledges.length, `roll ${number} holds two pledges of one name`);
  demand(next !== pledges[0].digest, `roll ${number} promises the server's secret for a second roll`);
}

/** @param {Entry} entry @param {(string | null)[]} usertexts @returns {Promise<Entry>} */
async function checkRoll(entry, usertexts) {
  const { hidden, totals } = entry.certificate;
  const roll = `roll ${entry.number}`;
  await checkSecrets(entry, usertexts);
  if (entry.act.kind === 'deck') {
    demand(
      usertexts[0] === null && !totals && !hidden,
      `the shuffle ${entry.number} gives away its deck before the audit`,
    );
    return { ...entry, state: 'complete', mix: await mixOf(entry, usertexts) };
  }
  if (!usertexts.every((usertext) => usertext !== null)) {
    demand(entry.act.kind === 'hidden' && !totals && !hidden, `${roll} lacks the server's secret`);
    return { ...entry, state: 'hidden' };
  }

  demand(hidden || entry.act.kind !== 'hidden', `${roll} is opened without its salt and its dice`);
  demand(
    !hidden || (await unveils(entry.id, hidden, entry.act)),
    `the dice shown for ${roll} are not those that its header hides`,
  );
  const text = hidden?.text ?? entry.text;
  const act = readAct(text);
  if (act.kind !== 'roll') return { ...entry, state: 'unchecked' };

  const results = await rollDice(act.dice, new DrawRandom(await rollKeyOf(entry.id, entry.name, text, usertexts)));
  const follow =
    totals?.length === results.length &&
    results.every(({ value, detail }, index) => value === totals[index].value && detail === totals[index].detail);
  demand(follow, `the totals of ${roll} do not follow from its secrets`);
  return { ...entry, state: 'complete', dice: act.dice, results };
}

/** @param {Entry} entry @param {(string | null)[]} usertexts */
async function checkSecrets({ id, number, pledges }, usertexts) {
  demand(usertexts.length === pledges.length, `roll ${number} lacks one secret for each pledge`);
  for (const [place, { name, digest }] of pledges.entries()) {
    const usertext = usertexts[place];
    const isKeptBack = place === 0 && usertext === null;
    const matches = isHex(usertext, 64) && (await pledgeOf(id, name, usertext)) === digest;
    demand(isKeptBack || matches, `the secret of ${name} in roll ${number} does not match its pledge`);
  }
}
