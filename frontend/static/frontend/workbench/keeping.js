/**
 * Unsaved edits, kept in the browser.
 *
 * Each browser tab keeps its own, for a reload. The latest are also kept for the next tab that opens the filing.
 */

export class Keeping {
  /** @param {string} key */
  constructor(key) {
    this.key = `ratemaking:${key}`;
    /** @type {string | null} What this tab last wrote or took over, so that it never clears another tab's. */
    this.mine = null;
  }

  /** @returns {any} */
  read() {
    try {
      this.mine = sessionStorage.getItem(this.key) ?? localStorage.getItem(this.key);
      return JSON.parse(this.mine);
    } catch {
      return null;
    }
  }

  /**
   * @param {object | null} edits Null once there is nothing to keep.
   * @returns {boolean} False if the browser has no room, or allows no storage.
   */
  write(edits) {
    try {
      const text = edits && JSON.stringify(edits);
      if (text) {
        sessionStorage.setItem(this.key, text);
        localStorage.setItem(this.key, text);
      } else {
        sessionStorage.removeItem(this.key);
        if (localStorage.getItem(this.key) === this.mine) localStorage.removeItem(this.key);
      }
      this.mine = text;
      return true;
    } catch {
      return !edits;
    }
  }
}
