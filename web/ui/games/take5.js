import { STACKS } from '../../../clients/js/index.js';
import { act } from '../app.js';
import { bind, counted, isReady, listed, select, spoken } from '../controls.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import { blindSwitch, faceUpHands, isBlind, shuffleRound, shuffleSituation } from './blind.js';
import { hasStopped, PLAIN, prompt, who, winnersOf } from './kind.js';

/** @import { Table, Take5 } from '../../../clients/js/index.js' */
/** @import { Props } from '../dom.js' */

const BULL =
  'M1 1c0 3 1.5 4 4 4h6c2.5 0 4-1 4-4 1.5 4.5-.5 7-3.5 7.5L10.5 14a2.6 2.6 0 0 1-5 0L4.5 8.5C1.5 8-.5 5.5 1 1z';
const MOST_BULLS_DRAWN = 7;

const choice = { winScore: '66', isBlind: false };

const bull = () => h('svg.bull', { viewBox: '0 0 16 16', 'aria-hidden': true }, h('path', { d: BULL }));

/** @param {number} face @param {number} bulls @param {Props} [props] With them, the card is a button. */
const card = (face, bulls, props) =>
  h(
    props ? 'button.card' : 'span.card',
    {
      key: face,
      role: !props && 'img',
      'aria-label': `${face}, ${counted(bulls, 'bull')}`,
      'data-bulls': Math.min(bulls, MOST_BULLS_DRAWN),
      ...props,
    },
    h('b', face),
    h('span.bulls', bulls > MOST_BULLS_DRAWN ? [bulls, bull()] : Array.from({ length: bulls }, bull)),
  );

/** @param {string} result */
const standings = (result) => result.split(' ').map((entry) => entry.split(':').map(Number));

/** @type {import('./kind.js').Kind} */
export const take5 = {
  ...PLAIN,
  title: 'Take 5',
  blurb:
    'Everyone plays a card at once. Whoever lays the sixth card in a row takes the other five, ' +
    'and the fewest bulls wins.',
  art: () => [card(55, 7), card(10, 3)],
  usualBots: 3,
  hasTurns: true,
  needsPeople: () => choice.isBlind,
  fields: () => [
    select('Length', bind(choice, 'winScore'), [
      ['1', 'One round'],
      ['33', 'To 33 bulls'],
      ['66', 'To 66 bulls'],
    ]),
    blindSwitch(choice),
  ],
  terms: () => ({ win_score: choice.winScore, deal: choice.isBlind ? 'blind' : undefined }),
  describe(terms) {
    const length = terms.win_score === '1' ? 'one round' : `to ${terms.win_score} bulls`;
    return `Take 5, ${length}${isBlind(terms) ? ', dealt blind' : ''}`;
  },
  outcome: ({ result, seats }) =>
    standings(result ?? '')
      .map(([seat, score]) => `${seats[seat]?.name} ${score}`)
      .join(', '),
  podium({ view }) {
    const scores = standings(view.result ?? '');
    const [[, fewest]] = scores;
    const placings = scores.map(([seat, bulls]) => ({
      name: who(view, seat),
      score: counted(bulls, 'bull'),
      isWinner: bulls === fewest,
    }));
    return { headline: winnersOf(placings), placings };
  },
  stage(table) {
    const { view } = table;
    const game = /** @type {Take5} */ (view.game);
    const wants = table.awaitsMove ? game.wants : null;
    const chips = view.names.slice(1).map((_, index) => seatChip(table, game, index + 1));
    const rows = game.stacks.map((faces, stack) => stackRow(table, game, STACKS[stack], faces, wants === 'stack'));
    return h(
      'section.felt.take5',
      h('ul.seats', { 'aria-label': 'Bulls so far' }, chips),
      prompt(situation(table, game), wants !== null, recap(table, game)),
      shuffleRound(table, game),
      h('div.take5-board', h('div.stacks', rows), lastPlays(table, game)),
      game.hand.length > 0 && hand(table, game, wants === 'card'),
      faceUpHands(table, game),
    );
  },
};

