/**
 * The unsaved document and the edits on their way to it.
 *
 * One preview is asked for at a time and later edits wait for it, so a late answer cannot overwrite a newer one.
 * An edit leaves the queue only when the server has answered, so none is lost while the server is away.
 */

import { post } from "../http.js";
import { Keeping } from "./keeping.js";
import { Previewing } from "./previewing.js";
import { openedQuery, queryFor, sight } from "./sight.js";
import { Steps } from "./steps.js";

/** A pause in typing: long enough that the 2 of 20 is not shown as refused on its way. */
export const TYPING_MS = 300;
const RETRY_MS = 2000;
/** Each of these is a step of undo by itself, however quickly the next edit follows. */
const ALONE = new Set(["paste", "fill", "fill_down", "fill_right"]);

/**
 * @typedef {object} Edit See `frontend.workbench.edits.Edit`.
 * @property {string} [action]
 * @property {string} [path]
 * @property {any} [value]
 * @property {string} [kind]
 * @property {string} [text]
 */

/**
 * @param {string} name
 * @param {any} [detail]
 */
export function announce(name, detail) {
  document.dispatchEvent(new CustomEvent(`workbench:${name}`, { detail }));
}

const first = JSON.parse(document.getElementById("workbench-state").textContent);

class Workbench {
  /** @type {number | null} */
  filing = first.filing;
  /** @type {number | null} The revision that the edits start from. */
  revision = first.revision;
  /** @type {number | null} */
  scenario = first.scenario;
  document = first.document;
  url = first.url;
  tab = first.tab;
  canSave = first.canSave;
  valid = first.valid;
  savable = first.savable;
  /** Whether the browser failed to keep the edits, so that leaving would lose them. */
  unkept = false;
  /** @type {(answer: any, whole: boolean) => Promise<void>} Set by the page. `whole` also rewrites the focused field. */
  paint = async () => {};
  firstAnswer = first;

  #dirty = first.dirty;
  #start = { document: first.document, revision: first.revision };
  #lastGood = first.shown;
  /** An unfinished filing as the server last had it. */
  #stored = first.document;
  /** @type {Edit[]} */
  #queue = [];
  #sent = 0;
  #steps = new Steps();
  /** Typing or sliding in one field is undone as one step. */
  #gesture = "";
  #wanted = false;
  /** Whether cells that have come into sight are wanted. */
  #scrolled = false;
  /** Whether the last answer went unpainted. */
  #behind = false;
  #whole = false;
  /** @type {{find: string, place: string} | null} */
  #sought = null;
  #previewing = new Previewing();
  #warnings = first.warnings;
  /** Counts replacements of the document, which make an answer on its way worthless. */
  #epoch = 0;
  #timer = 0;
  #keepTimer = 0;
  #editedAt = 0;
  #wake = () => {};
  /** @type {Promise<void> | null} */
  #running = null;
  #keeping = this.#newKeeping();

