// Drives /faye with the stock CometD client, as it comes. Usage: node stock-cometd.js URL TRANSPORT
import assert from 'node:assert/strict';
import { CometD } from 'cometd';
import { adapt } from 'cometd-nodejs-client';

adapt();
const [url, transport] = process.argv.slice(2);

/** @param {(answered: (reply: import('cometd').Message) => void) => unknown} ask */
async function succeed(ask) {
  /** @type {import('cometd').Message} */
  const reply = await new Promise(ask);
  assert.ok(reply.successful, JSON.stringify(reply));
}

async function connect() {
  const client = new CometD();
  if (transport !== 'websocket') client.unregisterTransport('websocket');
  client.configure({ url });
  await succeed((answered) => client.handshake(answered));
  return client;
}

const [ann, bob] = await Promise.all([connect(), connect()]);
const sent = [1, 2, 3].map((count) => ({ count, text: 'héllo' }));
/** @type {unknown[]} */
const heard = [];
let heardAll = () => {};
const allHeard = new Promise((resolve) => (heardAll = () => resolve(null)));

/** @param {import('cometd').Message} message */
function hear(message) {
  heard.push(message.data);
  if (heard.length === sent.length) heardAll();
}

await succeed((answered) => bob.subscribe('/chat/*', hear, answered));
for (const data of sent) await succeed((answered) => ann.publish('/chat/room', data, answered));
await allHeard;
assert.deepEqual(heard, sent);

const used = bob.getTransport()?.type;
await Promise.all([ann, bob].map((client) => succeed((answered) => client.disconnect(answered))));
console.log(used);
process.exit(0);