/** The last turn in words. @param {Table} table @param {Take5} game */
function recap({ view }, game) {
  const sentences = game.plays.map(({ seat, face, took }) => {
    const played = `${who(view, seat)} played ${face}`;
    return took === undefined ? `${played}. ` : `${played} and took ${counted(took, 'bull')}. `;
  });
  return sentences.join('');
}

/** @param {Table} table @param {Take5} game */
function lastPlays({ view }, game) {
  const items = game.plays.map(({ seat, face, took, stack }) =>
    h(
      'li',
      { key: face, class: !stack && 'unplaced' },
      card(face, game.bullsOf(face)),
      h('small', who(view, seat)),
      took !== undefined && h('span.took', `+${took}`),
    ),
  );
  return h('div.plays', items.length > 0 && h('h2', game.choosing ? 'This turn' : 'Last turn'), h('ul', items));
}

/** @param {Table} table @param {Take5} game @param {boolean} isWanted */
function hand(table, game, isWanted) {
  const isOffered = isWanted && isReady();
  const cards = game.hand.map((face) =>
    card(face, game.bullsOf(face), {
      class: face === game.ownCard && 'chosen',
      'aria-disabled': !isOffered,
      'data-next': isWanted,
      onclick: isOffered ? act(() => table.move(`card ${face}`)) : null,
    }),
  );
  return h('div.hand', { role: 'group', 'aria-label': 'Your hand' }, cards);
}

/** @param {Table} table @param {Take5} game */
function situation(table, game) {
  const { view } = table;
  if (view.result !== null) return 'The last turn';
  if (hasStopped(table)) return 'The game has stopped';
  if (game.shuffle) return shuffleSituation(table, game.shuffle);
  if (view.isDrawOwed || game.round === 0) return 'Shuffling with everyone’s secrets…';
  if (game.wants === 'card') return 'Choose a card';
  if (game.wants === 'stack') return 'Your card is too low. Take a row';
  if (game.choosing) return `${view.nameOf(game.choosing)} is choosing a row to take…`;
  return `Waiting for ${listed(view.names.filter((_, seat) => seat > 0 && !game.chosen.has(seat)))}…`;
}

/** @param {Table} table @param {Take5} game @param {number} seat */
const seatChip = ({ view }, game, seat) =>
  h(
    'li',
    { class: seat === view.seat && 'own' },
    !view.isOver && !view.isOver && icon(game.chosen.has(seat) ? 'check' : 'dots'),
    game.chosen.has(seat) && spoken('has chosen: '),
    h('span.who', who(view, seat), view.left.has(seat) && ' (left)'),
    h('b', game.scores.get(seat) ?? 0),
    bull(),
  );

/**
 * @param {Table} table
 * @param {Take5} game
 * @param {string} letter
 * @param {number[]} faces
 * @param {boolean} isOffered
 */
function stackRow(table, game, letter, faces, isOffered) {
  const bulls = faces.reduce((sum, face) => sum + game.bullsOf(face), 0);
  const free = Math.max(0, Math.min(5, Number(table.view.terms.stack_size) - faces.length));
  return h(
    'div.row',
    { role: 'group', 'aria-label': `Row ${letter}, ${counted(bulls, 'bull')}` },
    h('span.letter', { 'aria-hidden': true }, letter),
    h(
      'div.cards',
      faces.map((face) => card(face, game.bullsOf(face))),
      Array.from({ length: free }, () => h('span.place')),
      isOffered ? takeButton(table, letter, bulls) : lastPlace(bulls),
    ),
  );
}

/** @param {Table} table @param {string} letter @param {number} bulls */
function takeButton(table, letter, bulls) {
  const take = isReady() ? act(() => table.move(`stack ${letter}`)) : null;
  return h(
    'button.place.take',
    { key: 'take', onclick: take, 'aria-disabled': !take, 'data-next': true },
    'Take',
    spoken(` row ${letter}, with bulls: `),
    h('span', bulls, bull()),
  );
}

/** @param {number} bulls */
const lastPlace = (bulls) =>
  h(
    'span.place.last',
    { key: 'last', 'aria-hidden': true, title: 'A card here takes the row' },
    h('span', bulls, bull()),
  );
