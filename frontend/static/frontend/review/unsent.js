/** Text that was never sent is never replaced. */

/**
 * @param {string} unsent From an earlier visit.
 * @param {string} early Typed before the scripts arrived, or put back by the browser.
 * @returns {string} Both, unless one starts with the other.
 */
export function together(unsent, early) {
  if (early.startsWith(unsent)) return early;
  return unsent.startsWith(early) ? unsent : `${unsent}\n\n${early}`;
}
