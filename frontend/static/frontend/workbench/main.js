/** The workbench's frame: its buttons, tabs and shortcuts, and word of the connection. */

import "./choosing.js";
import { takeEarlyEntries } from "./controls.js";
import "./figures.js";
import "./graphs.js";
import "./grid.js";
import "./guide.js";
import { paint, paintFirst } from "./paint.js";
import "./range.js";
import { startSaving } from "./saving.js";
import { partIn, sight } from "./sight.js";
import { workbench } from "./state.js";
import "./switching.js";
import { toast } from "./toast.js";

const byId = (id) => document.getElementById(id);

async function discard() {
  await workbench.discard();
  toast("Discarded the unsaved edits. Undo brings them back.");
}

const ACTIONS = { undo: () => workbench.undo(), redo: () => workbench.redo(), discard, save: startSaving };
for (const [id, action] of Object.entries(ACTIONS)) byId(id)?.addEventListener("click", action);

function showState() {
  const { can, dirty, savable, pending } = workbench;
  for (const [id, enabled] of Object.entries({ ...can, discard: dirty, save: savable || pending })) {
    byId(id)?.toggleAttribute("disabled", !enabled);
  }
}
document.addEventListener("workbench:state", showState);

document.addEventListener("workbench:connection", ({ detail: error }) => {
  const notice = byId("connection");
  notice.hidden = !error;
  document.body.classList.toggle("away", Boolean(error));
  if (!error) return;
  const kept = workbench.unkept ? "Keep this page open: the browser has no room for your edits" : "Your edits are kept in this browser";
  const text = `${error.message} ${kept}, and the figures shown may be out of date. Trying again…`;
  if (notice.firstElementChild.textContent !== text) notice.firstElementChild.textContent = text;
  notice.lastElementChild.hidden = error.status !== 401 && error.status !== 403;
});

byId("tabs").addEventListener("click", (event) => {
  const { tab } = event.target.dataset;
  if (!tab || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  workbench.open(tab);
});
addEventListener("popstate", () => {
  sight.part = partIn(location.search);
  workbench.open(location.pathname.split("/").at(-2));
});

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog[open]")) return;
  const name = { z: event.shiftKey ? "redo" : "undo", y: "redo", s: "save" }[event.key.toLowerCase()];
  // Text that is not part of the document, such as a comment, has the browser's own undo.
  if (!name || (name !== "save" && event.target.matches("textarea, input:not([data-path])"))) return;
  event.preventDefault();
  ACTIONS[name]();
});

addEventListener("beforeunload", (event) => {
  if (workbench.unkept) event.preventDefault();
});

workbench.paint = paint;
if (workbench.restore()) {
  workbench.settle().then(() => workbench.dirty && toast("Your unsaved edits are back. Discard drops them."));
} else {
  paintFirst();
}
takeEarlyEntries();
showState();
