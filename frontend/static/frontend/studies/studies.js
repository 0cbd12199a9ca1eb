/** The Studies tab: a quick study is shown at once, and a slow one is run and watched. The server writes the forms and the results. */

import { post } from "../http.js";
import { TYPING_MS, workbench } from "../workbench/state.js";
import { drawPlots } from "./plots.js";
import { offerPreviews } from "./previews.js";

const POLL_MS = 300;
const RETRY_MS = 2000;

const styled = new Promise((resolve) => {
  const href = new URL("studies.css", import.meta.url).href;
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href, onload: resolve, onerror: resolve }));
});

/** @type {HTMLElement | undefined} */
let pane;
let study = "tornado";
/** @type {number | null} The run on the screen. */
let run = null;
/** Counts what the user has asked to see, so that a late answer never replaces a newer one. */
let turn = 0;
/** @type {Record<string, Record<string, string>>} What was typed in each form, which outlasts a change of tab. */
const typed = {};
/** @type {{key: string, answer: Promise<any>} | null} The last study that was asked for at once. */
let glanced = null;
let following = 0;

const part = (id) => pane.querySelector(`#study-${id}`);
const ask = (route, body) => post(`/filings/${workbench.filing}/studies/${route}/`, body);
const subject = () => ({ study, revision: workbench.revision, scenario: workbench.scenario });
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** @param {any} [error] With none, the last one is cleared. */
function complain(error) {
  const form = pane.querySelector("form");
  const field = error?.body?.field && form.elements[error.body.field];
  for (const marked of form.querySelectorAll("[aria-invalid]")) {
    marked.removeAttribute("aria-invalid");
    marked.removeAttribute("aria-describedby");
  }
  part("error").textContent = error?.message ?? "";
  part("error").hidden = !error;
  if (!field) return;
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-describedby", "study-error");
  field.focus();
}

/** @param {string} html */
function showRun(html) {
  const focused = document.activeElement;
  const leaving = part("progress").contains(focused) || focused.id === "study-keep";
  part("progress").hidden = part("previewed").hidden = true;
  part("run").innerHTML = html;
  part("run").removeAttribute("aria-busy");
  part("run").classList.remove("stale");
  if (leaving) (part("start").hidden ? pane.querySelector("[aria-current]") : part("start")).focus();
  else if (focused.id === "study-runs") part("runs")?.focus();
  offerPreviews(part("run"), part("previewed"));
  drawPlots(part("run"));
}

/** @param {number} id */
async function watch(id) {
  const mine = (turn += 1);
  run = id;
  while (mine === turn && pane.isConnected) {
    const answer = await ask(`${id}/watch`).catch((error) => ({ error, message: `${error.message} Trying again.` }));
    if (mine !== turn) return;
    if (answer.finished) return showRun(answer.html);
    if (answer.error?.status === 404) return complain(answer.error);
    part("progress").hidden = false;
    part("run").setAttribute("aria-busy", "true");
    const status = part("progress").querySelector("span");
    if (status.textContent !== answer.message) status.textContent = answer.message;
    if (!answer.error) {
      part("progress").querySelector("progress").value = answer.progress;
      part("cancel").hidden = !answer.cancellable;
    }
    await pause(answer.error ? RETRY_MS : POLL_MS);
  }
}

/** @param {string} text In place of a result. */
function say(text) {
  showRun('<p class="empty"></p>');
  part("run").firstElementChild.textContent = text;
}

/**
 * @param {HTMLFormElement} form
 * @returns {object} The study that the form asks for.
 */
function question(form) {
  const unsaved = workbench.dirty && part("unsaved").checked;
  const selections = unsaved ? (workbench.document.selections ?? {}) : null;
  return { ...subject(), typed: Object.fromEntries(new FormData(form)), selections };
}

/**
 * Show the study at once if it is quick, and otherwise offer to run it.
 * @param {HTMLFormElement} form
 * @param {number | null} [stored] A run to show in place of a slow study.
 * @returns {Promise<boolean>} Whether it is slow.
 */
async function glance(form, stored = null) {
  const mine = (turn += 1);
  await workbench.settle();
  if (mine !== turn) return false;
  const asked = question(form);
  const key = JSON.stringify(asked);
  // Enter in a field both changes and submits its form.
  if (glanced?.key !== key) glanced = { key, answer: ask("glance", asked).catch((error) => ({ error })) };
  if (part("run").firstElementChild) part("run").classList.add("stale");
  else say("Working…");
  const { error, quick, html } = await glanced.answer;
  if (mine !== turn) return false;
  if (error) {
    glanced = null;
    const awaited = form.elements[error.body?.field]?.value === "";
    complain(awaited ? undefined : error);
    say(awaited ? `${error.message} Then press Enter.` : "");
    part("start").hidden = error.status === 400;
    return false;
  }
  complain();
  part("start").hidden = quick;
  if (quick) showRun(html);
  else if (stored) watch(stored);
  else say("This study takes more than a moment. Press Run.");
  return !quick;
}

