import { redraw } from '../app.js';
import { dice } from './dice.js';
import { pluginKind } from './plugin.js';
import { rolls } from './rolls.js';
import { story } from './story.js';
import { take5 } from './take5.js';
import { topple } from './topple.js';
import { tray } from './tray.js';

/** By the word after `rules=`, in the lobby's order. */
export const KINDS = new Map(Object.entries({ tray, dice, take5, topple, story, rolls }));

/** @param {string | undefined} rules */
export const kindOf = (rules) =>
  KINDS.get(rules ?? '') ?? pluginKind({ name: rules ?? 'Table', help: [], minPlayers: 1, hasBot: false });

/** Adds the games that the operator has loaded. Without them the page still shows their tables, but opens none. */
async function addPlugins() {
  const response = await fetch('page/games');
  for (const loaded of await response.json()) KINDS.set(loaded.name, pluginKind(loaded));
  redraw();
}

addPlugins().catch(() => {});
