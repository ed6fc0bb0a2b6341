// A deck's order, which follows from the secret that the server keeps until the audit, and its proofs meanwhile.
import { demand } from '../../errors.js';
import { DrawRandom, sha256 } from '../../fairness.js';

/** @import { CardAct, Note } from './act.js' */
/** @import { Card, Deck } from './board.js' */

/** @param {string} id @param {string} salt @param {string} face */
export const cardVeilOf = (id, salt, face) => sha256(`${id} ${salt} ${face}`);

/** The deck from the top down. @param {string[]} faces @param {string} mix @param {string} usertext */
export async function shuffled(faces, mix, usertext) {
  const order = await new DrawRandom(await sha256(`${mix} ${usertext}`)).shuffled(faces.length);
  return order.map((item) => faces[item - 1]);
}

/** @param {{ id: string, number: number }} entry @param {CardAct['kind']} kind @param {Note} note @param {Card} card */
export async function demandProof({ id, number }, kind, { face, proof }, card) {
  const hasItsParts = (face === null) === (kind === 'deal') && (proof === null) === (kind === 'turn');
  demand(hasItsParts, `card #${card.position} lacks its proof in entry ${number}`);
  const isAsDealt = kind !== 'show' || (await cardVeilOf(id, proof ?? '', face ?? '')) === card.veil;
  demand(isAsDealt, `card #${card.position} of ${card.deck} is not the one that was dealt`);
}

/**
 * Works out a deck from its opened secret, and checks each card that has left it.
 * @param {string} id @param {Deck} deck @param {string[]} faces @param {Card[]} cards @param {string | null} usertext
 */
export async function auditedFaces(id, deck, faces, cards, usertext) {
  demand(
    usertext !== null && (await sha256(`${id} server ${usertext}`)) === deck.digest,
    `the server's secret for the deck ${deck.name} does not match its pledge`,
  );
  const order = await shuffled(faces, deck.mix ?? '', usertext);
  for (const { position, face, veil } of cards) {
    const truth = order[position - 1];
    const trueVeil = await cardVeilOf(id, await sha256(`${usertext} ${position}`), truth);
    const isTrue = (face ?? truth) === truth && (veil ?? trueVeil) === trueVeil;
    demand(isTrue, `card #${position} of ${deck.name} was not the one that the shuffle gave`);
  }
  return order;
}
