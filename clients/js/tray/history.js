import { demand } from '../errors.js';
import { cut } from '../wire.js';
import { checkEnding, checkHeader } from './certificate.js';
import { ENDING_VERBS, EndingLines, SigningLines } from './lines.js';

/** @import { Entry, Identity } from './certificate.js' */
/** Sends a message to the tray, and gives its answer. @typedef {(message: string) => Promise<string[]>} Ask */

export const HISTORY_VERBS = ['history', 'past'];

/**
 * Fetches a run of entries, each checked by itself and against the one before.
 * @param {Identity} tray @param {Ask} ask @param {number} from @param {number} to
 * @returns {AsyncGenerator<Entry>}
 */
export async function* fetchHistory(tray, ask, from, to) {
  for (let due = from; due <= to;) {
    const page = await readPage(tray, await ask(`history request ${due} ${to}`));
    demand(page.length > 0, `its history lacks entry ${due}`);
    for (const entry of page) {
      demand(entry.number === due && due <= to, `its history gave entry ${entry.number} in place of ${due}`);
      due++;
      yield entry;
    }
  }
}

/** @param {Identity} tray @param {string[]} answer */
async function readPage(tray, answer) {
  let previous = cut(answer.find((line) => line.startsWith('history begin ')) ?? '', 4)[3];
  /** @type {SigningLines | undefined} */
  let signing;
  /** @type {EndingLines[]} */
  const told = [];
  for (const line of answer.filter((each) => each.startsWith('past '))) {
    const [, verb, rest] = cut(line, 3);
    if (verb === 'call') {
      signing = new SigningLines(rest, previous);
    } else if (verb === 'pledged') {
      signing?.addPledge(rest);
    } else if (verb === 'signed' && signing) {
      const entry = await checkHeader(tray, signing.certify(tray, rest));
      told.push(new EndingLines(entry));
      previous = entry.hash;
    } else if (ENDING_VERBS.includes(verb) && told.at(-1)?.roll.state !== 'unchecked') {
      told.at(-1)?.add(verb, rest);
    }
  }
  return Promise.all(told.map(({ roll, ending }) => checkEnding(roll, ending)));
}
