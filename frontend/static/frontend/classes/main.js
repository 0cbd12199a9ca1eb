/** Loads what classes need when they are first met, so that other filings go without it. */

import { workbench } from "../workbench/state.js";

/** @type {typeof import("./tab.js") | undefined} Once it is here, the table is painted in the same frame as the rest. */
let tab;

async function showTab() {
  if (!document.getElementById("class-rows")) return;
  tab ??= await import("./tab.js");
  tab.refresh();
}

document.addEventListener("workbench:painted", showTab);
showTab();

document.addEventListener("click", async ({ target }) => {
  if (!target.closest("[data-import-classes]")) return;
  const { openImport } = await import("./importing.js");
  await workbench.settle();
  const edits = await openImport(workbench.document);
  if (!edits) return;
  await workbench.edit(edits);
  if (workbench.valid) workbench.open("classes");
});

// An explanation or a comment may lead to a figure that is not on the screen.
document.addEventListener("workbench:figure", async ({ detail: { id } }) => {
  if (!document.getElementById("class-rows")) return;
  if (!tab) await showTab();
  tab.showFigure(id);
});
