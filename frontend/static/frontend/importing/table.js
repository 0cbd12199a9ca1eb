/** The dialog for one table, from a file or a paste: a triangle, a diagonal, experience, or a history of changes. */

import { post } from "../http.js";
import { ImportDialog, TYPING_PAUSE_MS } from "./dialog.js";

/** @type {File | null} One workbook often holds every triangle of a filing. */
let lastFile = null;

export class TableDialog extends ImportDialog {
  /** @type {Blob | null} */
  source = null;

  /**
   * @param {HTMLDialogElement} element
   * @param {import("../importing.js").Request} request
   */
  constructor(element, request) {
    super(element, request);
    for (const link of element.querySelectorAll("a[download]")) {
      link.search = new URLSearchParams((request.coverages ?? []).map(({ name }) => ["coverage", name])).toString();
    }
    if (lastFile) Object.assign(this.part("again"), { hidden: false, textContent: `Use ${lastFile.name} again` });
    this.part("again").addEventListener("click", () => this.takeFiles([lastFile]));
    const text = this.part("text");
    text.addEventListener("input", () => {
      this.part("file").value = "";
      this.take(new Blob([text.value]), TYPING_PAUSE_MS);
    });
    element.addEventListener("paste", (event) => {
      if (event.target.matches?.("textarea, input[name]")) return;
      text.focus();
      text.select();
    });
  }

  /** @param {File[]} files */
  takeFiles([file]) {
    this.showChosen([file]);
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
    // A filing with no premium takes the premium that comes with a triangle, unless it is declined.
    this.part("carry").control.checked = !this.request.filing.data.years?.some((year) => year.premium);
    this.readAfter(pause);
  }

  /** @returns {Promise<import("./dialog.js").Answer>} */
  async send() {
    const { source, request, element } = this;
    if (source.size > Number(element.dataset.limit)) throw new Error(element.dataset.tooLarge);
    const form = new FormData();
    form.append("target", request.target);
    form.append("title", request.title ?? "");
    form.append("into", request.into);
    form.append("basis", request.filing.data.basis ?? "policy_year");
    form.append("document", JSON.stringify(request.filing));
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

  /** @param {import("./dialog.js").Answer} answer */
  show(answer) {
    super.show(answer);
    const carry = this.part("carry");
    carry.hidden = !answer.carried;
    carry.querySelector("span").textContent = `Also take the ${answer.carried} in this file`;
  }

  /** @param {Error & {status?: number}} error */
  fail(error) {
    super.fail(error);
    this.part("carry").hidden = true;
  }

  /** @returns {object} */
  result() {
    const leavesYears = this.value.triangle && !this.part("carry").control.checked;
    return leavesYears ? { ...this.value, years: [] } : this.value;
  }
}
