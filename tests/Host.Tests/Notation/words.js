import { createHash, createHmac } from 'node:crypto';

export const keyOf = (text) => createHash('sha256').update(text).digest('hex').toUpperCase();

/** The words of spec/fairness.md, made without the client's code. */
export function wordsOf(key) {
  const words = [];
  let blocks = 0;
  return () => {
    if (words.length === 0) {
      const block = createHmac('sha256', Buffer.from(key, 'hex')).update(String(blocks++)).digest();
      for (let at = 0; at < block.length; at += 4) words.push(block.readUInt32BE(at));
    }
    return words.shift();
  };
}
