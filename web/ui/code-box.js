// A text box with line numbers, in which one line can be marked.
import { h } from './dom.js';

/**
 * The lines lie under the box and wrap as it does, which gives it line numbers and its height.
 * @param {string} text
 * @param {number | undefined} faultyLine Counting from 1.
 * @param {import('./dom.js').Props} props For the `textarea`.
 */
export function codeBox(text, faultyLine, props) {
  const lines = text
    .split('\n')
    .map((line, index) => h('div', { class: index + 1 === faultyLine && 'faulty' }, line || ' '));
  return h(
    'div.code',
    h(
      'div.code-sheet',
      h('div.code-lines', { 'aria-hidden': true }, lines),
      h('textarea', { value: text, spellcheck: 'false', autocapitalize: 'off', ...props }),
    ),
  );
}

/**
 * Selects one character of the box that is on show. Both numbers count from 1.
 * @param {number} line
 * @param {number} column
 */
export function moveCaret(line, column) {
  const box = document.querySelector('textarea');
  if (!box) return;
  const linesBefore = box.value.split('\n').slice(0, line - 1);
  const at = linesBefore.reduce((sum, text) => sum + text.length + 1, column - 1);
  box.setSelectionRange(at, at + 1);
  box.focus({ preventScroll: true });
  document.querySelector(`.code-lines > :nth-child(${line})`)?.scrollIntoView({ block: 'center' });
}
