// The most that is kept with a seat's record, since a browser's storage is small.
const KEPT_CHARACTERS = 200_000;

/**
 * One table's lines in both directions, kept in case the server lies. They hold no secret that the server has not had.
 */
export class Evidence {
  /** @type {string[]} */
  #lines = [];
  /** @type {string[]} */
  #latestReplay = [];
  #envelope;

  /** @param {string} game */
  constructor(game) {
    this.#envelope = `G ${game} | P`;
  }

  /** @param {string} message */
  received(message) {
    this.#lines.push(`< ${this.#envelope} ${message}`);
  }

  /** @param {string} message */
  sent(message) {
    this.#lines.push(`> ${this.#envelope} ${message}`);
  }

  /** @param {string[]} replay */
  replayed(replay) {
    this.#latestReplay = replay;
  }

  /** @param {string} lie @param {string} serverKey */
  write(lie, serverKey) {
    const replay = this.#latestReplay.map((message) => `< ${this.#envelope} ${message}`);
    return [
      `; Fraud by the server: ${lie}.`,
      `; Seen at ${new Date().toISOString()}. The server's key is ${serverKey}.`,
      ...this.#lines,
      ...(replay.length > 0 ? ['; The replay of the latest rejoin:', ...replay] : []),
      '',
    ].join('\n');
  }
}

/** The start and the end of evidence that is too long to store. @param {string} text */
export function abridged(text) {
  const half = KEPT_CHARACTERS / 2;
  return text.length <= KEPT_CHARACTERS ? text : `${text.slice(0, half)}\n; ...\n${text.slice(-half)}`;
}
