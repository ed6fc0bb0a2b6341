// Reads one script a line, plays it against the real client over a make-believe socket, and writes how that ended.
import { createHash } from 'node:crypto';
import { createInterface } from 'node:readline';
import { setImmediate } from 'node:timers/promises';
import { signEd25519 } from '../../../clients/js/crypto.js';
import { fromHex, toHex } from '../../../clients/js/fairness.js';
import { connect, Fraud, readTerms, Refused } from '../../../clients/js/index.js';
import { Secrets } from '../../../clients/js/secrets.js';

const ENVELOPE = 'G t1 | P ';

// Knowing when the client has nothing left to do takes knowing what WebCrypto still owes it.
const pending = new Set();
for (const name of ['importKey', 'exportKey', 'deriveBits', 'sign', 'verify']) {
  const real = crypto.subtle[name].bind(crypto.subtle);
  crypto.subtle[name] = (...parameters) => {
    const call = real(...parameters).finally(() => pending.delete(call));
    pending.add(call);
    return call;
  };
}
crypto.subtle.digest = async (_, bytes) => Uint8Array.from(createHash('sha256').update(bytes).digest()).buffer;

async function settle() {
  do {
    await Promise.allSettled(pending);
    await setImmediate();
  } while (pending.size > 0);
}

/** The server's side of one script. A request's `pong` waits for the step that ends its answer. */
class Stage {
  OPEN = 1;
  readyState = 1;
  sent = [];
  step = -1;
  #awaited = [];

  constructor(script) {
    this.script = script;
    queueMicrotask(() => {
      this.#say(`hello fairdice 1 ${script.serverKey}`);
      this.onopen();
    });
  }

  send(frame) {
    const [line] = frame.split('\n');
    if (line.startsWith('login')) this.#say(`welcome alice ${'0'.repeat(64)}`);
    if (line.startsWith('new')) this.#say('created t1');
    const message = line.replace(ENVELOPE, '');
    if (message !== line || line.startsWith('receipt')) this.sent.push({ step: this.step, line: message });
    if (message.startsWith('digest request')) this.#awaited.push(this.#lastDigest());
    else
      this.#awaited.push(message.startsWith('receipt request') ? this.script.steps.lastIndexOf('< receipt end') : -1);
    this.#answerPings();
  }

  close() {}

  show(message) {
    this.#say(ENVELOPE + message);
    this.#answerPings();
  }

  #lastDigest() {
    const seats = this.script.steps.map((step) => Number(/^< digest respond (\d+)/.exec(step)?.[1] ?? -1));
    return seats.indexOf(Math.max(...seats));
  }

  #answerPings() {
    while (this.#awaited[0] <= this.step) {
      this.#awaited.shift();
      this.#say('pong');
    }
  }

  #say(data) {
    this.onmessage({ data });
  }
}

function endingOf({ problem, isDone, report }) {
  if (problem instanceof Fraud) return 'fraud';
  if (problem) return problem instanceof Refused ? 'not shown to be fair' : 'crash';
  if (!isDone || report?.receipt.verdict !== 'fair') return 'not shown to be fair';
  return report.isFair ? 'fair' : 'fair in part';
}

async function play(script) {
  // Alice has the same secrets as in the recording.
  crypto.getRandomValues = () => fromHex(script.root);
  Secrets.prototype.sign = async (text) => {
    const { publicKey, signature } = await signEd25519(fromHex(script.storyKey), new TextEncoder().encode(text));
    return { key: toHex(publicKey), signature: toHex(signature) };
  };
  let stage;
  const WebSocket = function () {
    return (stage = new Stage(script));
  };
  const client = await connect('ws://script', { name: 'alice', WebSocket });
  const { rules, ...terms } = readTerms(script.asked);
  const table = await client.create(rules, terms);
  for (const step of script.steps) {
    if (table.isDone) break;
    stage.step++;
    if (step.startsWith('<')) stage.show(step.slice(2));
    else (step === '> closing' ? table.ask('closing') : table.move(step.slice(2))).catch(() => {});
    await settle();
  }
  const ending = endingOf(table);
  const message = (ending === 'crash' ? table.problem.stack : table.problem?.message) ?? '';
  client.close();
  return { ending, message, sent: stage.sent, stoppedAt: stage.step };
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(await play(JSON.parse(line))));
}
