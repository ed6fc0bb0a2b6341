import { h } from '../dom.js';

/** @import { Story } from '../../../clients/js/index.js' */
/** @import { Child } from '../dom.js' */

/**
 * A story's visible text, as paragraphs. Its tags only switch styles on and off, so they need not nest.
 * @param {Story} story
 * @param {{ node: number, text: string } | null} sent This player's move, until the server has confirmed it.
 */
export function prose(story, sent) {
  const on = { b: false, i: false, h1: false };
  /** @type {{ isHeading: boolean, runs: Child[] }[]} */
  let blocks = [];
  let isBreakDue = true;
  const add = (/** @type {Child} */ run) => {
    if (isBreakDue) blocks.push({ isHeading: on.h1, runs: [] });
    blocks[blocks.length - 1].runs.push(run);
    isBreakDue = false;
  };
  for (const { id, update, text, tag = '' } of story.pieces) {
    const style = tag.replace('/', '');
    if (text !== undefined) {
      const shown = isBreakDue ? text.trimStart() : text;
      if (shown !== '')
        add(
          h(
            'span',
            {
              key: id,
              class: [on.b && 'bold', on.i && 'italic', update > 0 && update >= story.updates - 1 && 'fresh'],
            },
            shown,
          ),
        );
    } else if (tag.startsWith('slot ')) {
      const gap = slot(story, Number(tag.slice(5)), sent);
      if (gap) add(gap);
    } else if (style === 'b' || style === 'i' || style === 'h1') {
      on[style] = style === tag;
    }
    if (tag === 'commit') blocks = [];
    isBreakDue ||= ['p', 'h1', 'commit'].includes(style);
  }
  return blocks.map(({ isHeading, runs }) => h(isHeading ? 'h2' : 'p', runs));
}

/** @param {Story} story @param {number} node @param {{ node: number, text: string } | null} sent */
function slot(story, node, sent) {
  const key = `slot ${node}`;
  if (sent?.node === node) return h('span.unconfirmed', { key }, sent.text);
  if (story.held.has(node)) return h('span.gap', { key }, 'chosen');
  return story.open.has(node) && h('span.gap', { key }, story.open.get(node)?.placeholder || '…');
}
