import { act, app, client, isNameFixed, redraw, setName } from './app.js';
import { h } from './dom.js';
import { icon } from './icons.js';

/** @import { Child, Props } from './dom.js' */

/** @type {Record<string, import('./icons.js').IconName>} */
const VERDICT_ICONS = { good: 'shield', warn: 'warn', bad: 'cross' };

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string[]} names */
export const listed = (names) => new Intl.ListFormat('en').format(names);

/** Text for screen readers alone. @param {string} text */
export const spoken = (text) => h('span.spoken', text);

/**
 * Ties an input to one member of an object.
 * @template {object} T
 * @param {T} state
 * @param {keyof T} member
 * @returns {Props}
 */
export const bind = (state, member) => ({
  value: Reflect.get(state, member),
  oninput: (/** @type {{ target: HTMLInputElement }} */ event) => {
    Reflect.set(state, member, event.target.value);
    redraw();
  },
});

/** @param {string} label @param {Child} control */
export const field = (label, control) => h('label.field', h('span', label), control);

/** @param {string} label @param {Props} bound @param {[value: string, text: string][]} options */
export const select = (label, bound, options) =>
  field(
    label,
    h(
      'select',
      bound,
      options.map(([value, text]) => h('option', { value }, text)),
    ),
  );

/** Whether a command could be sent now. */
export const isReady = () => client.status === 'open' && app.busy === 0;

/**
 * A button that sends something. It keeps the focus while it cannot be used.
 * @param {string} selector
 * @param {() => unknown} action
 * @param {Child[]} children
 */
export const command = (selector, action, ...children) =>
  h(selector, { type: 'button', 'aria-disabled': !isReady(), onclick: isReady() ? act(action) : null }, children);

/**
 * A form that sends something, and cannot be sent twice at once.
 * @param {string} selector
 * @param {() => unknown} action
 * @param {Child[]} children
 */
export const form = (selector, action, ...children) =>
  h(selector, { onsubmit: isReady() ? act(action) : (/** @type {Event} */ event) => event.preventDefault() }, children);

/** @param {string} selector @param {string} text */
export const submit = (selector, text) => h(selector, { 'aria-disabled': !isReady() }, text);

export function nameField() {
  const isFixed = isNameFixed();
  return field(
    'Your name',
    h('input', {
      value: isFixed ? client.name : client.options.name,
      disabled: isFixed,
      placeholder: client.name ?? 'Guest',
      maxlength: 32,
      title: isFixed ? 'You can change your name once you have left your tables' : null,
      autocomplete: 'nickname',
      autocapitalize: 'off',
      spellcheck: 'false',
      oninput: (/** @type {{ target: HTMLInputElement }} */ event) => setName(event.target.value),
    }),
  );
}

/** @param {'good' | 'warn' | 'bad'} tone @param {string} title @param {Child[]} children */
export const verdict = (tone, title, ...children) =>
  h(
    'section.verdict',
    { class: tone, role: tone === 'bad' ? 'alert' : 'status' },
    h('span.verdict-mark', icon(VERDICT_ICONS[tone])),
    h('div', h('h2', title), children),
  );

/** @param {string} text */
export const waiting = (text) => h('p.waiting', { role: 'status' }, h('span.spinner'), text);

let copied = '';

/** Plain HTTP has no `navigator.clipboard`, but the older way still copies what is selected. @param {string} text */
async function copySelected(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return document.execCommand('copy');
  }
}

/** A link, and a button that copies it. @param {string} label @param {string} link */
export function copyField(label, link) {
  const isCopied = copied === link;
  const copy = async (/** @type {{ currentTarget: HTMLElement }} */ event) => {
    event.currentTarget.parentElement?.querySelector('input')?.select();
    copied = (await copySelected(link)) ? link : '';
    redraw();
  };
  return h(
    'div.joined',
    h('input', { value: link, readonly: true, 'aria-label': label }),
    h('button', { type: 'button', onclick: copy }, isCopied ? [icon('check'), 'Copied'] : [icon('link'), 'Copy']),
  );
}

/** @param {string} name @param {BlobPart} content */
export function download(name, content) {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(new Blob([content])),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
