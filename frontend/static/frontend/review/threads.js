/** Review inside the workbench: markers, the threads on what is chosen, and the buttons in the header. */

import { post } from "../http.js";
import { chooseFigure } from "../workbench/figures.js";
import { openedQuery } from "../workbench/sight.js";
import { workbench } from "../workbench/state.js";
import { toast } from "../workbench/toast.js";
import { element, openDialog } from "./dialogs.js";
import { complain, discussion, filingUrl, refresh } from "./discussion.js";
import { listener, noteSeen } from "./news.js";
import { noteOpenScenario, previewedSelections, saveScenario, suggest } from "./proposing.js";
import { ThreadPanel, threadsOn } from "./thread_panel.js";

const MARKED = { figure: ["#exhibit", "data-figure"], selection: ["main", "data-note"], exhibit: ["#tabs", "data-tab"] };
const slot = document.getElementById("inspector-comments");

/** @type {ThreadPanel | null} In the drawer. */
let chosen = null;
/** @type {ThreadPanel | null} In a dialog. */
let raised = null;
let linked = Number(location.hash.match(/^#thread-(\d+)$/)?.[1]);

const button = (id, text, title, action) => element("button", { id, type: "button", title, hidden: true, onclick: action }, text);
const buttons = {
  comment: button("comment-on-exhibit", "Comment", "Threads on this exhibit", () => raise(exhibit())),
  suggest: button("suggest", "Suggest", "Send the previewed selections with a comment", () => suggest(inSight())),
  scenario: button("save-scenario", "Save as scenario", "Keep the previewed selections under a name", saveScenario),
};
document.getElementById("workbench-actions").append(...Object.values(buttons));

/** @returns {{anchor: string, target: string, label: string}} On a tab that is no exhibit, such as Studies, the filing. */
function exhibit() {
  const title = discussion.listing.exhibits[workbench.tab] && document.querySelector("#tabs [aria-current]").textContent;
  return title ? { anchor: "exhibit", target: workbench.tab, label: `The ${title} exhibit` } : { anchor: "filing", target: "", label: "The whole filing" };
}

/** @returns {{anchor: string, target: string, label: string}[]} */
function inSight() {
  if (!chosen) return [exhibit()];
  const heading = [...document.querySelectorAll("#inspector h2")].find((h2) => h2.offsetParent && !slot.contains(h2));
  return [{ ...chosen.subject, label: heading?.textContent ?? `The chosen ${chosen.subject.anchor}` }, exhibit()];
}

/** @param {{anchor: string, target: string, label?: string}} subject */
function raise({ anchor, target, label = "" }) {
  const panel = (raised = new ThreadPanel({ anchor, target }, label ? `Comments on ${label.replace("The", "the")}` : "Comments"));
  const close = element("button", { type: "button", onclick: () => dialog.close() }, "Close");
  const all = element("a", { href: `${filingUrl}comments/` }, "All comments on this filing");
  const dialog = openDialog("Comments", panel.element, element("div", { className: "actions apart" }, all, close));
  panel.element.querySelector(".thread:not(.resolved), .new-thread textarea")?.focus();
  dialog.addEventListener("close", () => (raised = raised === panel ? null : raised));
}

/** @param {{anchor: string, target: string} | null} subject */
function choose(subject) {
  if (subject && subject.anchor === chosen?.subject.anchor && subject.target === chosen.subject.target) return;
  chosen = subject && new ThreadPanel(subject, "Comments");
  slot.replaceChildren(...(chosen ? [chosen.element] : []));
}

/** It runs after every repaint, so it passes over the page once, however many threads there are. */
function mark() {
  if (!discussion.listing) return;
  for (const place of document.querySelectorAll("[data-threads]")) {
    delete place.dataset.threads;
    if (place.title.includes("open thread")) place.removeAttribute("title");
  }
  for (const [anchor, [within, attribute]] of Object.entries(MARKED)) {
    const counts = new Map();
    for (const thread of discussion.listing.threads) {
      if (thread.anchor === anchor && !thread.resolved) counts.set(thread.target, (counts.get(thread.target) ?? 0) + 1);
    }
    for (const place of counts.size ? document.querySelectorAll(`${within} [${attribute}]`) : []) {
      const count = counts.get(place.getAttribute(attribute));
      if (!count) continue;
      place.dataset.threads = count;
      place.title = count === 1 ? "1 open thread" : `${count} open threads`;
    }
  }
  showButtons();
}

function showButtons() {
  const { canComment, canSuggest } = discussion.listing;
  const here = threadsOn(exhibit());
  const open = here.filter(({ resolved }) => !resolved).length;
  buttons.comment.textContent = open ? `Comment (${open})` : "Comment";
  buttons.comment.hidden = !canComment && !here.length;
  buttons.suggest.hidden = !canSuggest;
  buttons.scenario.hidden = !canComment;
  document.body.classList.toggle("may-suggest", canSuggest && workbench.savable);
}

/** @param {import("./discussion.js").Thread} thread Named in the address, by a link on the Comments page. */
async function goTo(thread) {
  const { anchor, target } = thread;
  await workbench.settle();
  if (anchor === "figure") await chooseFigure(target);
  if (anchor === "exhibit") await workbench.open(target);
  if (anchor === "selection") await workbench.open(workbench.tab, "", target);
  const note = document.querySelector(`[data-note="${CSS.escape(target)}"]`);
  for (let fold = note?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  note?.scrollIntoView({ block: "center" });
  note?.click();
  if (anchor !== "figure" && !note) raise(target === exhibit().target ? exhibit() : thread);
  (raised ?? chosen).reveal(thread.id);
}

/**
 * Move the workbench to the revision that a suggestion made, with any unsaved edits on top.
 * @param {{applied: number, message: string}} answer
 */
async function catchUp({ applied, message }) {
  await workbench.settle();
  const { document: mine, revision, dirty } = workbench;
  // Someone who opened a scenario or an earlier revision stays there.
  const merged = !openedQuery() && (await post(`${workbench.url}reapply/`, { document: mine, revision, onto: applied }).catch(() => null));
  if (merged && !workbench.pending && JSON.stringify(workbench.document) === JSON.stringify(mine)) {
    workbench.rebase(merged.base, merged.revision);
    await workbench.load(merged.document, merged.revision);
    return toast(workbench.dirty ? `${message} Your unsaved edits are on top of it.` : message);
  }
  await workbench.open(workbench.tab);
  toast(dirty ? `${message} Your unsaved edits are kept as they were; when you save, you can put them on top of it.` : message);
}

listener.hear = async ({ said, saved, revision }, newRevision) => {
  if (newRevision && saved && revision > workbench.revision) {
    await workbench.settle();
    // Nobody's unsaved edits are moved onto another revision without their asking.
    if (workbench.dirty) await workbench.open(workbench.tab).then(() => toast(`${saved} Your unsaved edits are kept.`));
    else await catchUp({ applied: revision, message: saved });
    noteSeen(workbench.revision);
  } else if (said && document.getElementById("toast").hidden) {
    toast(said);
  }
  await refresh();
};

discussion.show = () => {
  noteOpenScenario();
  mark();
  chosen?.update();
  raised?.update();
  const thread = discussion.listing.threads.find(({ id }) => id === linked);
  linked = NaN;
  if (thread) goTo(thread);
};

discussion.seen = async (form) => {
  const attached = form.dataset.draft === "suggestion" || (form.elements.attach?.checked && form.elements.attach.offsetParent);
  return { selections: attached ? await previewedSelections() : null, revision: workbench.revision };
};

discussion.done = async (answer, form, sent) => {
  if (answer.applied) return catchUp(answer);
  if (form.dataset.draft === "suggestion") form.closest("dialog")?.close();
  else if (document.activeElement === document.body) (raised ?? chosen)?.element.querySelector(".new-thread textarea")?.focus();
  const unchanged = !workbench.pending && JSON.stringify(workbench.document.selections) === JSON.stringify(sent.selections);
  // A reviewer's trial has served its purpose. Left in place, it would hide what the actuary does next.
  if (!answer.savedSelections || workbench.canSave || workbench.scenario || !unchanged) return toast(answer.message);
  await workbench.load({ ...workbench.document, selections: answer.savedSelections });
  toast(`${answer.message} The saved selections are back on your screen; Undo returns to yours.`);
};

document.addEventListener("click", async ({ target }) => {
  if (!target.dataset?.try) return;
  try {
    await previewedSelections();
    const asked = JSON.stringify(workbench.document);
    const tried = await post(target.dataset.try, { document: workbench.document });
    if (workbench.pending || JSON.stringify(workbench.document) !== asked) return;
    target.closest("dialog")?.close();
    await workbench.load(tried.document);
    toast("This is a preview of the suggestion. Nothing is saved, and Undo goes back.");
  } catch (error) {
    complain(target.form, error.message);
  }
});

document.addEventListener("workbench:figure", ({ detail: { id } }) => choose(id ? { anchor: "figure", target: id } : null));
document.addEventListener("workbench:selection", ({ detail: { path } }) => choose({ anchor: "selection", target: path }));
document.addEventListener("workbench:painted", mark);
document.addEventListener("workbench:saved", refresh);
refresh();
noteSeen(workbench.revision);
