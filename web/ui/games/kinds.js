import { dice } from './dice.js';
import { PLAIN } from './kind.js';
import { rolls } from './rolls.js';
import { story } from './story.js';
import { take5 } from './take5.js';
import { topple } from './topple.js';
import { tray } from './tray.js';

/** By the word after `rules=`, in the lobby's order. */
export const KINDS = new Map(Object.entries({ tray, dice, take5, topple, story, rolls }));

/** @param {string | undefined} rules */
export const kindOf = (rules) => KINDS.get(rules ?? '') ?? PLAIN;
