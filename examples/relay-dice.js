// Two players keep their game in a relay room, and settle its dice at a `rolls` table.
// The room carries whatever they like; the table gives dice that neither of them, nor the server, can rig.
//
//   npm ci && node examples/relay-dice.js [ws://127.0.0.1:22201]
import assert from 'node:assert/strict';
import { createHash, createHmac, randomBytes } from 'node:crypto';
import { on, once } from 'node:events';
import WebSocket from 'ws';

const server = process.argv[2] ?? 'ws://127.0.0.1:22201';
const players = ['ann', 'bob'];

/** @param {string} text */
const sha256 = (text) => createHash('sha256').update(text).digest();

/** @param {string} path */
async function connect(path) {
  const socket = new WebSocket(server + path);
  const messages = on(socket, 'message', { close: ['close'] });
  await once(socket, 'open');
  return { socket, next: async () => String((await messages.next()).value?.[0] ?? assert.fail('the server hung up')) };
}

/** @param {string} name @param {string} id */
async function enterRoom(name, id) {
  const { socket, next } = await connect(`/g/${name}?id=${id}`);
  return {
    close: () => socket.close(),
    /** @param {object} message */
    send: (message) => socket.send(JSON.stringify(message)),
    /** Waits until someone else is here. */
    async meet() {
      while (JSON.parse(await next()).From.length === 0);
    },
    /** The next message from another player. */
    async hear() {
      for (;;) {
        const { Intent, Receipt, Body } = JSON.parse(await next());
        if (Intent === 'Peer' && !Receipt) return JSON.parse(Buffer.from(Body, 'base64').toString());
      }
    },
  };
}

async function openTextProtocol() {
  const { socket, next } = await connect('/ws');
  /** @type {string[]} */
  const unread = [];
  return {
    close: () => socket.close(),
    /** @param {string} line */
    send: (line) => socket.send(line),
    /**
     * Gives the rest of the next line with this verb. Other lines wait, since a draw can overtake the answer to a request.
     * @param {string} verb
     */
    async expect(verb) {
      for (;;) {
        const at = unread.findIndex((line) => line.startsWith(`${verb} `));
        if (at >= 0) return unread.splice(at, 1)[0].slice(verb.length + 1);
        unread.push(...(await next()).split('\r\n').map((line) => line.replace(/^G \S+ \| P /, '')));
        assert.equal(
          unread.find((line) => /^(error|finish fail|finish fraud)/.test(line)),
          undefined,
        );
      }
    },
  };
}

/** Works the dice out from a draw's key. @param {Buffer} key @param {number} count @param {number} sides */
function diceFrom(key, count, sides) {
  const dice = [];
  for (let block = 0; dice.length < count; block++) {
    const words = createHmac('sha256', key).update(String(block)).digest();
    for (let at = 0; at < words.length && dice.length < count; at += 4) {
      if (words.readUInt32BE(at) < 2 ** 32 - (2 ** 32 % sides)) dice.push((words.readUInt32BE(at) % sides) + 1);
    }
  }
  return dice.join(' ');
}

/**
 * Takes a committed seat, and gives the function that plays this seat's part in each roll of 2d6.
 * @param {Awaited<ReturnType<typeof openTextProtocol>>} text
 * @param {string} game
 */
async function sitDown(text, game) {
  text.send(`G ${game} | P join request`);
  const terms = await text.expect('terms');
  const seed = await text.expect('seed');
  assert(seed.includes(sha256(terms).toString('hex').toUpperCase()), 'the seed must fix the terms');
  const digestOf = (/** @type {string} */ secret) =>
    sha256(seed + secret)
      .toString('hex')
      .toUpperCase();
  let secret = randomBytes(32).toString('hex');
  text.send(`digest reveal ${digestOf(secret)}`);
  const size = Number(await text.expect('size'));
  text.send('digest request all');
  /** @type {string[]} */
  const digests = [];
  while (digests.length <= size) digests.push((await text.expect('digest respond')).split(' ')[1]);

  return async () => {
    const draw = await text.expect('draw');
    assert(
      digests.includes(digestOf(secret)) && new Set(digests).size === digests.length,
      'reveal only once every digest is fixed',
    );
    const next = randomBytes(32).toString('hex');
    text.send(`share ${draw.split(' ')[0]} ${secret} ${digestOf(next)}`);
    secret = next;

    let material = `${seed}draw ${draw}`;
    for (let seat = 0; seat <= size; seat++) {
      const [, , usertext, nextDigest] = (await text.expect('share')).split(' ');
      assert.equal(digestOf(usertext), digests[seat], `seat ${seat} must reveal what it committed to`);
      digests[seat] = nextDigest;
      material += ` ${usertext}`;
    }
    const dice = diceFrom(sha256(material), 2, 6);
    assert.equal((await text.expect('rolled')).replace(/^\d+ /, ''), dice, 'the dice must follow from the shares');
    return dice;
  };
}

/** @param {string} roomName @param {string} me */
async function play(roomName, me) {
  const [room, text] = await Promise.all([enterRoom(roomName, me), openTextProtocol()]);
  await room.meet();

  // The first player opens the table, and tells the room where it is.
  const leads = me === players[0];
  if (leads) text.send(`new rolls size=${players.length} listed=no`);
  const game = leads ? await text.expect('created') : (await room.hear()).table;
  if (leads) room.send({ table: game });
  const settleRoll = await sitDown(text, game);

  // Whose turn it is, is the game's own business, so that goes through the room.
  const seen = [];
  for (const player of players) {
    if (player === me) text.send('roll 2d6');
    const dice = await settleRoll();
    if (player === me) room.send({ moved: dice });
    else assert.equal((await room.hear()).moved, dice, `${player} must move by the dice`);
    seen.push(`${player} roll ${dice}`);
  }

  if (leads) text.send('closing');
  const receipt = await text.expect('receipt id');
  room.close();
  text.close();
  return `${me} saw ${seen.join(', ')}; receipt ${receipt}`;
}

const roomName = `race/${randomBytes(8).toString('hex')}`;
console.log((await Promise.all(players.map((player) => play(roomName, player)))).join('\n'));
