/** Saving, and the way forward when someone else saved first. */

import { post } from "../http.js";
import { announce, workbench } from "./state.js";
import { toast } from "./toast.js";

const saveDialog = document.getElementById("save-dialog");
const conflictDialog = document.getElementById("conflict-dialog");
const note = document.getElementById("save-note");

/** @type {number | null} The revision that the conflict dialog describes. */
let onto = null;
let busy = false;

const unsaved = () => ({ document: workbench.document, revision: workbench.revision });

/**
 * @param {HTMLDialogElement} dialog
 * @param {string} message Empty to clear it.
 */
function complain(dialog, message) {
  Object.assign(dialog.querySelector("form > .notice.error"), { textContent: message, hidden: !message });
}

/**
 * Run one request at a time for a dialog. A stale save leads to the conflict dialog.
 * @param {HTMLDialogElement} dialog
 * @param {() => Promise<void>} work
 */
async function attempt(dialog, work) {
  if (busy) return;
  busy = true;
  complain(dialog, "");
  try {
    await work();
  } catch (error) {
    if (error.body?.conflict) {
      onto = error.body.onto;
      document.getElementById("conflict").innerHTML = error.body.conflict;
      saveDialog.close();
      if (!conflictDialog.open) conflictDialog.showModal();
    } else if (dialog.open) {
      complain(dialog, `${error.message} Your edits are kept in this browser.`);
      if (error.status === 401) workbench.open(workbench.tab);
    } else {
      toast(error.message, "error");
    }
  } finally {
    busy = false;
  }
}

/** @param {string} url */
function leaveFor(url) {
  workbench.forget();
  location.assign(url);
}

/** @returns {Promise<void>} */
export async function startSaving() {
  await workbench.settle();
  if (workbench.pending) return toast("The latest edits have not reached the server yet. They are kept in this browser.", "error");
  if (!workbench.valid) return toast("Nothing was saved. Mend the entry named below first.", "error");
  if (!workbench.filing) return attempt(saveDialog, async () => leaveFor((await post(`${workbench.url}save/`)).url));
  if (!workbench.savable || saveDialog.open) return;
  const changes = document.getElementById("save-changes");
  changes.replaceChildren();
  complain(saveDialog, "");
  // The list is a courtesy: if it cannot be had, saving will say why.
  changes.innerHTML = await post(`${workbench.url}unsaved/`, unsaved()).then(({ html }) => html, () => "");
  saveDialog.showModal();
}

saveDialog.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(saveDialog, async () => {
    const asked = { ...unsaved(), note: note.value, as_copy: event.submitter?.value === "copy" };
    const answer = await post(`${workbench.url}save/`, asked);
    if (answer.url) return leaveFor(answer.url);
    note.value = "";
    saveDialog.close();
    await workbench.savedAs(asked.document, answer.revision);
    toast(`Saved as revision ${answer.revision}.`);
    announce("saved");
  });
});

conflictDialog.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(conflictDialog, async () => {
    const choices = Object.fromEntries(new FormData(event.target));
    const answer = await post(`${workbench.url}reapply/`, { ...unsaved(), onto, choices });
    conflictDialog.close();
    workbench.rebase(answer.base, answer.revision);
    await workbench.load(answer.document, answer.revision);
    toast(`Your edits are now on top of revision ${answer.revision}. Check the figures, then save.`);
  });
});

for (const dialog of [saveDialog, conflictDialog]) {
  dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());
}
