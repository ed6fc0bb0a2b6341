import { demand } from '../errors.js';
import { cut, wholeNumber } from '../wire.js';
import { BlindPlayer } from './blind-player.js';
import { Shadow } from './shadow.js';

/** @import { BlindTake5Rules } from '../rules/blind-take5.js' */
/** @import { TableView } from '../view.js' */
/** @import { Intent } from './intent.js' */

/**
 * Every move of a blind game is public, so each line is proved as it comes. The player is shown an ordinary game: its
 * hand in place of the steps that dealt it.
 */
export class BlindTake5Shadow extends Shadow {
  #isDealUntold = false;
  #intent;

  /** @param {TableView} view @param {Intent} intent */
  constructor(view, intent) {
    super(view);
    this.#intent = intent;
  }

  /** @override @param {string} line */
  async see(line) {
    await super.see(line);
    const { seat, seed } = this.view;
    if (seat === 0) return;
    this.blindPlayer ??= new BlindPlayer(/** @type {BlindTake5Rules} */ (this.rules), seat, this.#intent.root, seed);

    // The rules have checked the signature against the key in the commitment, so the key is all that can be false.
    const step = this.#ownStepIn(line);
    const [verb, key] = cut(step, 3);
    if (verb === 'commit')
      demand(key === (await this.blindPlayer.holder()).signingKey, 'it gave your seat another key');
    if (verb !== 'seal') return;
    const wasSent = this.#intent.claim((sent) => sent === `blind ${step}`);
    demand(wasSent, 'it played a card that it had refused');
  }

  /** @override @param {string} line */
  async retell(line) {
    const [verb] = cut(line);
    const player = this.blindPlayer;
    if (!player) return verb === 'blind' ? [] : [line];
    this.#isDealUntold ||= verb === 'shuffle';
    if (verb === 'blind')
      return this.#ownStepIn(line).startsWith('seal ') ? [`accepted card ${await player.sealedFace()}`] : [];
    if (verb === 'card' && !player.hand) return [];
    if (verb !== 'board' || !this.#isDealUntold || player.hasLeft) return [line];
    this.#isDealUntold = false;
    await player.look();
    return player.hand ? [`deal ${player.hand.join(' ')}`, line] : [line];
  }

  /** @override @param {string} line */
  moveShownBy(line) {
    const [verb, seatText, rest] = cut(line, 3);
    const seat = wholeNumber(seatText);
    if (verb === 'blind') return { seat, move: `blind ${rest}` };
    if (verb === 'taken') return { seat, move: `stack ${cut(rest)[0]}` };
    return verb === 'late' ? { seat, move: 'late' } : null;
  }

  /** Empty for any other line. @param {string} line */
  #ownStepIn(line) {
    const [verb, seat, step] = cut(line, 3);
    return verb === 'blind' && Number(seat) === this.view.seat ? step : '';
  }
}
