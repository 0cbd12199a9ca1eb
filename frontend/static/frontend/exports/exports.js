/** The exports page: its choice of revision, and the exports and studies that it follows until they finish. */

import { get } from "../http.js";
import { keepText, restoreText } from "./unsaved-text.js";

const POLL_MS = 500;
const RETRY_MS = 3000;
const UNFINISHED = 'tr[data-state="queued"], tr[data-state="running"]';
const NEWS = { done: "The export is ready to download.", failed: "The export failed.", cancelled: "The export was cancelled." };

const list = document.getElementById("exports");
const trouble = document.getElementById("export-trouble");
const exportForm = document.getElementById("export-form");
const revision = document.getElementById("revision");

/** @param {string} html */
const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

/**
 * @param {HTMLElement} form
 * @returns {HTMLInputElement[]}
 */
const boxesOf = (form) => [...form.querySelectorAll('[type="checkbox"]:enabled')];

/** The status and the studies on offer belong to the revision. The focus and the ticks stay as they are. */
async function showRevision() {
  const number = revision.value;
  const url = `${location.pathname}?revision=${number}`;
  exportForm.elements.revision.value = number;
  const page = await get(url).catch(() => location.assign(url));
  if (!page || number !== revision.value) return;
  const fresh = parsed(page).getElementById("export-form");
  const ticks = new Map(boxesOf(exportForm).map((box) => [`${box.name}=${box.value}`, box.checked]));
  for (const box of boxesOf(fresh)) box.checked = ticks.get(`${box.name}=${box.value}`) ?? box.checked;
  exportForm.replaceChildren(...fresh.childNodes);
  restoreText(exportForm);
  history.replaceState(null, "", url);
}

/**
 * @param {HTMLElement} row
 * @param {HTMLElement | null} fresh
 */
function update(row, fresh) {
  if (!fresh) return row.remove();
  if (fresh.matches(UNFINISHED)) {
    // The Cancel button is left alone, since it may have the focus.
    for (const part of ["progress", "form > span"]) row.querySelector(part).replaceWith(fresh.querySelector(part));
    row.dataset.state = fresh.dataset.state;
    return;
  }
  const focused = row.contains(document.activeElement);
  row.replaceWith(fresh);
  document.getElementById("export-news").textContent = NEWS[fresh.dataset.state];
  if (focused) (fresh.querySelector("a") ?? document.getElementById("exports-heading")).focus();
}

async function follow() {
  if (!list.querySelector(UNFINISHED)) return;
  try {
    const fresh = parsed(await get(list.dataset.url));
    for (const row of list.querySelectorAll(UNFINISHED)) update(row, fresh.getElementById(row.id));
    trouble.hidden = true;
  } catch (error) {
    trouble.textContent = `${error.message} The export is kept. Trying again…`;
    trouble.hidden = false;
  }
  setTimeout(follow, trouble.hidden ? POLL_MS : RETRY_MS);
}

/** A study that has failed or was cancelled is no longer on offer. */
async function followStudies() {
  const shown = revision.value;
  const running = [...exportForm.querySelectorAll("[data-running]")];
  const page = running.length && (await get(`${location.pathname}?revision=${shown}`).catch(() => ""));
  const offers = page && shown === revision.value && parsed(page);
  for (const badge of offers ? running : []) {
    const label = badge.closest("label");
    const fresh = offers.getElementById(label.id);
    if (fresh?.querySelector("[data-running]")) continue;
    document.getElementById("export-news").textContent = fresh ? "The study is ready." : "The study did not finish.";
    delete badge.dataset.running;
    badge.textContent = fresh ? "Ready" : "Did not finish: see the Studies tab";
    if (!fresh) Object.assign(label.control, { checked: false, disabled: true });
  }
  setTimeout(followStudies, 2 * POLL_MS);
}

keepText(exportForm);
setTimeout(followStudies, POLL_MS);
revision.disabled = false;
revision.addEventListener("change", showRevision);
// Going back may restore the list's choice without the form that belongs to it.
addEventListener("pageshow", () => revision.value !== exportForm.elements.revision.value && showRevision());
setTimeout(follow, POLL_MS);
