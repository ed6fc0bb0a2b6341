// Drives the relay rooms and /ws with the stock `ws` client. Usage: node stock-ws.js ws://HOST:PORT
import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import WebSocket from 'ws';

/**
 * @param {string} path
 * @param {Record<string, string>} [headers]
 */
async function connect(path, headers) {
  const socket = new WebSocket(process.argv[2] + path, { headers });
  const messages = on(socket, 'message');
  const [[response]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')]);
  const text = async () => {
    const [data, isBinary] = (await messages.next()).value;
    assert.equal(isBinary, false);
    return String(data);
  };
  return {
    socket,
    text,
    json: async () => JSON.parse(await text()),
    cookie: response.headers['set-cookie']?.[0].split(';')[0],
  };
}

const plain = await connect('/g/games/1');
const {
  To: [id],
  ...welcome
} = await plain.json();
assert.deepEqual(welcome, { From: [], Time: welcome.Time, Intent: 'Welcome' });

const ann = await connect('/g/games/1?id=ann');
assert.deepEqual(await ann.json(), {
  From: [id],
  To: ['ann'],
  Num: 1,
  Time: welcome.Time * 1000,
  Intent: 'Welcome',
  Receipt: false,
  Body: null,
});
assert.equal((await plain.json()).Intent, 'Joiner');

ann.socket.send('{"turn":0}');
assert.deepEqual((await plain.json()).Body, { turn: 0 });
assert.equal((await ann.json()).Receipt, true);

ann.socket.terminate();
plain.socket.send('[1, 2]');
const resumed = await connect('/g/games/1?id=ann&lastnum=2');
assert.equal(atob((await resumed.json()).Body), '[1, 2]');

const twin = await connect('/g/games/1', { Cookie: plain.cookie });
assert.deepEqual((await twin.json()).To, [id]);

const line = await connect('/ws');
assert.match(await line.text(), /^hello fairdice 1 /);
line.socket.send('room games/1');
assert.match(await line.text(), /^room games\/1 \{.*"Intent":"Welcome"\}\r\n$/);

plain.socket.ping('there?');
assert.equal(String((await once(plain.socket, 'pong'))[0]), 'there?');

twin.socket.send('x'.repeat(61441));
assert.equal((await once(twin.socket, 'close'))[0], 1009);

for (const { socket } of [plain, resumed, line]) {
  socket.close(1000);
  assert.equal((await once(socket, 'close'))[0], 1000);
}
console.log('ok');
