import { redraw } from '../app.js';

const SHOWN_MS = 2000;

/** The link that was last asked for, and whether it reached the clipboard. */
export const copying = { link: '', isCopied: false };

/**
 * Without a secure context there is no clipboard, and the link is then shown for copying by hand.
 * @param {string} link
 */
export async function copy(link) {
  const isCopied = await (navigator.clipboard?.writeText(link) ?? Promise.reject()).then(
    () => true,
    () => false,
  );
  Object.assign(copying, { link, isCopied });
  redraw();
  if (!isCopied) return;
  setTimeout(() => {
    if (copying.link === link) copying.link = '';
    redraw();
  }, SHOWN_MS);
}
