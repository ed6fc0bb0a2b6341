// Calls a player back to a tab that is out of sight: by its title and icon, a chime, and a notification if allowed.
import { client, ownTables, redraw } from './app.js';
import { h } from './dom.js';
import { kindOf } from './games/kinds.js';
import { browserStore } from './storage.js';

/** @import { Table } from '../../clients/js/index.js' */

const CHIME_HERTZ = [660, 880];
const NOTE_SECONDS = 0.16;

let isOn = browserStore.getItem('alerts') !== 'off';

/** Browsers allow sound only from a context that a click or a key has made. @type {AudioContext | null} */
let audio = null;

/** The tables that this tab has shown since they started. @type {WeakSet<Table>} */
const seenStarted = new WeakSet();

/** What the player was last called for, until the tab is seen again. */
let calledFor = '';

/** @type {Notification | null} */
let notification = null;

/** @param {Table} table */
const isOwnTurn = (table) => table.awaitsMove && kindOf(table.view.terms.rules).hasTurns;

/** Why the player is wanted, in a few words for the tab's title, or empty. */
function reason() {
  const tables = ownTables();
  if (tables.some(isOwnTurn)) return 'Your move';
  const started = [...client.tables.values()].filter((table) => table.isPlayer && table.view.size > 0);
  if (!document.hidden) started.forEach((table) => seenStarted.add(table));
  return started.some((table) => !seenStarted.has(table)) ? 'The game has started' : '';
}

/** Sets the tab's title and icon, and calls the player if there is news that they cannot see. @param {string} title */
export function showInTab(title) {
  const wanted = reason();
  const call = document.hidden ? wanted : '';
  document.title = [call && '●', wanted && `${wanted} ·`, title].filter(Boolean).join(' ');
  const link = document.querySelector('link[rel=icon]');
  const picture = call ? 'page/icon-turn.svg' : 'page/icon.svg';
  if (link?.getAttribute('href') !== picture) link?.setAttribute('href', picture);

  if (call === calledFor) return;
  calledFor = call;
  notification?.close();
  if (call === '' || !isOn) return;
  chime();
  notify(call, title);
}

function chime() {
  if (!audio) return;
  for (const [index, frequency] of CHIME_HERTZ.entries()) {
    const start = audio.currentTime + index * NOTE_SECONDS;
    const end = start + 2 * NOTE_SECONDS;
    const tone = new OscillatorNode(audio, { frequency });
    const volume = new GainNode(audio);
    volume.gain.setValueAtTime(0.2, start).exponentialRampToValueAtTime(0.001, end);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(end);
  }
}

/** @param {string} call @param {string} body */
function notify(call, body) {
  if (globalThis.Notification?.permission !== 'granted') return;
  try {
    notification = new Notification(call, { body, tag: 'fairdice' });
    notification.onclick = () => focus();
  } catch {
    // Phones allow them only from a service worker. The title and the chime remain.
  }
}

function wakeAudio() {
  if (!isOn) return;
  audio ??= new AudioContext();
  void audio.resume();
}

function toggle() {
  isOn = !isOn;
  wakeAudio();
  redraw();
  browserStore.setItem('alerts', isOn ? 'on' : 'off');
}

export function alertControls() {
  const mayAsk = isOn && isSecureContext && globalThis.Notification?.permission === 'default';
  const ask = () => void Notification.requestPermission().then(redraw);
  return h(
    'div.actions',
    h('label.tick', h('input', { type: 'checkbox', checked: isOn, onchange: toggle }), 'Chime if I am in another tab'),
    mayAsk && h('button.small', { onclick: ask }, 'Notify me too'),
  );
}

addEventListener('click', wakeAudio);
addEventListener('keydown', wakeAudio);
document.addEventListener('visibilitychange', redraw);
