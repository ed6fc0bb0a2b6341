// Drives /faye with the stock `faye` client: plain publish and subscribe, and then the server's one story table.
// The story part reads only the fields that peers would send each other. Usage: node stock-faye.js URL TRANSPORT PASSWORD
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';

/** @typedef {{ name: string, type: string, owner: number, node?: number, choice?: number, text?: string, pre?: Items, child?: Items, post?: Items }} Tree */
/** @typedef {(Tree | null)[]} Items */

// The package has no types.
const faye = createRequire(import.meta.url)('faye');
const [url, transport, password] = process.argv.slice(2);
const moves = 6;
const transportsUsed = new Set();

function connect() {
  const client = new faye.Client(url);
  if (transport !== 'websocket') client.disable('websocket');
  client.addExtension({
    outgoing(/** @type {any} */ message, /** @type {(message: object) => void} */ pass) {
      if (message.data) transportsUsed.add(client._dispatcher.connectionType);
      pass(message.channel === '/meta/handshake' ? { ...message, ext: { password } } : message);
    },
  });
  return client;
}

/**
 * Subscribes, and gives a function that waits for the next message that passes a test.
 * @param {any} client
 * @param {string} channel
 */
async function listen(client, channel) {
  /** @type {any[]} */
  const unread = [];
  let wake = () => {};
  await client.subscribe(channel, (/** @type {any} */ data) => {
    unread.push(data);
    wake();
  });
  return async (/** @type {(data: any) => unknown} */ test = () => true) => {
    for (;;) {
      if (unread.length === 0) await new Promise((resolve) => (wake = () => resolve(null)));
      const data = unread.shift();
      if (test(data)) return data;
    }
  };
}

/**
 * @param {Tree} tree
 * @param {string} [path]
 * @returns {{ node: Tree, path: string }[]}
 */
function nodesOf(tree, path = `@${tree.name}`) {
  const below = (/** @type {Items | undefined} */ items, /** @type {string} */ step) =>
    (items ?? []).flatMap((item, index) => (item ? nodesOf(item, `${path}/${step}/s${index + 1}/@${item.name}`) : []));
  return [
    { node: tree, path },
    ...below(tree.pre, 'pre'),
    ...below(tree.child, `c${tree.choice}`),
    ...below(tree.post, 'post'),
  ];
}

/** @param {any} client @param {string} self */
async function playStory(client, self) {
  const found = await (await listen(client, '/join/**'))((message) => message.player.includes(null));
  const table = `${found.hashgram}/${found.channel}`;
  const head = { channel: found.channel, hashgram: found.hashgram };
  const key = `public-key-${self}`;
  const ids = (/** @type {any[]} */ players) =>
    players
      .filter(Boolean)
      .map((player) => player.key.slice(-8))
      .join('/');
  const wish = found.player.with(found.player.indexOf(null), { key, sig: true });
  await client.publish(`/game/${table}/join/${ids(wish)}`, { ...head, player: wish, tree: found.tree });
  client.unsubscribe('/join/**');
  const [play, join, quit, grammar] = await Promise.all(
    [`/game/${table}/play/**`, `/join/${table}/**`, `/quit/${table}/**`, `/grammar/${found.hashgram}/**`].map(
      (channel) => listen(client, channel),
    ),
  );

  const { player } = await join((message) => message.player.every((/** @type {any} */ entry) => entry?.ack));
  const role = player.findIndex((/** @type {any} */ entry) => entry.key === key) + 1;
  await client.publish(`/game/${table}/request`, { hashgram: found.hashgram });
  assert.equal(
    createHash('md5')
      .update((await grammar()).grammar)
      .digest('hex'),
    found.hashgram,
  );

  for (const made = new Set(); ;) {
    const { tree } = await play();
    const asked = nodesOf(tree).filter(({ node }) => node.node);
    const open = asked.find(({ node }) => node.choice === undefined && node.owner === role && !made.has(node.node));
    if (asked.filter(({ node }) => node.choice !== undefined).length >= moves) break;
    if (!open) continue;

    made.add(open.node.node);
    Object.assign(open.node, open.node.type === 'input' ? { text: self } : { choice: 1 });
    await client.publish(`/game/${table}/play/${ids(player)}/~${role}/${open.path}`, { ...head, player, tree });
  }

  if (role === 2) await client.publish(`/quit/${table}/~${role}/${self}`, { ...head, quit: true });
  return quit((message) => message.quit);
}

const [ann, bob] = [connect(), connect()];
const heard = await listen(bob, '/chat/*');
for (const count of [1, 2, 3]) await ann.publish('/chat/room', { count, text: 'héllo\n' });
for (const count of [1, 2, 3]) assert.deepEqual(await heard(), { count, text: 'héllo\n' });
await assert.rejects(async () => ann.publish('/chat/*', {}), { code: 405 });

const [end, sameEnd] = await Promise.all([playStory(ann, 'ann-0001'), playStory(bob, 'bob-0002')]);
assert.deepEqual(end, sameEnd);
await Promise.all([ann.disconnect(), bob.disconnect()]);
console.log([...transportsUsed].at(-1), end.channel, end.verdict, end.result, end.receipt);
process.exit(0);
