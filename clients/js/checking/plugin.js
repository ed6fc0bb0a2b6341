// This client has no plug-in's rules. It proves such a game's chance and its moves, and never what follows from them.
import { demand } from '../errors.js';
import { cut } from '../wire.js';

/**
 * Demands that a receipt's moves are those that were shown, each between the same draws.
 * @param {string[]} lines @param {import('../receipts/file.js').Receipt} receipt
 */
export function demandSameMoves(lines, { moves }) {
  const shown = [];
  let drawsBegun = 0;
  for (const line of lines) {
    const [verb, rest] = cut(line);
    if (verb === 'draw') drawsBegun++;
    if (verb === 'did') shown.push(`${drawsBegun} ${rest}`);
  }
  const recorded = (moves ?? []).map(({ after, seat, move }) => `${after} ${seat} ${move}`);
  demand(
    shown.join('\n') === recorded.join('\n'),
    'its receipt does not hold the moves that it showed, in the order that it showed them',
  );
}
