import { Disconnected, Refused } from './errors.js';
import { cut, fitsLine } from './wire.js';

// The server pings nobody on this door, so a link that has been silent for two of these is taken for dead.
const HEARTBEAT_MS = 15_000;

// Table messages that answer a request. They are no part of a table's history, and replays leave them out.
const ANSWER = /^(?:error|digest respond|receipt part|receipt end)(?: |$)/;

const NOTICE = '# [operator] ';

/**
 * @typedef {object} Listener
 * @property {(game: string, message: string) => boolean} isAnswer For answers that only a game knows.
 * @property {(game: string, message: string) => void} onTableLine
 * @property {(text: string) => void} onNotice For what the server's operator tells everyone.
 * @property {(farewell: string) => void} onClose With the word after `bye`, if there was one.
 */

/** One WebSocket. A `ping` follows every command, and whatever comes before its `pong` is that command's answer. */
export class Link {
  #socket;
  #listener;
  /** @type {{ lines: string[], resolve: (lines: string[]) => void, reject: (problem: Error) => void }[]} */
  #asked = [];
  #heartbeat;
  #silentBeats = 0;
  #farewell = '';
  #isClosed = false;

  /** @param {WebSocket} socket Not yet open. @param {Listener} listener */
  constructor(socket, listener) {
    this.#socket = socket;
    this.#listener = listener;
    this.#heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS);
    /** The lines that the server sends first. @type {Promise<string[]>} */
    this.greeting = new Promise((resolve, reject) => this.#asked.push({ lines: [], resolve, reject }));
    socket.onopen = () => socket.send('ping');
    socket.onmessage = (event) =>
      String(event.data)
        .split(/\r?\n/)
        .forEach((line) => this.#take(line));
    socket.onerror = socket.onclose = () => this.close();
  }

  /** Sends lines, and gives their answers without envelopes. @param {string[]} lines @returns {Promise<string[]>} */
  ask(...lines) {
    return new Promise((resolve, reject) => {
      if (this.#isClosed || this.#socket.readyState !== this.#socket.OPEN) throw new Disconnected();
      if (lines.some((line) => /[\r\n]/.test(line))) throw new Refused('syntax', 'a command cannot hold a line break');
      if (!lines.every(fitsLine)) throw new Refused('too-long', 'that is too long: a line holds at most 4,096 bytes');
      this.#asked.push({ lines: [], resolve, reject });
      this.#socket.send([...lines, 'ping'].join('\n'));
    });
  }

  close() {
    if (this.#isClosed) return;
    this.#isClosed = true;
    clearInterval(this.#heartbeat);
    this.#socket.close();
    this.#asked.splice(0).forEach((asked) => asked.reject(refusalIn(asked.lines) ?? new Disconnected()));
    this.#listener.onClose(this.#farewell);
  }

  #beat() {
    if (this.#silentBeats++ > 0) this.close();
    else this.ask().catch(() => {});
  }

  /** @param {string} line */
  #take(line) {
    this.#silentBeats = 0;
    if (line.startsWith(NOTICE)) this.#listener.onNotice(line.slice(NOTICE.length));
    if (this.#isClosed || line === '' || line.startsWith('#')) return;
    const [, game, message = line] = /^G (\S+) \| P (.*)$/s.exec(line) ?? [];
    // Digests answer a request, but the table must notice any that change, whether or not it asked.
    if (game !== undefined && cut(message)[0] === 'digest' && ANSWER.test(message))
      this.#listener.onTableLine(game, message);
    if (game !== undefined && !ANSWER.test(message) && !this.#listener.isAnswer(game, message)) {
      this.#listener.onTableLine(game, message);
    } else if (cut(line)[0] === 'bye') {
      this.#farewell = cut(line)[1];
    } else if (line !== 'pong') {
      this.#asked[0]?.lines.push(message);
    } else {
      const asked = this.#asked.shift();
      const refusal = asked && refusalIn(asked.lines);
      if (refusal) asked.reject(refusal);
      else asked?.resolve(asked.lines);
    }
  }
}

/** @param {string[]} lines */
function refusalIn(lines) {
  const error = lines.map((line) => cut(line, 3)).find(([verb]) => verb === 'error');
  return error && new Refused(error[1], error[2]);
}
