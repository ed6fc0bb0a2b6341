import { decodeSaved } from '../wire.js';
import { FORMAT } from './header.js';

/** @import { Certificate } from './certificate.js' */

// One certificate in any layout: what lies between two of them, such as a Markdown fence, is skipped.
const TOKEN = /"(?:[^"\\\n]|\\.)*"|[{}]/g;

/** @param {unknown} value */
const isText = (value) => typeof value === 'string';

/** @param {(item: any) => boolean} isItem */
const listOf = (isItem) => (/** @type {unknown} */ value) => Array.isArray(value) && value.every(isItem);

/** @type {Record<string, (value: any) => boolean>} */
const OPTIONAL = {
  usertexts: listOf((usertext) => usertext === null || isText(usertext)),
  hidden: (hidden) => isText(hidden.salt) && isText(hidden.text),
  totals: listOf((total) => typeof total?.value === 'number' && isText(total.detail)),
  void: listOf(isText),
};

/** @param {Uint8Array | string} file */
const textOf = (file) => (typeof file === 'string' ? file : decodeSaved(file));

/**
 * Whether a file is meant as a tray's certificate or ledger, and not as a receipt.
 * @param {Uint8Array | string} file
 */
export const isLedger = (file) => /"format"\s*:\s*"fairdice tray /.test(textOf(file));

/**
 * Reads a certificate or a ledger, however it was saved, and checks nothing but its shape.
 * @param {Uint8Array | string} file
 * @throws {SyntaxError}
 */
export function readLedger(file) {
  const certificates = objectsIn(textOf(file)).map((json, index) => readCertificate(json, `certificate ${index + 1}`));
  if (certificates.length === 0) throw new SyntaxError('it holds no certificate');
  return certificates;
}

/** @param {string} text */
function objectsIn(text) {
  const objects = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '{' && depth++ === 0) start = index;
    if (token === '}' && --depth === 0) objects.push(text.slice(start, index + 1));
  }
  if (depth !== 0) throw new SyntaxError(`it is cut short in certificate ${objects.length + 1}`);
  return objects;
}

/** @param {string} json @param {string} which @returns {Certificate} */
function readCertificate(json, which) {
  let read;
  try {
    read = JSON.parse(json);
  } catch {
    throw new SyntaxError(`${which} is not valid JSON`);
  }
  if (read.format !== FORMAT) throw new SyntaxError(`the \`format\` of ${which} is not "${FORMAT}"`);
  const lacking = ['key', 'terms', 'seed', 'header', 'signature'].find((member) => !isText(read[member]));
  if (lacking) throw new SyntaxError(`${which} lacks its \`${lacking}\``);
  for (const [member, fits] of Object.entries(OPTIONAL)) {
    read[member] ??= undefined;
    if (read[member] !== undefined && !fits(read[member]))
      throw new SyntaxError(`the \`${member}\` of ${which} is malformed`);
  }
  return read;
}
