/** What every import dialog does: keep the user's answers, read again when one changes, and offer the result. */

export const TYPING_PAUSE_MS = 300;
// A change to one of these shows another table, so only the answers before it in this list still hold.
const SOURCE_OPTIONS = ["encoding", "separator", "sheet", "cells", "table", "orientation"];

/**
 * @typedef {object} Answer
 * @property {string} html
 * @property {object | null} value
 * @property {string | null} carried What the file has besides.
 * @property {string | null} effect What accepting would do, in words.
 */

/** A subclass has `takeFiles(files)`, and `send()`, which gives an Answer. */
export class ImportDialog {
  /** @type {object | null} */
  accepted = null;
  /** @type {object | null} What Accept would give. Null from any change until its answer is shown. */
  value = null;
  /** @type {Map<string, {name: string, value: string, control: Element}>} */
  answers = new Map();
  turn = 0;
  timer = 0;

  /**
   * @param {HTMLDialogElement} element
   * @param {import("../importing.js").Request} request
   */
  constructor(element, request) {
    this.element = element;
    this.request = request;
    const title = request.title || request.target;
    this.part("title").textContent = /^import/i.test(title) ? title : `Import: ${title}`;
    const file = this.part("file");
    // Otherwise a file that was corrected and chosen again would raise no event.
    file.addEventListener("click", () => (file.value = ""));
    file.addEventListener("change", () => file.files.length && this.takeFiles([...file.files]));
    element.addEventListener("dragover", (event) => event.preventDefault());
    element.addEventListener("drop", (event) => {
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      this.takeFiles([...event.dataTransfer.files]);
    });
    this.part("reading").addEventListener("input", ({ target }) => this.answer(target));
    // The workbench's shortcuts, such as undo and save, must not act behind the dialog.
    element.addEventListener("keydown", (event) => event.stopPropagation());
    this.part("status").addEventListener("click", ({ target }) => target.matches("button") && this.readAfter(0));
    this.part("cancel").addEventListener("click", () => element.close());
    this.part("accept").addEventListener("click", () => {
      this.accepted = this.result();
      element.close();
    });
  }

  /**
   * @param {string} name
   * @returns {any}
   */
  part(name) {
    return this.element.querySelector(`#import-${name}`);
  }

  /** @returns {object} */
  result() {
    return this.value;
  }

  /** @param {File[]} files Named beside the button, however they came. */
  showChosen(files) {
    const chosen = new DataTransfer();
    for (const file of files) chosen.items.add(file);
    this.part("file").files = chosen.files;
  }

  /** @param {HTMLInputElement | HTMLSelectElement} field */
  answer(field) {
    const control = field.closest("[data-key]");
    const level = SOURCE_OPTIONS.indexOf(field.name);
    for (const [key, { name }] of this.answers) {
      if (level >= 0 && !SOURCE_OPTIONS.slice(0, level).includes(name)) this.answers.delete(key);
    }
    const value = field.value && (field.dataset.prefix ?? "") + field.value;
    this.answers.set(control.dataset.key, { name: field.name, value, control });
    const halfTyped = /year|as_of|valuation/.test(field.name) && /^(\d{1,3}$|0)/.test(field.value);
    this.readAfter(field.matches("select") ? 0 : TYPING_PAUSE_MS * (halfTyped ? 5 : 1));
  }

  /** @param {number} pause */
  readAfter(pause) {
    const turn = ++this.turn;
    this.offer(null, "Reading…");
    this.part("reading").setAttribute("aria-busy", "true");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.read(turn), pause);
  }

  /** @param {number} turn A late answer to an earlier turn is dropped. */
  async read(turn) {
    const answer = await this.send().catch((error) => error);
    if (turn !== this.turn) return;
    this.part("reading").removeAttribute("aria-busy");
    if (answer instanceof Error) this.fail(answer);
    else this.show(answer);
  }

  /** @param {Answer} answer */
  show(answer) {
    this.paint(answer.html);
    const waiting = this.element.querySelector("[role=alert]") ? "That could not be read." : "Answer the question to go on.";
    this.offer(answer.value, answer.value ? `Check what was understood. ${answer.effect}` : waiting);
  }

  /** @param {string} html */
  paint(html) {
    const reading = this.part("reading");
    const focused = reading.contains(document.activeElement) ? document.activeElement : null;
    const focusedKey = focused?.closest("[data-key]")?.dataset.key;
    const opened = [...reading.querySelectorAll("details[id][open]")].map((details) => details.id);
    const scrolled = reading.querySelector("fieldset")?.scrollTop ?? 0;
    reading.innerHTML = html;
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
    const controls = new Map([...reading.querySelectorAll("[data-key]")].map((each) => [each.dataset.key, each]));
    // An answer that stopped the reading keeps its control, so that it can be taken back.
    for (const [key, { control }] of this.answers) {
      if (!controls.has(key)) controls.set(key, reading.querySelector("fieldset").appendChild(control));
    }
    reading.querySelector("fieldset").scrollTop = scrolled;
    const field = controls.get(focusedKey)?.control;
    // The very field that is being typed in is put back, with its text and caret.
    if (field && field !== focused && focused.matches("input")) field.replaceWith(focused);
    if (focused) (controls.get(focusedKey)?.control ?? reading.querySelector("select, input, summary"))?.focus();
  }

  /** @param {Error & {status?: number}} error */
  fail(error) {
    if (!this.answers.size) this.part("reading").replaceChildren();
    this.offer(null, `${error.message} `);
    this.part("status").classList.add("failed");
    if (error.status === undefined) return;
    const again = Object.assign(document.createElement("button"), { className: "link", textContent: "Try again" });
    this.part("status").append(again);
  }

  /**
   * @param {object | null} value
   * @param {string} status
   */
  offer(value, status) {
    this.value = value;
    this.part("accept").disabled = !value;
    this.part("status").textContent = status;
    this.part("status").classList.remove("failed");
  }
}
