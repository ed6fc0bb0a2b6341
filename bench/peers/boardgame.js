// boardgame.io with its in-memory store, and one move that rolls a die.
import { createRequire } from 'node:module';

const { Server } = createRequire(import.meta.url)('boardgame.io/server');

const game = {
  name: 'rolls',
  setup: () => ({ last: 0 }),
  turn: { minMoves: 1, maxMoves: 1 },
  disableUndo: true,
  moves: {
    roll: ({ G, random }) => {
      G.last = random.D6();
    },
  },
};

// Given only a port, it would listen on every address.
const server = Server({ games: [game], origins: [false] });
const { appServer } = await server.run({ port: { port: 0, host: '127.0.0.1' } });
console.log(`listening ws 127.0.0.1:${appServer.address().port}\nready`);
