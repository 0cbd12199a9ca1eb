/** The dialog for importing classes. The server reads the files, and writes what it understood. */

import { post } from "../http.js";

const FRAME = `<form method="dialog">
  <h2 id="class-import-title">Import classes</h2>
  <p class="muted">Choose a table of payroll and losses, a table of current loss costs, or both at once. Each needs a column headed Class. Years and parts may run down a column, or across as <em>Payroll 2023</em> and <em>Medical 2023</em>. Losses can also come from a loss run with class codes, imported afterwards.</p>
  <p class="muted">To try it on the synthetic loss run, download its <a href="/import/loss-run/synthetic-classes-2024.csv">class table</a>, or <a href="/import/loss-run/synthetic-classes-2025.csv" aria-label="Next year’s class table">next year’s</a>.</p>
  <p><label>Class tables <input type="file" multiple accept=".csv,.tsv,.txt,.xlsx,.xls,.ods"></label></p>
  <div class="class-reading" aria-live="polite"></div>
  <div class="actions"><button type="button" class="primary" data-take disabled>Import</button><button type="button" data-cancel>Cancel</button></div>
</form>`;

/**
 * @param {object} filing The document on the screen.
 * @returns {Promise<import("../workbench/state.js").Edit[] | null>} Null if the user gave up.
 */
export function openImport(filing) {
  const dialog = Object.assign(document.createElement("dialog"), { className: "class-import", innerHTML: FRAME });
  dialog.setAttribute("aria-labelledby", "class-import-title");
  const [files, reading, take] = ["[type=file]", ".class-reading", "[data-take]"].map((part) => dialog.querySelector(part));
  /** @type {Map<string, [string, string]>} Only what the user has answered, so that the rest is chosen anew. */
  const answers = new Map();
  let edits = null;
  let turn = 0;

  async function read(key) {
    const mine = (turn += 1);
    const body = new FormData();
    body.append("document", JSON.stringify(filing));
    for (const file of files.files) body.append("file", file);
    for (const [name, value] of answers.values()) body.append(name, value);
    take.disabled = true;
    reading.ariaBusy = "true";
    const answer = await post("/import/classes/", body).catch((error) => ({ error }));
    if (mine !== turn) return;
    reading.ariaBusy = null;
    edits = answer.edits ?? null;
    take.disabled = !edits;
    if (answer.error) {
      const notice = { className: "notice error", role: "alert", textContent: answer.error.message };
      return reading.replaceChildren(Object.assign(document.createElement("p"), notice));
    }
    reading.innerHTML = answer.html;
    if (key) reading.querySelector(`[data-key="${CSS.escape(key)}"] [name]`)?.focus();
  }

  dialog.addEventListener("change", ({ target }) => {
    const key = target.closest("[data-key]")?.dataset.key;
    if (key) answers.set(key, [target.name, target.value]);
    else answers.clear();
    read(key);
  });
  dialog.addEventListener("submit", (event) => event.preventDefault());
  take.addEventListener("click", () => dialog.close("take"));
  dialog.querySelector("[data-cancel]").addEventListener("click", () => dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "take" ? edits : null);
    });
  });
}
