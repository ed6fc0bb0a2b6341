import { Dice } from './dice.js';
import { Rolls } from './rolls.js';
import { Story } from './story.js';
import { Take5 } from './take5.js';
import { Topple } from './topple.js';

/** By the word after `rules=`. @type {Map<string, typeof import('./game.js').Game>} */
export const GAMES = new Map(Object.entries({ dice: Dice, rolls: Rolls, story: Story, take5: Take5, topple: Topple }));
