// Keeps the keyboard's focus and each log's scroll where the player needs them, across a redraw.

let hasLostFocus = false;

/** Each log's `data-follow` as it was last drawn. @type {WeakMap<Element, string | null>} */
const followed = new WeakMap();

/**
 * When the control in use goes away, as a played card does, the keyboard carries on from the next that wants a move.
 * @param {Element | null} focused What had the focus before the redraw.
 */
export function keepFocus(focused) {
  const isNowhere = document.activeElement === document.body;
  hasLostFocus = isNowhere && (hasLostFocus || focused?.isConnected === false);
  const next = document.querySelector('[data-next]');
  if (hasLostFocus && next instanceof HTMLElement) next.focus({ preventScroll: true });
}

/** Scrolls a log to its end whenever its `data-follow` changes. */
export function followLogs() {
  for (const log of document.querySelectorAll('[data-follow]')) {
    const mark = log.getAttribute('data-follow');
    if (followed.get(log) !== mark) log.scrollTop = log.scrollHeight;
    followed.set(log, mark);
  }
}

/** Each element's `data-reveal` as it was last drawn. @type {WeakMap<Element, string | null>} */
const revealed = new WeakMap();

/** Brings an element into sight whenever its `data-reveal` is new, since a small screen may be scrolled past it. */
export function revealNews() {
  for (const news of document.querySelectorAll('[data-reveal]')) {
    const mark = news.getAttribute('data-reveal');
    if (revealed.get(news) !== mark) news.scrollIntoView({ block: 'nearest' });
    revealed.set(news, mark);
  }
}
