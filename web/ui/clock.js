import { redraw } from './app.js';
import { h } from './dom.js';

const URGENT_SECONDS = 30;

let isTickDue = false;

/** Draws again in a second. Whatever shows the time asks for that each time that it is drawn. */
export function tickSoon() {
  if (isTickDue) return;
  isTickDue = true;
  setTimeout(() => {
    isTickDue = false;
    redraw();
  }, 1000);
}

/** Such as `9:41` or `1:00:00`. @param {number} seconds */
function written(seconds) {
  const twoDigits = (/** @type {number} */ number) => String(number % 60).padStart(2, '0');
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  return hours > 0 ? `${hours}:${twoDigits(minutes)}:${twoDigits(seconds)}` : `${minutes}:${twoDigits(seconds)}`;
}

/** The time that is left. Screen readers do not announce a timer's ticks. @param {number | null} deadline */
export function countdown(deadline) {
  if (deadline === null) return null;
  const seconds = Math.max(0, Math.ceil((deadline - Date.now()) / 1000));
  tickSoon();
  return h('span.countdown', { role: 'timer', class: seconds <= URGENT_SECONDS && 'urgent' }, written(seconds));
}
