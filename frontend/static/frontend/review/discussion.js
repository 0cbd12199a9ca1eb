/** A filing's threads, wherever they are shown: loading them, sending their forms, and keeping what is half typed. */

import { get, post } from "../http.js";
import { confirmed, element } from "./dialogs.js";
import { together } from "./unsent.js";

/**
 * @typedef {object} Thread
 * @property {number} id
 * @property {string} anchor
 * @property {string} target
 * @property {boolean} resolved
 * @property {string} html
 */

const RETRY_MS = 5000;
const user = document.querySelector('meta[name="user"]')?.content ?? JSON.parse(document.getElementById("workbench-state").textContent).user;

/** The address that all of this filing's pages begin with. */
export const filingUrl = location.pathname.match(/^\/filings\/\d+\//)[0];

/** The page sets the three functions. */
export const discussion = {
  /** @type {any} The server's latest listing; see `frontend.review.comments.threads`. */
  listing: null,
  /** @type {() => void} Called with each new listing. */
  show: () => {},
  /** @type {(form: HTMLFormElement) => Promise<object>} What to send beside the text. */
  seen: async () => ({ revision: discussion.listing?.revision }),
  /** @type {(answer: any, form: HTMLFormElement, sent: any) => void | Promise<void>} */
  done: () => {},
};

let asked = 0;
let retry = 0;

/** @returns {Promise<void>} If the server is away, the threads stay as they are and it is asked again. */
export async function refresh() {
  const turn = (asked += 1);
  clearTimeout(retry);
  try {
    const listing = await get(`${filingUrl}comments/threads/`);
    if (turn !== asked) return;
    discussion.listing = listing;
  } catch (error) {
    if (turn === asked && error.status !== 404) retry = setTimeout(refresh, RETRY_MS);
    return;
  }
  discussion.show();
}

/** @type {Map<string, string>} Also in memory, for a browser that allows no storage. */
const drafts = new Map();
const keyOf = ({ dataset }) => `ratemaking:comment:${user}:${dataset.url}:${dataset.draft ?? `${dataset.anchor}:${dataset.target}`}`;

/**
 * @param {string} key
 * @param {string} text
 */
function keep(key, text) {
  drafts.set(key, text);
  try {
    if (text) localStorage.setItem(key, text);
    else localStorage.removeItem(key);
  } catch {
    // It then lasts as long as the page.
  }
}

/**
 * @param {HTMLFormElement} form
 * @returns {string} What was typed in it and not sent.
 */
function draftOf(form) {
  try {
    return drafts.get(keyOf(form)) ?? localStorage.getItem(keyOf(form)) ?? "";
  } catch {
    // Nothing could be kept, so there is nothing to bring back.
    return "";
  }
}

/** @param {ParentNode} part Its forms get back what was typed in them. */
export function restoreDrafts(part) {
  for (const form of part.querySelectorAll("form.writing")) {
    if (form.elements.text.value !== draftOf(form)) form.elements.text.value = draftOf(form);
  }
}

/**
 * @param {string} html Written by the server, which escapes users' text.
 * @returns {HTMLElement}
 */
export function parsed(html) {
  return document.adoptNode(element("template", { innerHTML: html }).content.firstElementChild);
}

/** @type {WeakMap<Element, string>} */
const drawnFrom = new WeakMap();

/**
 * Redraw only the threads that changed, and keep the caret of someone who is typing in one.
 * @param {HTMLElement} container
 * @param {Thread[]} threads
 */
export function showThreads(container, threads) {
  const present = new Map([...container.children].map((article) => [Number(article.dataset.thread), article]));
  const focused = document.activeElement;
  const within = container.contains(focused) && focused.closest(".thread");
  const wanted = threads.map(({ id, html }) => {
    if (present.has(id) && drawnFrom.get(present.get(id)) === html) return present.get(id);
    const article = parsed(html);
    drawnFrom.set(article, html);
    restoreDrafts(article);
    if (present.get(id)?.querySelector("[name=attach]:checked")) article.querySelector("[name=attach]")?.setAttribute("checked", "");
    return article;
  });
  for (const article of present.values()) if (!wanted.includes(article)) article.remove();
  wanted.forEach((article, index) => {
    if (container.children[index] !== article) container.insertBefore(article, container.children[index] ?? null);
  });
  if (!within || document.activeElement === focused) return;
  const successor = wanted.find((article) => article.dataset.thread === within.dataset.thread);
  const field = focused.matches("textarea") && successor?.querySelector("textarea");
  (field || successor)?.focus({ preventScroll: true });
  if (field) field.setSelectionRange(focused.selectionStart, focused.selectionEnd);
}

/**
 * @param {Element} form
 * @param {string} message Empty to clear it.
 */
export function complain(form, message) {
  Object.assign(form.querySelector("[role=alert]"), { textContent: message, hidden: !message });
}

/**
 * @param {string} url
 * @param {object} body
 * @returns {Promise<any>} Null if the user would rather not overrule a later edit.
 */
async function send(url, body) {
  try {
    return await post(url, body);
  } catch (error) {
    if (!error.body?.clashes) throw error;
    return (await confirmed(error.message, "Apply it anyway")) ? post(url, { ...body, overrule: true }) : null;
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {any} error
 */
async function explain(form, error) {
  const { thread } = form.closest(".thread")?.dataset ?? {};
  const place = form.closest("#inspector, dialog, main");
  const advice = error.status === 401 ? " Sign in again in another tab, then send it again." : "";
  const message = `${error.message}${advice}${form.elements.text?.value ? " What you typed is kept." : ""}`;
  // Someone else got there first, so show what they did.
  if (error.status === 409) await refresh();
  const redrawn = form.isConnected ? null : place?.querySelector(`[data-thread="${thread}"]`);
  redrawn?.closest("details")?.setAttribute("open", "");
  complain(redrawn?.querySelector("[role=alert]") ? redrawn : form, message);
}

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (!form.matches("form.writing, form.suggestion")) return;
  event.preventDefault();
  if (form.ariaBusy) return;
  form.ariaBusy = "true";
  complain(form, "");
  const [key, text] = [keyOf(form), form.elements.text?.value];
  const { url, anchor, target, revision } = { ...form.dataset, ...submitter?.dataset };
  try {
    const sent = { text, anchor, target, ...(await discussion.seen(form)), ...(revision && { revision: Number(revision) }) };
    const answer = await send(url, sent);
    if (!answer) return;
    // Whatever was typed while the request was on its way is a new draft.
    if (text && form.elements.text.value === text) {
      keep(key, "");
      form.reset();
      restoreDrafts(document);
    }
    // The figures catch up with an applied suggestion before its thread says that it was applied.
    if (!answer.applied) await refresh();
    await discussion.done(answer, form, sent);
    if (answer.applied) await refresh();
  } catch (error) {
    await explain(form, error);
  } finally {
    form.ariaBusy = null;
  }
});

document.addEventListener("input", ({ target }) => {
  if (target.matches("form.writing textarea")) keep(keyOf(target.form), target.value);
});
// What was typed before the scripts arrived is a draft too.
for (const early of document.querySelectorAll("form.writing textarea")) {
  if (early.value) keep(keyOf(early.form), together(draftOf(early.form), early.value));
}

document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || !event.target.matches("form.writing textarea")) return;
  event.target.form.requestSubmit(event.target.form.querySelector("button:not([type=button])"));
});

document.addEventListener("visibilitychange", () => document.hidden || refresh());
