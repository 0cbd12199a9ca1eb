/** Loads what classes need when they are first met, so that other filings go without it. */

import { workbench } from "../workbench/state.js";

async function showTab() {
  if (document.getElementById("class-rows")) (await import("./tab.js")).refresh();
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
  if (document.getElementById("class-rows")) (await import("./tab.js")).showFigure(id);
});
