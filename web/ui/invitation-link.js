// The link that brings friends to a table. One that holds 127.0.0.1 would lead each of them to their own machine.
import { linkTo, redraw } from './app.js';
import { copyField } from './controls.js';
import { h } from './dom.js';

const isOpenedLocally = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(location.hostname);

/**
 * Where others on the server's network find the page. Empty if they cannot, and null until that is known.
 * @type {string | null}
 */
let networkAddress = null;

async function askServer() {
  try {
    const response = await fetch('page/addresses');
    networkAddress = response.ok ? (await response.text()).split('\n')[0] : '';
  } catch {
    networkAddress = '';
  }
  redraw();
}

if (isOpenedLocally) void askServer();

/** The link, a button that copies it, and whom it works for. @param {string} path What follows `#/`. */
export function invitationLink(path) {
  const shown = (/** @type {string} */ link, /** @type {import('./dom.js').Child} */ note) =>
    h('div.invitation-link', copyField('Invitation link', link), note);
  if (!isOpenedLocally) return shown(linkTo(path), h('p.hint', 'Anyone with this link can take a seat.'));
  if (networkAddress === null) return null;
  if (networkAddress !== '')
    return shown(
      `${networkAddress}#/${path}`,
      h('p.hint', 'Anyone on this computer’s network can take a seat with this link.'),
    );
  return shown(
    linkTo(path),
    h(
      'p.hint.caution',
      h('b', 'This link works only on this computer. '),
      'For friends on your network, start the server with ',
      h('code', '--bind 0.0.0.0'),
      ', and open the address that it prints.',
    ),
  );
}
