/** The dialog for a loss run. The server keeps no file, so an answer that changes the reading sends the files again. */

import { csrfToken, post, RequestError } from "../http.js";
import { ImportDialog, TYPING_PAUSE_MS } from "./dialog.js";

const WATCH_PAUSE_MS = 300;
// Above this, wait a little, so that several answers go with one upload.
const LARGE_BYTES = 10 * 2 ** 20;
const LARGE_PAUSE_MS = 1200;

export class LossRunDialog extends ImportDialog {
  /** @type {File[]} */
  files = [];
  /** @type {{options: string, report: Promise<object>, stopper: AbortController} | null} The latest reading. */
  reading = null;

  /**
   * @param {HTMLDialogElement} element
   * @param {import("../importing.js").Request} request
   */
  constructor(element, request) {
    super(element, request);
    this.part("limit").value = request.filing.data.loss_run?.limit?.toLocaleString("en-US") ?? "";
    for (const name of ["limit", "premium"]) {
      this.part(name).addEventListener("input", () => this.files.length && this.readAfter(2 * TYPING_PAUSE_MS));
    }
    this.part("stop").addEventListener("click", () => {
      this.stop();
      this.part("file").focus();
    });
    element.addEventListener("close", () => {
      clearTimeout(this.timer);
      this.stop();
    });
  }

  /** @param {File[]} files */
  takeFiles(files) {
    this.showChosen(files);
    this.files = files;
    this.answers.clear();
    this.stop();
    super.readAfter(0);
  }

  /** @returns {number} */
  get size() {
    return this.files.reduce((sum, file) => sum + file.size, 0);
  }

  /** @returns {[string, string][]} Where the totals go is no part of the reading. */
  get options() {
    const answers = [...this.answers.values()].filter(({ name }) => name !== "coverages");
    return [["limit", this.part("limit").value], ...answers.map(({ name, value }) => [name, value])];
  }

  /** @param {number} pause */
  readAfter(pause) {
    const uploads = this.size > LARGE_BYTES && this.reading?.options !== JSON.stringify(this.options);
    super.readAfter(uploads ? Math.max(pause, LARGE_PAUSE_MS) : pause);
  }

  stop() {
    this.reading?.stopper.abort();
    this.reading = null;
    this.part("working").hidden = true;
  }

  /** @returns {Promise<import("./dialog.js").Answer>} */
  async send() {
    const { element, request } = this;
    if (this.size > Number(element.dataset.limit)) throw new Error(element.dataset.tooLarge);
    const options = JSON.stringify(this.options);
    if (this.reading?.options !== options) {
      this.stop();
      const stopper = new AbortController();
      this.reading = { options, stopper, report: this.readFiles(stopper.signal) };
    }
    const { reading } = this;
    const report = await reading.report.catch((error) => {
      if (this.reading === reading) this.stop();
      throw error;
    });
    const coverages = [...this.answers.values()].filter(({ name }) => name === "coverages").map(({ value }) => value);
    const premium = this.part("premium").value;
    return post(element.dataset.preview, { report, document: request.filing, coverages, premium });
  }

  /**
   * @param {AbortSignal} signal
   * @returns {Promise<object>} The report.
   */
  async readFiles(signal) {
    const { read, watch } = this.element.dataset;
    const form = new FormData();
    form.append("document", JSON.stringify(this.request.filing));
    for (const [name, value] of this.options) form.append(name, value);
    for (const file of this.files) form.append("file", file);
    let state = await upload(read, form, signal, (sent) => this.showProgress("Uploading…", sent));
    try {
      while (state.job && !signal.aborted) {
        this.showProgress(state.progress ? "Reading…" : state.message, state.progress);
        await new Promise((resolve) => setTimeout(resolve, WATCH_PAUSE_MS));
        state = await post(watch, { job: state.job });
      }
    } finally {
      // If this is lost too, the job ends by itself and deletes the upload.
      if (state.job) post(watch, { job: state.job, cancel: true }).catch(() => {});
    }
    if (signal.aborted) throw stopped();
    this.part("working").hidden = true;
    return state.report;
  }

  /**
   * @param {string} message
   * @param {number} done From 0 to 1.
   */
  showProgress(message, done) {
    this.part("working").hidden = false;
    this.part("progress").value = done;
    if (this.part("status").textContent !== message) this.part("status").textContent = message;
  }
}

/** @returns {RequestError} */
function stopped() {
  return new RequestError("Stopped. Nothing of the file is kept.", 0);
}

/**
 * `fetch` tells nothing of an upload's progress.
 * @param {string} url
 * @param {FormData} form
 * @param {AbortSignal} signal
 * @param {(sent: number) => void} report
 * @returns {Promise<any>}
 */
function upload(url, form, signal, report) {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    // Once all is sent, the answer is awaited, since it names the job that must be cancelled.
    const abort = () => request.abort();
    signal.addEventListener("abort", abort);
    request.upload.onload = () => signal.removeEventListener("abort", abort);
    request.upload.onprogress = ({ loaded, total }) => signal.aborted || report(loaded / total);
    request.onabort = () => reject(stopped());
    request.onerror = () => reject(new RequestError("The server cannot be reached, or the file has changed since it was chosen.", 0));
    request.onload = () => {
      if (request.status === 200 && request.response) return resolve(request.response);
      const usual = { 200: "Your sign-in has expired.", 413: "The server's proxy does not take a file this large." };
      const message = request.response?.message ?? usual[request.status] ?? "The server cannot answer just now.";
      reject(new RequestError(message, request.status));
    };
    request.open("POST", url);
    request.setRequestHeader("X-CSRFToken", csrfToken());
    request.send(form);
  });
}
