/** The threads on one figure, selection or exhibit, with the form that starts another. */

import { element } from "./dialogs.js";
import { discussion, parsed, restoreDrafts, showThreads } from "./discussion.js";

/**
 * @typedef {object} Subject
 * @property {string} anchor
 * @property {string} target
 */

/**
 * @param {Subject} subject
 * @returns {import("./discussion.js").Thread[]}
 */
export function threadsOn({ anchor, target }) {
  return discussion.listing?.threads.filter((thread) => thread.anchor === anchor && thread.target === target) ?? [];
}

export class ThreadPanel {
  #open = element("div");
  #resolved = element("div");
  #tally = element("span", { className: "tally" });
  #count = element("summary");
  #fold = element("details", { hidden: true }, this.#count, this.#resolved);
  #note = element("p", { className: "muted" }, "Loading the comments…");
  /** @type {HTMLElement | null} */
  #form = null;

  /**
   * @param {Subject} subject
   * @param {string} title
   */
  constructor(subject, title) {
    this.subject = subject;
    // In the drawer the heading stays in sight below a long explanation, and leads down to the threads.
    const heading = element("h2", {}, element("button", { type: "button", onclick: () => this.#enter() }, title, this.#tally));
    this.element = element("div", { className: "thread-panel" }, heading, this.#open, this.#note, this.#fold);
    this.update();
  }

  update() {
    if (!discussion.listing) return;
    const { canComment, form } = discussion.listing;
    const threads = threadsOn(this.subject);
    const resolved = threads.filter((thread) => thread.resolved);
    showThreads(this.#open, threads.filter((thread) => !thread.resolved));
    showThreads(this.#resolved, resolved);
    this.#tally.textContent = this.#open.children.length ? ` ${this.#open.children.length} open` : "";
    this.#count.textContent = `${resolved.length} resolved`;
    this.#fold.hidden = !resolved.length;
    this.#note.textContent = "None yet. The filing’s actuaries and reviewers can comment, unless it is archived.";
    this.#note.hidden = canComment || threads.length > 0;
    if (!canComment || this.#form) return;
    this.#form = parsed(form);
    Object.assign(this.#form.dataset, this.subject);
    this.#fold.before(this.#form);
    restoreDrafts(this.element);
  }

  #enter() {
    const first = this.element.querySelector(".thread:not(.resolved), .new-thread textarea");
    (first?.closest("form") ?? first ?? this.#note).scrollIntoView({ block: "center" });
    first?.focus();
  }

  /** @param {number} id */
  reveal(id) {
    const article = this.element.querySelector(`[data-thread="${id}"]`);
    if (this.#resolved.contains(article)) this.#fold.open = true;
    article?.focus();
  }
}
