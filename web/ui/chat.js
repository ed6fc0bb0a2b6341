import { act, client } from './app.js';
import { bind } from './controls.js';
import { h } from './dom.js';

/** @import { Table } from '../../clients/js/index.js' */

const SHOWN_LINES = 200;

const draft = { text: '' };

/** @param {Table} table */
export function chatPanel(table) {
  const { view } = table;
  const canSpeak = view.seat > 0 && !view.isOver && !table.problem;
  if (!canSpeak && view.chat.length === 0) return null;
  return h('section.panel.chat', h('h2', 'Chat'), chatLog(table), canSpeak && messageForm(table));
}

/** @param {Table} table */
function chatLog({ view }) {
  const first = Math.max(0, view.chat.length - SHOWN_LINES);
  /** @param {number} seat */
  const speaker = (seat) => {
    if (seat === 0) return 'Host';
    return seat === view.seat ? client.name : view.nameOf(seat);
  };
  const lines = view.chat
    .slice(first)
    .map(({ seat, text }, index) => h('p', { key: first + index }, h('b', speaker(seat)), ' ', h('bdi', text)));
  return h(
    'div.chat-log',
    { role: 'log', 'aria-label': 'Chat', tabindex: lines.length > 0 && 0, 'data-follow': view.chat.length },
    lines,
  );
}

/** @param {Table} table */
const messageForm = (table) =>
  h(
    'form.joined',
    { onsubmit: act(() => sendDraft(table)) },
    h('input', {
      ...bind(draft, 'text'),
      'aria-label': 'Message',
      placeholder: 'Say something',
      maxlength: 1000,
      autocomplete: 'off',
    }),
    h('button', 'Send'),
  );

/** A message that could not be sent comes back, unless another has been begun. @param {Table} table */
async function sendDraft(table) {
  const { text } = draft;
  if (text.trim() === '') return;
  draft.text = '';
  try {
    await table.ask(`say ${text}`);
  } catch (problem) {
    draft.text ||= text;
    throw problem;
  }
}