  constructor() {
    for (const name of ["beforeunload", "pagehide"]) addEventListener(name, () => this.#keepTimer && this.#keep());
  }

  /** @returns {object} The document whose figures are on the screen. */
  get shown() {
    return this.#lastGood ?? this.document;
  }

  /** @returns {boolean} */
  get dirty() {
    return this.#dirty || this.#queue.length > 0;
  }

  /** @returns {boolean} Whether some edit has yet to be answered. */
  get pending() {
    return this.#queue.length > 0;
  }

  /** @returns {{undo: boolean, redo: boolean}} */
  get can() {
    return { undo: this.#steps.undo.length + this.#queue.length > 0, redo: this.#steps.redo.length > 0 };
  }

  /**
   * @param {string} path
   * @returns {boolean}
   */
  awaits(path) {
    return this.#queue.some((edit) => edit.path === path);
  }

  /**
   * @param {Edit[]} edits
   * @param {number} [delay] Milliseconds to wait for more typing. The edits are kept all the same.
   * @returns {Promise<void>}
   */
  edit(edits, delay = 0) {
    for (const edit of edits) {
      const last = this.#queue.length > this.#sent ? this.#queue.at(-1) : null;
      if (edit.action === "type" && last?.action === "type" && last.path === edit.path) this.#queue.pop();
      this.#whole ||= edit.action !== "type";
      this.#queue.push(edit);
    }
    this.#editedAt = performance.now();
    clearTimeout(this.#timer);
    if (delay) this.#timer = setTimeout(() => this.settle(), delay);
    const settled = delay ? Promise.resolve() : this.settle();
    // The request leaves first, so that the server calculates while the browser writes.
    clearTimeout(this.#keepTimer);
    this.#keepTimer = setTimeout(() => this.#keepEdits());
    announce("state");
    return settled;
  }

  /** Leaving a field ends its step of undo. */
  endGesture() {
    this.settle().then(() => (this.#gesture = ""));
  }

  /**
   * @param {object} replacement A whole document. It can be undone.
   * @param {number} [revision] The revision that it starts from.
   * @returns {Promise<void>}
   */
  load(replacement, revision = this.revision) {
    this.#remember();
    return this.#replace({ document: replacement, revision });
  }

  /**
   * @param {string} tab
   * @param {string} [find] A figure: open whichever tab shows it.
   * @param {string} [place] A path in the document: send the part and the cell that have it.
   * @returns {Promise<void>}
   */
  open(tab, find = "", place = "") {
    this.tab = tab;
    this.#sought = find || place ? { find, place } : null;
    this.#wanted = true;
    return this.settle();
  }

  /** Some table's window has moved. */
  scrolled() {
    this.#scrolled = true;
    if (!this.#running) this.settle();
  }

  /**
   * @param {Record<string, import("./sight.js").Window>} windows
   * @returns {Promise<string>} The exhibit's HTML, with these cells of its tables. Nothing is painted.
   */
  async exhibitWith(windows) {
    const answer = await post(`${this.url}preview/`, { ...this.#question(), windows, exhibit_only: true });
    return answer.regions.exhibit;
  }

  /** @returns {Promise<void>} */
  async undo() {
    await this.settle();
    if (this.#queue.length) return this.#replace(this.#now());
    const step = this.#steps.undo.at(-1);
    if (!step) return;
    this.#steps = this.#steps.afterUndoing(this.#now());
    return this.#replace(step);
  }

  /** @returns {Promise<void>} */
  async redo() {
    await this.settle();
    const step = this.#steps.redo.at(-1);
    if (!step) return;
    this.#steps = this.#steps.afterRedoing(this.#now());
    return this.#replace(step);
  }

  /**
   * Call it when no edit is pending.
   * @returns {() => Promise<void>} Takes back every edit made since, and leaves Undo and Redo as they were.
   */
  checkpoint() {
    const step = this.#now();
    const steps = this.#steps;
    return () => {
      this.#steps = steps;
      return this.#replace(step);
    };
  }

  /** @returns {Promise<void>} */
  async discard() {
    await this.settle();
    return this.load(this.#start.document, this.#start.revision);
  }

  /**
   * @param {object} saved The document that is now a revision.
   * @param {number} revision
   * @returns {Promise<void>}
   */
  savedAs(saved, revision) {
    clearTimeout(this.#keepTimer);
    this.#keeping.write(null);
    this.#keepTimer = 0;
    history.replaceState(null, "", location.pathname);
    this.#keeping = this.#newKeeping();
    this.#start = { document: saved, revision };
    this.scenario = null;
    this.revision = revision;
    this.#steps = this.#steps.afterSaving(revision);
    this.#gesture = "";
    this.#epoch += 1;
    return this.open(this.tab);
  }

  /**
   * @param {object} base The document of a newer revision, to which Discard now returns.
   * @param {number} revision
   */
  rebase(base, revision) {
    this.#start = { document: base, revision };
  }

  /** The edits have gone elsewhere, such as into a copy, and are not to be offered here again. */
  forget() {
    clearTimeout(this.#keepTimer);
    this.#keepTimer = 0;
    this.#keeping.write(null);
    this.#queue = [];
    this.#dirty = this.unkept = false;
  }

  /** @returns {boolean} Whether there were unsaved edits to bring back. */
  restore() {
    const kept = this.#keeping.read();
    if (!kept?.document) return false;
    Object.assign(this, { document: kept.document, revision: kept.revision });
    this.#stored = kept.stored ?? this.document;
    this.#lastGood = kept.lastGood;
    this.#queue = kept.queue;
    this.#steps = new Steps(kept.undo);
    this.#dirty = this.#whole = true;
    this.open(location.pathname.split("/").at(-2));
    return true;
  }

  /** @returns {Promise<void>} Resolved when every edit has been answered, or the server has failed to answer. */
  settle() {
    clearTimeout(this.#timer);
    this.#wake();
    this.#running ??= this.#run().finally(() => {
      this.#running = null;
      announce("state");
    });
    return this.#running;
  }

  #question() {
    const { document, revision, scenario, tab } = this;
    const stored = this.#storedIfOther();
    return { document, shown: this.#lastGood, stored, revision, scenario, tab, query: queryFor(sight.part).slice(1) };
  }

  /** @returns {Edit[]} */
  #nextEdits() {
    const alone = this.#queue.findIndex(({ action }) => ALONE.has(action));
    return this.#queue.slice(0, alone < 0 ? undefined : alone || 1);
  }

  async #run() {
    await null;
    while (this.#wanted || this.#scrolled || this.#queue.length) {
      const [epoch, tab, part, sought, edits] = [this.#epoch, this.tab, sight.part, this.#sought, this.#nextEdits()];
      const asked = { ...this.#question(), ...sought, edits, windows: sight.windows };
      asked.exhibit_only = !this.#wanted && !this.#behind && !edits.length;
      this.#sent = edits.length;
      this.#wanted = this.#scrolled = false;
      let answer;
      try {
        answer = await this.#previewing.ask(`${this.url}preview/`, asked);
      } catch (error) {
        this.#sent = 0;
        this.#wanted = true;
        this.#timer = setTimeout(() => this.settle(), RETRY_MS);
        return announce("connection", error);
      }
      this.#sent = 0;
      announce("connection", null);
      // Another window has changed the draft, so the rest of the page is out of date too.
      this.#wanted ||= asked.exhibit_only && answer.document !== asked.document;
      answer.scrolled = asked.exhibit_only;
      this.#stored = answer.document;
      this.#behind = true;
      if (epoch !== this.#epoch) continue;
      this.#accept(answer, edits, part);
      if (this.#mayBeHalfTyped(answer, edits.at(-1)) && (await this.#typingGoesOn())) continue;
      if (tab !== this.tab) continue;
      this.tab = answer.tab;
      if (sought && sought === this.#sought) {
        this.#sought = null;
        sight.part = answer.part;
      }
      const whole = this.#whole;
      this.#whole &&= this.#queue.length > 0;
      this.#behind = false;
      this.#warnings = answer.warnings;
      await this.paint(answer, whole);
    }
  }

  /**
   * @param {any} answer
   * @param {Edit} [edit]
   * @returns {boolean} Whether an entry is refused, or data draws a new warning, as the 4 of 4,500,000 does.
   */
  #mayBeHalfTyped(answer, edit) {
    if (edit?.action !== "type") return false;
    return !answer.valid || (edit.path.startsWith("data.") && answer.warnings > this.#warnings);
  }

  /** @returns {Promise<boolean>} Whether another preview is due before the typing pauses. */
  async #typingGoesOn() {
    if (!this.#queue.length) {
      await new Promise((resolve) => {
        this.#wake = resolve;
        setTimeout(resolve, this.#editedAt + TYPING_MS - performance.now());
      });
    }
    return this.#wanted || this.#queue.length > 0;
  }

  /**
   * @param {any} answer
   * @param {Edit[]} edits
   * @param {import("./sight.js").Part} part
   */
  #accept(answer, edits, part) {
    const isChanged = answer.document !== this.document;
    if (edits.length && isChanged) {
      const gesture = edits.length === 1 && edits[0].action === "type" ? edits[0].path : "";
      if (!gesture || gesture !== this.#gesture) this.#remember(part);
      this.#gesture = gesture;
    }
    this.#queue.splice(0, edits.length);
    Object.assign(this, { document: answer.document, valid: answer.valid, savable: answer.savable });
    this.#lastGood = answer.shown;
    this.#dirty = answer.dirty;
    if (!this.dirty) return this.#keep();
    // What is kept already, the earlier document and these edits, comes to the same. So painting goes first.
    if (edits.length || isChanged) this.#keepLater();
    announce("state");
  }

  #storedIfOther() {
    return this.filing || this.#stored === this.document ? null : this.#stored;
  }

  #now() {
    return { document: this.document, revision: this.revision };
  }

  /** @param {import("./sight.js").Part} [part] */
  #remember(part) {
    this.#steps = this.#steps.afterAnEdit({ ...this.#now(), part });
  }

  /**
   * @param {import("./steps.js").Step} step
   * @returns {Promise<void>}
   */
  #replace(step) {
    this.#lastGood = this.shown;
    Object.assign(this, { document: step.document, revision: step.revision });
    sight.part = step.part ?? sight.part;
    this.#queue = [];
    this.#sent = 0;
    this.#gesture = "";
    this.#epoch += 1;
    this.#dirty = this.#whole = true;
    this.#keep();
    return this.open(this.tab);
  }

  /** The edits are kept now, and the steps of undo, which take longer to write, when the editing pauses. */
  #keepEdits() {
    this.#keep([]);
    this.#keepLater();
  }

  #keepLater() {
    clearTimeout(this.#keepTimer);
    this.#keepTimer = setTimeout(() => this.#keep(), TYPING_MS);
  }

  /** @param {object[]} [undo] */
  #keep(undo = this.dirty ? this.#steps.toKeep(this.document) : []) {
    clearTimeout(this.#keepTimer);
    this.#keepTimer = 0;
    const kept = { ...this.#now(), lastGood: this.#lastGood, queue: this.#queue, undo };
    kept.stored = this.#storedIfOther();
    const written = this.#keeping.write(this.dirty ? kept : null);
    this.unkept = !written && !this.#keeping.write({ ...kept, undo: [] });
    announce("state");
  }

  #newKeeping() {
    return new Keeping(`${first.user}:${first.url}${openedQuery()}`);
  }
}

export const workbench = new Workbench();
