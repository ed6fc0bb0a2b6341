import { player } from './support.js';

const messageOf = (line) => line.split(' | P ')[1] ?? '';

/** Makes a rewriting of lines from an edit of messages, which gives one message, several, or none. */
export const editing = (edit) => (line) => {
  const [envelope, message] = line.split(' | P ');
  if (message === undefined) return line;
  return [edit(message)]
    .flat()
    .map((each) => `${envelope} | P ${each}`)
    .join('\r\n');
};

export function lieTo(client, edit) {
  client.wire.rewrite = editing(edit);
}

export const sentBy = (client, verb) => client.wire.sent.map(messageOf).filter((sent) => sent.startsWith(`${verb} `));

export const isMember = (tray, name = tray.name) => tray.company.members.some((member) => member.name === name);

/** A new client, once it is a member of a tray that it has opened, or has joined by name. */
export async function member(termsOrGame, options = {}) {
  const client = await player(options);
  const tray = await (typeof termsOrGame === 'string'
    ? client.trays.knock(termsOrGame)
    : client.trays.open(termsOrGame));
  await tray.until(() => isMember(tray) || tray.isDone);
  return { client, tray };
}

/** Two members, who wait for each other however slow the machine is. */
export async function pair(terms = {}, options = {}) {
  const ann = await member({ gather: 600, deadline: 600, ...terms }, options);
  const ben = await member(ann.tray.game);
  await ann.tray.until(() => isMember(ann.tray, ben.tray.name));
  return { ann, ben };
}

export const ledgerOf = (tray) => tray.book.entries.map((entry) => JSON.stringify(entry.certificate)).join('\n');
