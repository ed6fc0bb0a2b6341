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
}

/** @param {unknown} holds @param {string} otherwise @returns {asserts holds} */
export function demand(holds, otherwise) {
  if (!holds) throw new Fraud(otherwise);
}
