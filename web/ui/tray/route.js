// A tray has the same addresses as any table, so this decides which screen one of them gets.
import { client, redraw } from '../app.js';
import { waiting } from '../controls.js';
import { trayScreen } from './screen.js';

/** @import { Screen } from '../main.js' */

/** @typedef {{ game: string, isTable: boolean }} Inquiry */

/** The table that a spectator has asked for. @type {Inquiry | null} */
let inquiry = null;

addEventListener('hashchange', () => (inquiry = null), { capture: true });

/**
 * @param {(game: string) => Screen} tableScreen
 * @param {'member' | 'spectator'} role
 * @returns {(game: string) => Screen}
 */
export const trayOr = (tableScreen, role) => (game) => {
  const tray = client.trays.get(game);
  const hasGivenWay = tray?.isDone && client.table(game) !== undefined;
  if (tray && !hasGivenWay && (role === 'spectator' || tray.name !== null)) return trayScreen(tray);
  if (role === 'member' || client.table(game)) return tableScreen(game);

  if (inquiry?.game !== game && client.status === 'open') void watchIfTray({ game, isTable: false });
  return inquiry?.isTable ? tableScreen(game) : { title: game, body: waiting('Finding the table…') };
};

/** @param {Inquiry} own */
async function watchIfTray(own) {
  inquiry = own;
  try {
    own.isTable = (await client.presence(own.game)).rules !== 'tray';
    if (!own.isTable) await client.trays.watch(own.game);
  } catch {
    // The screen for tables asks again, and says why it cannot be watched.
    own.isTable = true;
  }
  redraw();
}
