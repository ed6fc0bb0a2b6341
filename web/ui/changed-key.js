import { KeyChanged } from '../../clients/js/index.js';
import { act, client } from './app.js';
import { verdict } from './controls.js';
import { h } from './dom.js';

/**
 * Stands in for every screen that needs the server, until the user has decided.
 * @returns {import('./main.js').Screen}
 */
export function changedKeyScreen() {
  const { known, shown } = client.problem instanceof KeyChanged ? client.problem : { known: '', shown: '' };
  return {
    title: 'Warning',
    body: verdict(
      'bad',
      'This server has changed its key',
      h(
        'p',
        'Someone may be posing as the server that you know, so this page has sent it nothing. ',
        'It is also what happens when an operator sets a server up afresh: ask them whether the new key is theirs.',
      ),
      h('dl.facts', h('dt', 'It was'), h('dd', h('code', known)), h('dt', 'It is now'), h('dd', h('code', shown))),
      h('p', 'If you go on, you give up the seats that you had under the old key.'),
      h(
        'div.actions',
        h('button.primary', { onclick: act(() => client.open()) }, 'Try again'),
        h('button.danger', { onclick: act(() => client.acceptKey(shown)) }, 'Trust the new key'),
      ),
    ),
  };
}
