import { h } from '../dom.js';

// On a 100 by 100 grid: the outline, its facets, and where the number stands.
/** @type {Record<string, [outline: string, facets: string, middle: number]>} */
const SHAPES = {
  2: ['M50 5a45 45 0 1 0 0 90 45 45 0 0 0 0-90z', 'M50 13a37 37 0 1 0 0 74 37 37 0 0 0 0-74z', 50],
  4: ['M50 7L96 89H4z', '', 62],
  8: ['M50 3l41 24v46L50 97 9 73V27z', 'M50 3l41 70H9z', 51],
  10: ['M50 3l45 41v16L50 97 5 60V44z', 'M50 3l28 58-28 16-28-16zM50 77v20M78 61l17-1M22 61L5 60', 50],
  12: [
    'M50 3l28 9 17 24v29L78 88l-28 9-28-9L5 65V36l17-24z',
    'M50 18l30 22-11 36H31L20 40zM50 3v15M95 36l-15 4M78 88l-9-12M22 88l9-12M5 36l15 4',
    51,
  ],
  20: [
    'M50 3l41 24v46L50 97 9 73V27z',
    'M50 20l30 50H20zM50 3v17M9 27l41-7 41 7-11 43 11 3M9 27l11 43-11 3M20 70l30 27 30-27',
    54,
  ],
};
const CUBE = 'M24 8h52a16 16 0 0 1 16 16v52a16 16 0 0 1-16 16H24A16 16 0 0 1 8 76V24A16 16 0 0 1 24 8z';

// Places on a three by three grid, for the faces 1 to 6.
const PIPS = [[4], [2, 6], [2, 4, 6], [0, 2, 6, 8], [0, 2, 4, 6, 8], [0, 2, 3, 5, 6, 8]];

const MOST_DIGITS = 7;

/** @param {number} place */
const pip = (place) => h('circle', { cx: 29 + (place % 3) * 21, cy: 29 + Math.floor(place / 3) * 21, r: 7.5 });

/** @param {number | bigint} sides @param {number | bigint | string | null} face Null while it is rolling. */
export function die(sides, face) {
  const [outline, facets, middle] = SHAPES[String(sides)] ?? [CUBE, '', 50];
  const text = face === null ? '?' : String(face);
  const hasPips = Number(sides) === 6 && face !== null;
  if (text.length > MOST_DIGITS) return h('p.long-number', text);
  const fontSize = Math.min(outline === CUBE ? 40 : 27, 118 / text.length);
  return h(
    'svg.die',
    {
      viewBox: '0 0 100 100',
      role: 'img',
      'aria-label': face === null ? 'not yet rolled' : text,
      class: Number(sides) === 2 && 'coin',
    },
    h('path.body', { d: outline }),
    h('path.facets', { d: facets }),
    hasPips ? PIPS[Number(face) - 1]?.map(pip) : h('text', { x: 50, y: middle, 'font-size': fontSize }, text),
  );
}
