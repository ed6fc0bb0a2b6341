import { h } from '../dom.js';

/** @import { Story } from '../../../clients/js/index.js' */
/** @import { Child } from '../dom.js' */
/** This player's move, until the server has confirmed it. @typedef {{ node: number, text: string }} Sent */

/** A story's visible text, as paragraphs. @param {Story} story @param {Sent | null} sent */
export function prose(story, sent) {
  const page = new Page();
  for (const { id, update, text, tag = '' } of story.pieces) {
    const isFresh = update > 0 && update >= story.updates - 1;
    if (text !== undefined) page.addText(id, text, isFresh);
    else if (tag.startsWith('slot ')) page.add(slot(story, Number(tag.slice('slot '.length)), sent));
    else page.obey(tag);
  }
  return page.blocks.map(({ isHeading, runs }) => h(isHeading ? 'h2' : 'p', runs));
}

/** Paragraphs in the making. Tags only switch styles on and off, so they need not nest. */
class Page {
  /** @type {{ isHeading: boolean, runs: Child[] }[]} */
  blocks = [];
  #on = { b: false, i: false, h1: false };
  #isBreakDue = true;

  /** @param {Child} run */
  add(run) {
    if (!run) return;
    if (this.#isBreakDue) this.blocks.push({ isHeading: this.#on.h1, runs: [] });
    this.blocks[this.blocks.length - 1].runs.push(run);
    this.#isBreakDue = false;
  }

  /** @param {number} key @param {string} text @param {boolean} isFresh */
  addText(key, text, isFresh) {
    const shown = this.#isBreakDue ? text.trimStart() : text;
    const classes = [this.#on.b && 'bold', this.#on.i && 'italic', isFresh && 'fresh'];
    if (shown !== '') this.add(h('span', { key, class: classes }, shown));
  }

  /** @param {string} tag */
  obey(tag) {
    const style = tag.replace('/', '');
    if (style === 'b' || style === 'i' || style === 'h1') this.#on[style] = !tag.startsWith('/');
    if (tag === 'commit') this.blocks = [];
    this.#isBreakDue ||= ['p', 'h1', 'commit'].includes(style);
  }
}

/** @param {Story} story @param {number} node @param {Sent | null} sent */
function slot(story, node, sent) {
  const key = `slot ${node}`;
  if (sent?.node === node) return h('span.unconfirmed', { key }, sent.text);
  if (story.held.has(node)) return h('span.gap', { key }, 'chosen');
  return story.open.has(node) && h('span.gap', { key }, story.open.get(node)?.placeholder || '…');
}
