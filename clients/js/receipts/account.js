// Tells a receipt's game in plain words, so that a person can hold it against what they saw.
import { parseSpec } from '../games/rolls.js';
import { readStoryMove } from '../games/story.js';
import { TEAMS } from '../rules/topple-board.js';
import { cut, numbers, readTerms } from '../wire.js';

/** @import { Receipt } from './file.js' */
/** @import { Told } from './replay.js' */

/** @param {Receipt} receipt A sound one. @param {Told[]} told Its replay. @returns {string[]} */
export function accountOf(receipt, told) {
  const { rules, modulo } = readTerms(receipt.terms);
  const names = receipt.seats.map((seat) => seat.name);
  if (receipt.outcome) return [`The die showed ${BigInt(`0x${receipt.outcome}`) + 1n} of ${BigInt(`0x${modulo}`)}.`];
  if (rules === 'story') return tellChoices(receipt, names);
  const teller = new Teller(rules, names);
  return told.flatMap(({ seat, line }) => teller.tell(seat, line));
}

/** @param {Receipt} receipt @param {string[]} names */
const tellChoices = ({ moves, seats }, names) =>
  (moves ?? []).map(({ seat, move }) => {
    const { option, answer } = readStoryMove(move, Boolean(seats[seat]?.options));
    return answer === null ? `${names[seat]} chose option ${option}` : `${names[seat]} wrote: ${answer}`;
  });

class Teller {
  #purpose = '';
  #hasToldStacks = false;
  /** @type {number[]} */
  #teams = [];
  #rules;
  #names;

  /** @param {string | undefined} rules @param {string[]} names */
  constructor(rules, names) {
    this.#rules = rules;
    this.#names = names;
  }

  /** @param {number} hearer @param {string} line @returns {string | string[]} */
  tell(hearer, line) {
    const [verb, rest] = cut(line);
    const [first, second, third, fourth] = cut(rest, 4);
    const name = this.#names[Number(first)];
    switch (verb) {
      case 'standin':
        return `The house moved for ${name}.`;
      case 'draw':
        this.#purpose = cut(rest)[1];
        this.#hasToldStacks = false;
        return this.#rules === 'take5' ? `Deal ${first}` : [];
      case 'shuffle':
        this.#hasToldStacks = false;
        return `Deal ${first}, shuffled by the players`;
      case 'fingerprint':
        return `  Key of ${name}: ${second}`;
      case 'faceup':
        return `  The house plays for ${name}, face up: ${cut(rest)[1]}`;
      case 'audited':
        return '  Every secret is open, and every pass of the shuffle was true.';
      case 'rolled':
        return this.#tellRoll(numbers(rest));
      case 'deal':
        return `  ${this.#names[hearer]} was dealt ${rest}`;
      case 'board':
        if (this.#hasToldStacks) return [];
        this.#hasToldStacks = true;
        return `  The stacks began with ${rest}`;
      case 'played':
        return `  Played: ${this.#bySeat(rest.split(' ').map((card) => card.split(':').map(Number)))}`;
      case 'taken':
        return `  ${name} took stack ${second}, with ${third} in bulls`;
      case 'scores':
        return `  Bulls so far: ${this.#bySeat(numbers(rest).map((score, index) => [index + 1, score]))}`;
      case 'teams':
        this.#teams = numbers(rest);
        return [];
      case 'layout':
        return ['The board began as:', ...first.split('/').map((row) => `  ${[...row].join(' ')}`)];
      case 'moved':
        return `${name} (${TEAMS[Number(fourth)]}) hit ${String.fromCharCode(65 + Number(second))}${Number(third) + 1}`;
      case 'result':
        return this.#tellWinners(parseInt(rest));
      default:
        return [];
    }
  }

  /** @param {number[]} words */
  #tellRoll([number, ...values]) {
    const [seat, specText, label] = cut(this.#purpose, 3);
    const spec = parseSpec(specText);
    const isSum = spec && !spec.isShuffle && (spec.count > 1 || spec.modifier !== 0);
    const total = isSum ? ` = ${values.reduce((sum, value) => sum + value, spec.modifier)}` : '';
    const roll = label ? `${specText} (${label})` : specText;
    return `${number}. ${this.#names[Number(seat)]} rolled ${roll}: ${values.join(' ')}${total}`;
  }

  /** @param {number} first The winning seat at Take 5, and the winning team at topple. */
  #tellWinners(first) {
    if (this.#rules === 'take5') return `The winner: ${this.#names[first]}.`;
    const winners = this.#names.filter((_, seat) => this.#teams[seat - 1] === first);
    if (winners.length === 0) return [];
    return `The ${winners.length === 1 ? 'winner' : 'winners'}: ${winners.join(', ')}.`;
  }

  /** @param {number[][]} pairs */
  #bySeat(pairs) {
    return pairs.map(([seat, number]) => `${this.#names[seat]} ${number}`).join(', ');
  }
}