/** @param {HTMLFormElement} form Its study runs as a job, and is kept with the revision. */
async function start(form) {
  if (form.ariaBusy) return;
  form.ariaBusy = "true";
  try {
    await workbench.settle();
    const answer = await ask("start", question(form));
    if (!form.isConnected) return;
    complain();
    watch(answer.run);
  } catch (error) {
    if (form.isConnected) complain(error);
  } finally {
    form.ariaBusy = null;
  }
}

/** @param {SubmitEvent} event */
async function submitted(event) {
  event.preventDefault();
  const form = event.target;
  if (form.dataset.study === study && (await glance(form))) start(form);
}

/** A quick study of unsaved selections follows them, but for a preview of one of its own cells. */
function followEdits() {
  const form = pane?.isConnected && pane.querySelector("form");
  if (!form || form.dataset.study !== study || !part("unsaved").checked || !part("keep")) return;
  if (!pane.querySelector("td.previewed") && JSON.stringify(question(form)) !== glanced?.key) glance(form);
}

function markUnsaved() {
  if (pane?.isConnected && part("unsaved")) part("unsaved").disabled = !workbench.dirty;
}

/** @param {string} name */
async function open(name) {
  const mine = (turn += 1);
  study = name;
  const answer = await ask("pane", subject()).catch((error) => ({ error }));
  await styled;
  if (mine !== turn) return;
  if (answer.error) {
    pane.innerHTML = '<p class="notice error" role="alert"><span></span> <button type="button" class="link">Try again</button></p>';
    pane.querySelector("span").textContent = answer.error.message;
    pane.querySelector("button").dataset.open = name;
    return;
  }
  const focused = pane.contains(document.activeElement) ? document.activeElement : null;
  pane.innerHTML = answer.html;
  const form = pane.querySelector("form");
  if (form) form.dataset.study = name;
  for (const [key, value] of Object.entries(typed[name] ?? {})) {
    const field = form?.elements[key];
    if (field && (!field.options || [...field.options].some((option) => option.value === value))) field.value = value;
  }
  if (focused) (form?.elements[focused.name] ?? pane.querySelector("[aria-current]")).focus();
  markUnsaved();
  glanced = null;
  // One form has a field named "hidden", which stands in for that property.
  const refused = form.hasAttribute("hidden");
  if (answer.run && (answer.running || refused)) {
    part("start").hidden = false;
    watch(answer.run);
  } else if (!refused) glance(form, answer.run);
}

/** @param {{target: HTMLInputElement | HTMLSelectElement}} event */
function remember({ target: { form } }) {
  if (form) typed[form.dataset.study] = Object.fromEntries(new FormData(form));
}

/** @param {Event} event */
function changed({ target }) {
  if (target.id === "study-runs") {
    glanced = null;
    return target.value ? watch(Number(target.value)) : glance(pane.querySelector("form"));
  }
  if (target.dataset.fills) target.form.elements[target.dataset.fills].value = target.selectedOptions[0].dataset.values;
  remember({ target });
  if (target.form?.dataset.study === study) glance(target.form);
}

/** @param {Event} event */
function clicked({ target }) {
  const showing = target.dataset.open === study && target.matches("[aria-current]");
  if (target.dataset.open && !showing) open(target.dataset.open);
  if (target.id === "study-keep") start(pane.querySelector("form"));
  // A study that finished first needs no cancelling, and the next look shows it.
  if (target.id === "study-cancel") ask(`${run}/cancel`).catch((error) => error.status !== 409 && complain(error));
}

document.addEventListener("workbench:state", markUnsaved);
document.addEventListener("workbench:painted", () => {
  clearTimeout(following);
  following = setTimeout(followEdits, TYPING_MS);
});
document.addEventListener("workbench:saved", () => pane?.isConnected && open(study));

/** @param {HTMLElement} container */
export function mount(container) {
  pane = container;
  pane.className = "studies";
  pane.addEventListener("click", clicked);
  pane.addEventListener("input", remember);
  pane.addEventListener("change", changed);
  pane.addEventListener("submit", submitted);
  open(study);
}
