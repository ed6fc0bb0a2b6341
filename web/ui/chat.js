import { act, client } from './app.js';
import { bind } from './controls.js';
import { h } from './dom.js';

const SHOWN_LINES = 200;

const draft = { text: '' };

/** @param {import('../../clients/js/index.js').Table} table */
export function chatPanel(table) {
  const { view } = table;
  const canSpeak = view.seat > 0 && !view.isOver && !table.problem;
  const say = act(async () => {
    const { text } = draft;
    if (text.trim() === '') return;
    draft.text = '';
    await table.ask(`say ${text}`).catch((problem) => {
      draft.text ||= text;
      throw problem;
    });
  });
  const first = Math.max(0, view.chat.length - SHOWN_LINES);
  return (
    (canSpeak || view.chat.length > 0) &&
    h(
      'section.panel.chat',
      h('h2', 'Chat'),
      h(
        'div.chat-log',
        { role: 'log', 'aria-label': 'Chat', tabindex: view.chat.length > 0 && 0, 'data-follow': view.chat.length },
        view.chat
          .slice(first)
          .map(({ seat, text }, index) =>
            h(
              'p',
              { key: first + index },
              h('b', seat === 0 ? 'Host' : seat === view.seat ? client.name : view.nameOf(seat)),
              ' ',
              h('bdi', text),
            ),
          ),
      ),
      canSpeak &&
        h(
          'form.joined',
          { onsubmit: say },
          h('input', {
            ...bind(draft, 'text'),
            'aria-label': 'Message',
            placeholder: 'Say something',
            maxlength: 1000,
            autocomplete: 'off',
          }),
          h('button', 'Send'),
        ),
    )
  );
}
