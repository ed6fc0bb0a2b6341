import { demand } from '../errors.js';
import { isHex } from '../fairness.js';
import { definitionOf, KINDS } from '../rules/index.js';
import { readTerms, same } from '../wire.js';

/** @import { Terms } from '../wire.js' */

// Terms show a slider to six places.
const SLIDER_STEP = 1e-6;

/** Holds a table's terms against the words that asked for it. @param {string} askedText @param {string} shownText */
export function demandAskedTerms(askedText, shownText) {
  const asked = readTerms(askedText.toLowerCase());
  const shown = readTerms(shownText);
  const isSameGame = asked.rules === shown.rules && (asked.hash ?? 'sha256') === shown.hash;
  demand(
    isSameGame && fits(asked, shownText),
    `it opened a table with \`${shownText}\` when it was asked for \`${askedText}\``,
  );
}

/** @param {Terms} asked @param {string} shownText */
function fits(asked, shownText) {
  const shown = readTerms(shownText);
  if (KINDS.has(shown.rules)) return definitionOf(shownText, asked);
  if (shown.rules === 'story') return isStory(asked, shown);
  // A plug-in's defaults cannot be known here.
  return Object.keys(shown).every((key) => asked[key] === undefined || same(asked[key], shown[key]));
}

/**
 * A grammar's name is the server's to resolve, and its defaults cannot be read here.
 * @param {Terms} asked
 * @param {Terms} shown
 */
function isStory(asked, shown) {
  const isOtherSlider = (/** @type {string} */ key) =>
    Math.abs(fraction(asked[key]) - Number(shown[key])) > SLIDER_STEP;
  const sliders = Object.keys(shown).filter((key) => !['grammar', 'from', 'start', 'roles'].includes(key));
  return (
    (!isHex(asked.grammar, 64) || same(asked.grammar, shown.grammar)) &&
    same(asked.from, shown.from) &&
    (asked.solo ?? 'no') === (shown.solo ?? 'no') &&
    !sliders.some(isOtherSlider)
  );
}

/** Reads `0.25`, `0,25` or `25%`. */
const fraction = (text = '') => parseFloat(text.replace(',', '.')) / (text.endsWith('%') ? 100 : 1);
