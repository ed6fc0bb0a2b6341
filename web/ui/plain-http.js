import { h } from './dom.js';
import { icon } from './icons.js';

/** What a page that came over plain HTTP from another machine cannot promise. */
export const plainHttpNote = () =>
  !isSecureContext &&
  h(
    'details.plain-http',
    h('summary', icon('open'), 'Plain HTTP: games are checked, but not private'),
    h('p', 'This page makes all of its usual checks, but nothing between it and the server is encrypted.'),
    h(
      'ul',
      h('li', 'Someone on this network could read your cards, your chat and the server’s password.'),
      h('li', 'They could copy your session and play in your seat.'),
      h('li', 'They could change this page on its way to you, and so switch its checks off.'),
    ),
    h('p', 'That is fine among friends at home. Elsewhere, ask for an https:// link.'),
  );
