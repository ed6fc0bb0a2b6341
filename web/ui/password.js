import { act, client } from './app.js';
import { bind, field } from './controls.js';
import { h } from './dom.js';
import { tabStore } from './storage.js';

const login = { password: '' };

/** @returns {import('./main.js').Screen} */
export function passwordScreen() {
  const unlock = act(async () => {
    client.options.password = login.password.trim();
    await client.open();
    if (client.status === 'locked') throw client.problem;
    tabStore.setItem('password', client.options.password);
    login.password = '';
  });
  return {
    title: 'Password',
    body: h(
      'form.panel.narrow',
      { onsubmit: unlock },
      h('h1', 'This server is private'),
      h('p.muted', 'Whoever invited you can tell you its password.'),
      field(
        'Password',
        h('input', { type: 'password', required: true, autocomplete: 'current-password', ...bind(login, 'password') }),
      ),
      h('button.primary', 'Enter'),
    ),
  };
}
