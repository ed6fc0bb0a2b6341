import assert from 'node:assert/strict';
import { after } from 'node:test';
import WebSocket from 'ws';
import { connect, Disconnected } from '../../../clients/js/index.js';

const clients = [];

after(() => clients.forEach((client) => client.close()));

/** A client whose lines from the server pass through `wire.rewrite`, and whose own are kept in `wire.sent` and may be lost by `wire.loses` or changed by `wire.alters`. */
export async function player(options = {}, rewrite = (line) => line) {
  const wire = { rewrite, loses: () => false, alters: (frame) => frame, sent: [] };
  class Tapped extends WebSocket {
    emit(event, data, ...rest) {
      return super.emit(
        event,
        event === 'message'
          ? String(data)
              .split('\r\n')
              .map((line) => wire.rewrite(line))
              .join('\r\n')
          : data,
        ...rest,
      );
    }

    send(frame) {
      wire.sent.push(...frame.split('\n'));
      if (wire.loses(frame)) this.terminate();
      else super.send(wire.alters(frame));
    }
  }
  const client = await connect(process.env.SERVER_URL, { WebSocket: Tapped, ...options });
  clients.push(client);
  return Object.assign(client, { wire });
}

export function storage() {
  const items = new Map();
  return { getItem: (name) => items.get(name) ?? null, setItem: (name, value) => items.set(name, value) };
}

const MOVES = {
  rolls: ({ game }) => (game.rolls.length < 2 ? 'roll 3d6 for luck' : null),
  take5: ({ game }) => (game.wants === 'card' ? `card ${game.hand[0]}` : 'stack A'),
  topple({ game, seat }) {
    const tile = game.owners.findIndex((_, index) => game.mayHit(seat, index));
    return `move ${tile % game.width} ${Math.floor(tile / game.width)}`;
  },
  story({ game }) {
    const [{ node, input, options }] = game.ownChoices;
    return game.updates > 30 ? null : input ? `answer ${node} Ada` : `expand ${node} ${options[0].number}`;
  },
};

/** Plays a seat to the end, and gives the receipt's report. */
export async function playOut(table) {
  for (;;) {
    await table.until(() => table.awaitsMove || table.isDone);
    if (table.isDone) return table.finished();
    const move = MOVES[table.view.terms.rules](table.view);
    const sending = move ? table.move(move) : table.leave().then(() => table.until(() => table.isDone));
    // A link that breaks before the answer leaves a command's fate open, and the replay then shows it.
    await sending.catch((problem) => assert.ok(problem instanceof Disconnected, problem));
  }
}

/** Changes one hex digit. */
export const spoil = (hex) => (hex[0] === '1' ? '2' : '1') + hex.slice(1);
