// Replays spec/lies/tray, the lies of a server that holds the signing key, which the C# member is also tested against.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { connect, Fraud } from '../../../clients/js/index.js';
import { storage } from './support.js';

const SPEC = new URL('../../../spec/', import.meta.url);
const read = (path) => readFileSync(new URL(path, SPEC), 'utf8');
const { publicKey } = JSON.parse(read('tray-known-answers.json'));
const SECRET = /^> reveal 3 (\w+)/m.exec(read('lies/tray/blamed.txt'))[1];
const WARNINGS = { leftout: 'left-out', impersonated: 'not-asked' };

const isReplay = (line, index, lines) =>
  index >= lines.indexOf('< replay begin') && index <= lines.indexOf('< replay end') && lines.includes('< replay end');
const isHistory = (line) => /^< (history|past) /.test(line);

/** Answers for the session, a rejoin and history by itself, and tells the tray's other lines when it is asked to. */
class ScriptedServer extends EventTarget {
  heard = [];
  socket;

  constructor(lines) {
    super();
    this.lines = lines;
    const server = this;
    this.WebSocket = class {
      OPEN = 1;
      readyState = 1;
      constructor() {
        server.socket = this;
        setImmediate(() => {
          this.onmessage({ data: `hello fairdice 1 ${publicKey}` });
          this.onopen();
        });
      }
      send = (frame) => setImmediate(() => frame.split('\n').forEach((line) => server.hear(line)));
      close() {}
    };
  }

  hear(line) {
    const message = line.split(' | P ')[1] ?? line;
    if (line === 'ping') this.socket.onmessage({ data: 'pong' });
    if (line === 'login ann') this.socket.onmessage({ data: 'welcome ann KEY' });
    if (line.startsWith('rejoin ')) this.lines.filter(isReplay).forEach((each) => this.tell(each));
    if (message.startsWith('history ')) this.lines.filter(isHistory).forEach((each) => this.tell(each));
    this.heard.push(message);
    this.dispatchEvent(new Event('heard'));
  }

  tell(line) {
    const tag = this.heard.findLast((message) => message.startsWith('once '))?.split(' ')[1];
    this.socket.onmessage({ data: `G friday | P ${line.slice(2).replace(/^once \w+/, `once ${tag}`)}` });
  }

  async hears(line) {
    const untagged = (message) => message.replace(/^once \w+/, 'once');
    while (!this.heard.some((message) => untagged(message) === untagged(line.slice(2)))) {
      await new Promise((resolve) => this.addEventListener('heard', resolve, { once: true }));
    }
  }
}

for (const file of readdirSync(new URL('lies/tray/', SPEC))) {
  test(`a member is not fooled by ${file}`, async (context) => {
    // The transcripts' headers are signed over one secret of ann's.
    context.mock.method(crypto.subtle, 'deriveBits', async () => Buffer.from(SECRET, 'hex'));
    context.mock.timers.enable({ apis: ['setTimeout'] });
    // A seed ends in a space, which the files leave out.
    const lines = read(`lies/tray/${file}`).replace(/\^$/gm, '^ ').split('\n');
    const server = new ScriptedServer(lines);
    const options = { name: 'ann', storage: storage(), WebSocket: server.WebSocket };
    let client = await connect('ws://scripted', options);
    context.after(() => client.close());
    let tray = await client.trays.knock('friday');
    let signed = 0;

    for (const line of lines.filter((line, index) => !isReplay(line, index, lines) && !isHistory(line)).slice(2)) {
      const [mark, verb, ...rest] = line.split(' ');
      if (mark === '<') server.tell(line);
      if (verb === 'signed') signed = Number(rest[0]);
      if (mark === '>' && verb !== 'history') await server.hears(line);
      if (mark === '@') await tray.until(() => tray.head?.number >= signed || tray.isDone);
      if (line === '@ restart') client.close();
      if (line === '@ connect' && client.status === 'closed') {
        client = await connect('ws://scripted', options);
        tray = client.trays.get('friday');
      } else if (line === '@ connect') {
        await client.open();
      }
      if (verb === 'ask') tray.enter(rest.join(' ')).catch(() => {});
      if (verb === 'wait') context.mock.timers.tick(Number(rest[0]) * 1000);
    }

    const warning = /^= warning (\w+) (\d+)/m.exec(lines.join('\n'));
    await tray.until(() => tray.isDone || (tray.doubts.length > 0 && !lines.includes('= fraud')));
    if (lines.includes('= fraud')) assert.ok(tray.problem instanceof Fraud, `${tray.problem ?? tray.farewell}`);
    else
      assert.deepEqual(
        [tray.problem, tray.doubts],
        [null, [{ number: Number(warning[2]), kind: WARNINGS[warning[1]] ?? warning[1] }]],
      );
    const reveals = (messages) => new Set(messages.filter((message) => message.startsWith('reveal ')));
    assert.deepEqual(
      reveals(server.heard),
      reveals(lines.filter((line) => line.startsWith('> ')).map((line) => line.slice(2))),
    );
  });
}
