import { clean } from './wire.js';

/** The server answered with an `error` line. */
export class Refused extends Error {
  /** @param {string} code The stable first word, such as `illegal-move`. @param {string} text */
  constructor(code, text) {
    super(text);
    this.name = 'Refused';
    this.code = code;
  }
}

/** The connection was lost before the answer came, so the command may or may not have counted. */
export class Disconnected extends Error {
  constructor() {
    super('the connection to the server is down');
    this.name = 'Disconnected';
  }
}

/** The server contradicted itself, a digest or the rules. The message goes on from "The server cheated:". */
export class Fraud extends Error {
  /** @override */
  name = 'Fraud';
  /** The table's lines in both directions, up to the lie. Empty for a lie that was told at no table. */
  evidence = '';
}

/** The server's key is not the one that this client knows it by. */
export class KeyChanged extends Fraud {
  /** @param {string} known @param {string} shown */
  constructor(known, shown) {
    super(`it has changed its key from ${known} to ${shown}, so it may be another server posing as this one`);
    this.known = known;
    this.shown = shown;
  }
}

const QUOTED_CHARACTERS = 120;

/** A line as a complaint shows it. @param {string | undefined} line */
export function quote(line) {
  if (line === undefined) return 'nothing';
  return `\`${clean(line.slice(0, QUOTED_CHARACTERS))}${line.length > QUOTED_CHARACTERS ? '...' : ''}\``;
}

/** @param {unknown} holds @param {string} otherwise @returns {asserts holds} */
export function demand(holds, otherwise) {
  if (!holds) throw new Fraud(otherwise);
}
