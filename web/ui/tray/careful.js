import { act } from '../app.js';
import { command } from '../controls.js';
import { h } from '../dom.js';

/** @import { Child } from '../dom.js' */

/** The question that is waiting for a yes, or empty. */
let asking = '';

/** @param {string} question */
const ask = (question) => void (asking = question);

addEventListener('hashchange', () => ask(''));

/**
 * A button for what cannot be undone, which asks first.
 * @param {Child} label
 * @param {string} question
 * @param {() => unknown} action
 */
export function careful(label, question, action) {
  if (asking !== question) return h('button.small', { onclick: act(() => ask(question)) }, label);
  const confirm = () => {
    ask('');
    return action();
  };
  return h(
    'div.actions.question',
    { role: 'group', 'aria-label': question },
    h('span', question),
    command('button.small.danger', confirm, 'Yes'),
    h('button.small', { onclick: act(() => ask('')), 'data-next': true }, 'No'),
  );
}
