// The verbs that may come next at each step of a table. src/ClientLib/Checking/NextLines.cs has the same table.

/** Stands for `accepted` and for every verb of the game's own play. */
export const PLAY = '(play)';

const TOO_EARLY = 'before the terms and the seed were fixed';
const MID_DRAW = 'before it had shown every share of the draw';
const TOO_LATE = "after the table's end";

/** `otherwise` follows "it sent this line". */
export const STEPS = {
  asking: { next: ['join', 'closed'], otherwise: TOO_EARLY },
  admitted: { next: ['modulo', 'terms'], otherwise: TOO_EARLY },
  hasModulo: { next: ['terms'], otherwise: TOO_EARLY },
  hasTerms: { next: ['seed'], otherwise: TOO_EARLY },
  lobby: { next: ['id', 'size', 'said', 'finish', 'closing', 'closed'], otherwise: 'before the table had started' },
  rolling: { next: ['outcome', 'said', 'finish', 'closed'], otherwise: 'while the outcome was owed' },
  opening: { next: ['usertext'], otherwise: 'before it had shown every secret behind the outcome' },
  naming: { next: ['seat', 'finish'], otherwise: 'before it had named every player' },
  playing: {
    next: [PLAY, 'draw', 'unseal', 'standin', 'result', 'said', 'left', 'finish', 'closed'],
    otherwise: 'in the middle of the game',
  },
  drawing: { next: [PLAY, 'share', 'unseal', 'said', 'left', 'finish', 'closed'], otherwise: MID_DRAW },
  sharing: { next: ['share'], otherwise: MID_DRAW },
  decided: { next: ['finish'], otherwise: 'where `finish` was due' },
  finished: { next: ['receipt'], otherwise: "where the receipt's ID was due" },
  filed: { next: ['closing', 'closed'], otherwise: TOO_LATE },
  closed: { next: /** @type {string[]} */ ([]), otherwise: TOO_LATE },
};

/** @typedef {keyof typeof STEPS} Step */

/** The verbs of every table, rather than a game's or a later version's. */
export const KNOWN_VERBS = new Set(Object.values(STEPS).flatMap((step) => step.next));

/**
 * The verbs of each game's play. Those of its lobby, and its answers, are not among them.
 * @type {Map<string | undefined, string[]>}
 */
const PLAY_VERBS = new Map(
  Object.entries({
    dice: '',
    rolls: 'rolled',
    take5:
      'deal board card chosen played choosing stack taken placed scores blind shuffle fingerprint passing late faceup audited',
    topple: 'teams layout turn moved',
    story: 'key chosen expanded answered signed text score withdrawn ask role placeholder place option input turn',
  }).map(([rules, verbs]) => [rules, verbs.split(' ')]),
);

const PLUGIN_VERBS = ['did', 'shown', 'private', 'awaiting'];

/** @param {string | undefined} rules @param {string} verb */
export function isPlay(rules, verb) {
  // Until the terms say which game it is, a line of any game is out of place.
  const verbs = rules ? (PLAY_VERBS.get(rules) ?? PLUGIN_VERBS) : [...PLAY_VERBS.values(), PLUGIN_VERBS].flat();
  return verb === 'accepted' || verbs.includes(verb);
}
