/** The import dialog: a file or a paste goes in, and what the user accepts comes out. The server does the reading. */

import { get, post } from "./http.js";

const TYPING_PAUSE_MS = 300;
// A change to one of these shows another table, so only the answers before it in this list still hold.
const SOURCE_OPTIONS = ["encoding", "separator", "sheet", "cells", "table", "orientation"];

/** @type {File | null} One workbook often holds every triangle of a filing. */
let lastFile = null;
/** @type {Promise<void> | undefined} */
let styles;
let isOpen = false;

/**
 * @typedef {object} Request
 * @property {"triangle" | "experience"} target
 * @property {string} title
 * @property {string} basis The filing's kind of year.
 * @property {boolean} hasPremium If it has none, premium that comes with a triangle is taken unless declined.
 * @property {{id: string, name: string}[]} [coverages] Those that take typed loss ratios.
 */

/**
 * @param {Request} request
 * @returns {Promise<object | null>} `{triangle, years}` or `{years, loss_ratios}`; null if cancelled.
 */
export async function openImport(request) {
  if (isOpen) return null;
  isOpen = true;
  try {
    const [element] = await Promise.all([fetchDialog(request.target), (styles ??= loadStyles())]);
    document.body.append(element);
    const dialog = element.dataset.read ? new ImportDialog(element, request) : null;
    element.showModal();
    await new Promise((resolve) => element.addEventListener("close", resolve, { once: true }));
    element.remove();
    return dialog?.accepted ?? null;
  } finally {
    isOpen = false;
  }
}

/** @returns {Promise<void>} */
function loadStyles() {
  const link = Object.assign(document.createElement("link"), { rel: "stylesheet" });
  link.href = new URL("importing.css", import.meta.url).href;
  document.head.append(link);
  return new Promise((resolve) => {
    link.onload = () => resolve();
    link.onerror = () => resolve((styles = undefined));
  });
}

/**
 * @param {string} target
 * @returns {Promise<HTMLDialogElement>} The dialog, or one that says why it cannot be had.
 */
async function fetchDialog(target) {
  const holder = document.createElement("div");
  try {
    holder.innerHTML = await get(`/import/dialog/${target}/`);
  } catch (error) {
    holder.innerHTML = `<dialog aria-label="Import"><p></p>
      <form method="dialog" class="actions"><button>Close</button></form></dialog>`;
    holder.querySelector("p").textContent = `${error.message} Nothing was imported, and your edits are kept.`;
  }
  return holder.querySelector("dialog");
}

class ImportDialog {
  /** @type {object | null} */
  accepted = null;
  /** @type {object | null} What Accept would give. Null from any change until its answer is shown. */
  value = null;
  /** @type {Blob | null} */
  source = null;
  /** @type {Map<string, {name: string, value: string, control: Element}>} */
  answers = new Map();
  turn = 0;
  timer = 0;

  /**
   * @param {HTMLDialogElement} element
   * @param {Request} request
   */
  constructor(element, request) {
    this.element = element;
    this.request = request;
    const title = request.title || request.target;
    this.part("title").textContent = /^import/i.test(title) ? title : `Import: ${title}`;
    for (const link of element.querySelectorAll("a[download]")) {
      link.search = new URLSearchParams((request.coverages ?? []).map(({ name }) => ["coverage", name])).toString();
    }
    if (lastFile) Object.assign(this.part("again"), { hidden: false, textContent: `Use ${lastFile.name} again` });
    this.listen();
  }

  /**
   * @param {string} name
   * @returns {any}
   */
  part(name) {
    return this.element.querySelector(`#import-${name}`);
  }

  listen() {
    const { element } = this;
    const [file, text, reading] = ["file", "text", "reading"].map((name) => this.part(name));
    // Otherwise a file that was corrected and chosen again would raise no event.
    file.addEventListener("click", () => (file.value = ""));
    file.addEventListener("change", () => file.files[0] && this.takeFile(file.files[0]));
    this.part("again").addEventListener("click", () => this.takeFile(lastFile));
    text.addEventListener("input", () => {
      file.value = "";
      this.take(new Blob([text.value]), TYPING_PAUSE_MS);
    });
    element.addEventListener("dragover", (event) => event.preventDefault());
    element.addEventListener("drop", (event) => {
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      this.takeFile(event.dataTransfer.files[0]);
    });
    element.addEventListener("paste", (event) => {
      if (event.target.matches?.("textarea, input[name]")) return;
      text.focus();
      text.select();
    });
    reading.addEventListener("input", ({ target }) => this.answer(target));
    // The workbench's shortcuts, such as undo and save, must not act behind the dialog.
    element.addEventListener("keydown", (event) => event.stopPropagation());
    this.part("status").addEventListener("click", ({ target }) => target.matches("button") && this.readAfter(0));
    this.part("cancel").addEventListener("click", () => element.close());
    this.part("accept").addEventListener("click", () => {
      const leavesYears = this.value.triangle && !this.part("carry").control.checked;
      this.accepted = leavesYears ? { ...this.value, years: [] } : this.value;
      element.close();
    });
  }

  /** @param {File} file */
  takeFile(file) {
    const chosen = new DataTransfer();
    chosen.items.add(file);
    this.part("file").files = chosen.files;
    this.part("text").value = "";
    if (file !== lastFile) this.part("again").hidden = true;
    lastFile = file;
    this.take(file, 0);
  }

  /**
   * @param {Blob} source
   * @param {number} pause
   */
  take(source, pause) {
    this.source = source;
    this.answers.clear();
    this.part("carry").control.checked = !this.request.hasPremium;
    this.readAfter(pause);
  }

  /** @param {HTMLInputElement | HTMLSelectElement} field */
  answer(field) {
    const control = field.closest("[data-key]");
    const level = SOURCE_OPTIONS.indexOf(field.name);
    for (const [key, { name }] of this.answers) {
      if (level >= 0 && !SOURCE_OPTIONS.slice(0, level).includes(name)) this.answers.delete(key);
    }
    this.answers.set(control.dataset.key, { name: field.name, value: field.value, control });
    const halfTyped = /year|as_of/.test(field.name) && /^\d{1,3}$/.test(field.value);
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
    if (answer instanceof Error) return this.fail(answer);
    this.paint(answer.html);
    const carry = this.part("carry");
    carry.hidden = !answer.carried;
    carry.querySelector("span").textContent = `Also take the ${answer.carried} in this file`;
    const effect = answer.value?.triangle ? "It replaces the whole triangle." : "Other years and columns stay as they are.";
    const waiting = this.element.querySelector("[role=alert]") ? "That could not be read." : "Answer the question to go on.";
    this.offer(answer.value, answer.value ? `Check what was understood. ${effect}` : waiting);
  }

  /** @returns {Promise<{html: string, value: object | null, carried: string | null}>} */
  async send() {
    const { source, request, element } = this;
    if (source.size > Number(element.dataset.limit)) throw new Error(element.dataset.tooLarge);
    const form = new FormData();
    form.append("target", request.target);
    form.append("title", request.title ?? "");
    form.append("basis", request.basis);
    for (const { name, value } of this.answers.values()) form.append(name, value);
    if (request.target === "experience") {
      for (const { id, name } of request.coverages ?? []) form.append("coverages", `${id}=${name}`);
    }
    const content = await source.arrayBuffer().catch(() => {
      throw new Error("The file has changed or moved since it was chosen. Choose it again.");
    });
    form.append("file", new Blob([content]), "table");
    return post(element.dataset.read, form);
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
    this.part("carry").hidden = true;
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
