// How a round of sealed choices opens, is unsealed, and ends.
import { demand } from '../../errors.js';
import { sha256 } from '../../fairness.js';
import { distinct, same } from '../../wire.js';
import { MOST_ROUNDS, ROUND_MEMBERS } from './limits.js';

/** @import { Header } from '../header.js' */
/** @import { RoundAct } from './act.js' */
/** @import { Board, Choice, Round } from './board.js' */

/** @param {string} id @param {string} name @param {{ salt: string, round: string, choice: string }} opening */
export const sealOf = (id, name, { salt, round, choice }) =>
  sha256(`${id} ${salt} ${name} ${round.toLowerCase()} ${choice}`);

/** @param {Board} board @param {string} round */
export const choicesOf = (board, round) => board.choices.filter((choice) => same(choice.round, round));

/** @param {Choice[]} choices */
export const roundsIn = (choices) => [...new Set(choices.map((choice) => choice.round))];

/** @param {Board} board @param {string} round */
export const areAllSealed = (board, round) => choicesOf(board, round).every((choice) => choice.veil !== null);

/** Gives the round if this ends it. @param {Board} board @param {Header} entry @param {RoundAct} act */
export async function playInRound(board, { id, number, name }, act) {
  if (act.kind === 'sealed') {
    seal(board, number, name, act);
    return [];
  }

  const choices = choicesOf(board, act.round);
  demand(choices.length > 0, `entry ${number} is about ${act.round}, which is no open round`);
  if (act.kind === 'unseal') {
    const own = choices.find((choice) => same(choice.name, name));
    demand(own?.text === null && areAllSealed(board, act.round), `entry ${number} unseals out of turn`);
    demand((await sealOf(id, name, act)) === own.veil, `entry ${number} is not the choice that ${name} sealed`);
    own.text = act.choice;
  }
  const isOver = act.kind === 'drop' || choices.every((choice) => choice.text !== null);
  return isOver ? endRounds(board, (choice) => choices.includes(choice)) : [];
}

/**
 * Ends each round that has such a choice.
 * @param {Board} board
 * @param {(choice: Choice) => boolean} ends
 * @returns {Round[]}
 */
export function endRounds(board, ends) {
  return roundsIn(board.choices.filter(ends)).map((round) => {
    const own = choicesOf(board, round);
    board.choices = board.choices.filter((choice) => !own.includes(choice));
    return {
      name: round,
      choices: Object.fromEntries(own.flatMap(({ name, text }) => (text === null ? [] : [[name, text]]))),
      missing: own.filter(({ text }) => text === null).map(({ name }) => name),
    };
  });
}

/**
 * @param {Board} board
 * @param {number} number
 * @param {string} name
 * @param {Extract<RoundAct, { kind: 'sealed' }>} act
 */
function seal(board, number, name, { round, veil, others }) {
  const members = distinct([name, ...others]);
  if (choicesOf(board, round).length === 0) {
    const fits = members.length > 1 && members.length <= ROUND_MEMBERS && roundsIn(board.choices).length < MOST_ROUNDS;
    demand(fits, `entry ${number} opens a round that no tray could hold`);
    board.choices.push(...members.map((member) => ({ round, name: member, veil: null, text: null })));
  }

  const choices = choicesOf(board, round);
  const areTheSame =
    choices.length === members.length && choices.every((choice) => members.some((member) => same(member, choice.name)));
  demand(areTheSame, `entry ${number} names other members than the round ${round} has`);
  const own = choices.find((choice) => same(choice.name, name));
  demand(own?.veil === null, `${name} seals twice in the round ${round}`);
  Object.assign(own, { name, veil });
}
