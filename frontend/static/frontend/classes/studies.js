/** The back-test and the effect on a book: start one, and watch it. The server writes the forms and the results. */

import { post } from "../http.js";
import { drawPlots } from "../studies/plots.js";
import { workbench } from "../workbench/state.js";

const POLL_MS = 300;
const RETRY_MS = 2000;

const styled = new Promise((resolve) => {
  const href = new URL("../studies/studies.css", import.meta.url).href;
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href, onload: resolve, onerror: resolve }));
});
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function markUnsaved() {
  const notice = document.querySelector("#class-pane [data-unsaved]");
  if (notice) notice.hidden = !workbench.dirty;
}
document.addEventListener("workbench:state", markUnsaved);

/**
 * @param {HTMLElement} pane
 * @param {string} study
 * @returns {Promise<void>}
 */
export async function mount(pane, study) {
  const saved = () => ({ revision: workbench.revision, scenario: workbench.scenario });
  const opened = await post(`${workbench.url}classes/study/`, { study, ...saved() }).catch((error) => ({ error }));
  await styled;
  if (opened.error) return void Object.assign(pane, { className: "notice error", textContent: opened.error.message });
  pane.innerHTML = opened.html;
  markUnsaved();
  const [form, progress, result] = ["form", "#study-progress", "#study-run"].map((part) => pane.querySelector(part));
  let run = null;

  function complain(error) {
    Object.assign(form.querySelector(".field-error"), { textContent: error?.message ?? "", hidden: !error });
  }

  async function watch(id) {
    run = id;
    while (run === id && pane.isConnected) {
      const answer = await post(`${workbench.url}studies/${id}/watch/`).catch((error) => ({ error }));
      if (run !== id) return;
      progress.hidden = Boolean(answer.finished) || answer.error?.status === 404;
      result.innerHTML = answer.html ?? "";
      if (answer.finished) return drawPlots(result);
      if (progress.hidden) return complain(answer.error);
      progress.querySelector("span").textContent = answer.error ? `${answer.error.message} Trying again.` : answer.message;
      progress.querySelector("progress").value = answer.progress ?? 0;
      progress.querySelector("button").hidden = !answer.cancellable;
      await pause(answer.error ? RETRY_MS : POLL_MS);
    }
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    const body = new FormData(form);
    for (const [name, value] of Object.entries(saved())) body.append(name, value ?? "");
    form.ariaBusy = "true";
    const answer = await post(`${workbench.url}classes/${form.dataset.route}/`, body).catch((error) => ({ error }));
    form.ariaBusy = null;
    complain(answer.error);
    if (answer.run) watch(answer.run);
  });
  progress.querySelector("button").addEventListener("click", () => post(`${workbench.url}studies/${run}/cancel/`).catch(complain));
  result.addEventListener("change", ({ target }) => watch(Number(target.value)));
  if (opened.run) await watch(opened.run);
}
