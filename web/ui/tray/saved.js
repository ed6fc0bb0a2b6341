// The rolls that this browser keeps as buttons, for every tray.
import { readCanonical } from '../../../clients/js/notation/index.js';
import { browserStore } from '../storage.js';

const ITEM = 'saved rolls';
const MOST_SAVED = 30;

/** Read each time, since another tab may have changed them. */
export function savedRolls() {
  const lines = browserStore.getItem(ITEM)?.split('\n') ?? [];
  return lines.flatMap((line) => readCanonical(line) ?? []);
}

/** @param {string} canonical */
export const isSaved = (canonical) => browserStore.getItem(ITEM)?.split('\n').includes(canonical) === true;

/** @param {string} canonical */
export function toggleSaved(canonical) {
  const others = savedRolls()
    .map((roll) => roll.canonical)
    .filter((other) => other !== canonical);
  const isAdding = !isSaved(canonical);
  if (isAdding && others.length >= MOST_SAVED) throw new Error(`You can save ${MOST_SAVED} rolls. Remove one first`);
  browserStore.setItem(ITEM, (isAdding ? [...others, canonical] : others).join('\n'));
}
