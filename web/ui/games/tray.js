import { counted } from '../controls.js';
import { die } from './die.js';
import { PLAIN } from './kind.js';

/**
 * How lists name a tray. It has no seats and no end, so its screen is its own, in ../tray.
 * @type {import('./kind.js').Kind}
 */
export const tray = {
  ...PLAIN,
  title: 'Dice tray',
  blurb: 'Any dice, for your own game night. Friends join by a link or a QR code, and come and go as they like.',
  art: () => [die(20, 20), die(6, 5)],
  describe: () => 'Dice tray',
  outcome: (receipt) => `A ledger of ${counted(parseInt(receipt.result ?? ''), 'line')}`,
};
