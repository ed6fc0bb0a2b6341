import { demand } from './errors.js';
import { sha256 } from './fairness.js';
import { cut, joinParts, same, toParts, utf8 } from './wire.js';

/** @import { Client } from './client.js' */
/** @typedef {{ hash: string, roles: number, title: string }} Grammar */

/**
 * Stores a grammar on the server. A bad one is `Refused`, with its line and column.
 * @param {Client} client
 * @param {string} text
 * @returns {Promise<Grammar>}
 */
export async function publishGrammar(client, text) {
  const [stored] = await client.ask(...toParts(utf8(text)).map((part) => `grammar part ${part}`), 'grammar end');
  const [, , hash, , roles, title] = cut(stored, 6);
  return { hash, roles: Number(roles), title };
}

/**
 * Fetches a grammar and checks its hash.
 * @param {Client} client
 * @param {string} reference A hash or a name.
 * @returns {Promise<Grammar & { text: string }>}
 */
export async function fetchGrammar(client, reference) {
  const lines = await client.ask(`grammar get ${reference}`);
  const [, , hash, , roles, title] = cut(lines[0], 6);
  const text = new TextDecoder().decode(joinParts(lines));
  const isAskedFor = reference.length !== 64 || same(reference, hash);
  demand(isAskedFor && same(await sha256(text), hash), 'it sent a grammar that does not match its hash');
  return { hash, roles: Number(roles), title, text };
}

/**
 * The first page of the server's grammars. The bundled ones come first.
 * @param {Client} client
 * @returns {Promise<(Grammar & { name: string | null })[]>}
 */
export async function listGrammars(client) {
  return (await client.ask('grammar list'))
    .map((line) => cut(line, 7))
    .filter((words) => words[1] === 'listed')
    .map(([, , hash, , roles, name, title]) => ({
      hash,
      roles: Number(roles),
      name: name === '-' ? null : name,
      title,
    }));
}

/**
 * What is legal in a published grammar but probably a slip. Each starts with its line and column.
 * @param {Client} client
 * @param {string} reference
 */
export async function grammarWarnings(client, reference) {
  const lines = (await client.ask(`grammar warnings ${reference}`)).map((line) => cut(line, 3));
  return lines.filter((words) => words[1] === 'warning').map((words) => words[2]);
}
