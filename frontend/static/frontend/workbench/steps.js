/** The steps of undo and redo: whole documents, as they were before each edit. */

const MOST_UNDONE = 100;
const UNDOS_KEPT = 10;
/** With more classes than this, writing earlier documents to the browser's storage at each edit would be felt. */
const MOST_CLASSES_WITH_UNDO = 50;
/** Nor is there room for them beside a document with more characters than this. */
const LONGEST_WITH_UNDO = 200000;

/**
 * @typedef {object} Step
 * @property {any} document
 * @property {number | null} revision The revision that it starts from.
 * @property {import("./sight.js").Part} [part] Where the edit was made, so that its undoing is seen.
 */

/** It is never changed, so an earlier one can be gone back to. */
export class Steps {
  /**
   * @param {Step[]} [undo]
   * @param {Step[]} [redo]
   */
  constructor(undo = [], redo = []) {
    this.undo = undo;
    this.redo = redo;
  }

  /**
   * @param {Step} before
   * @returns {Steps}
   */
  afterAnEdit(before) {
    return new Steps([...this.undo.slice(1 - MOST_UNDONE), before]);
  }

  /**
   * @param {Step} now
   * @returns {Steps}
   */
  afterUndoing(now) {
    return new Steps(this.undo.slice(0, -1), [...this.redo, { ...now, part: this.undo.at(-1).part }]);
  }

  /**
   * @param {Step} now
   * @returns {Steps}
   */
  afterRedoing(now) {
    return new Steps([...this.undo, { ...now, part: this.redo.at(-1).part }], this.redo.slice(0, -1));
  }

  /**
   * @param {number} revision
   * @returns {Steps}
   */
  afterSaving(revision) {
    return new Steps(this.undo.map((step) => ({ ...step, revision })));
  }

  /**
   * @param {any} document
   * @returns {Step[]} Those to keep beside it, for a reload.
   */
  toKeep(document) {
    const isLarge = document.data?.classes?.length > MOST_CLASSES_WITH_UNDO || JSON.stringify(document).length > LONGEST_WITH_UNDO;
    return isLarge ? [] : this.undo.slice(-UNDOS_KEPT);
  }
}
