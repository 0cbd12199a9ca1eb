/** Moving and pasting in the editable grids, and going to a place in the document. */

import { cellAt, headingsOf, moveOf, neighbour, placeBeyond, placeOf, reach } from "./cells.js";
import { pasteAt } from "./spans.js";
import { workbench } from "./state.js";

const exhibit = document.getElementById("exhibit");
const ENTRY = ".entry, .grid .unsent";

document.addEventListener("keydown", (event) => {
  const control = event.target;
  const cell = control.closest?.("td.entry");
  if (!cell || event.altKey) return;
  const { key, most } = event.key === "Enter" ? { key: event.shiftKey ? "ArrowUp" : "ArrowDown", most: 1 } : moveOf(event);
  if (event.shiftKey && event.key !== "Enter") return;
  if (control.matches("select")) {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
  } else {
    // Inside a cell's text the arrows move the caret, as they do in a spreadsheet.
    const { selectionStart: start, selectionEnd: end, value } = control;
    if ((key === "ArrowLeft" && start > 0) || (key === "ArrowRight" && end < value.length)) return;
  }
  const next = neighbour(cell, key, ENTRY, most)?.firstElementChild;
  if (!next) return;
  event.preventDefault();
  // It is brought into the exhibit's sight by the least scroll, where the browser would jump.
  next.focus({ preventScroll: exhibit.contains(next) });
  next.select?.();
});

// Tab would pass over the cells that are not yet sent, so the next one is put in its way.
exhibit.addEventListener("keydown", ({ key, shiftKey, target }) => {
  const cell = key === "Tab" && target.closest("table.grid[data-window] td");
  if (!cell) return;
  const table = cell.closest("table");
  const here = placeOf(cell);
  const arrow = shiftKey ? "ArrowLeft" : "ArrowRight";
  const start = { row: here.row + (shiftKey ? -1 : 1), column: shiftKey ? headingsOf(table).length - 1 : 0 };
  const inNextRow = () => (cellAt(table, start)?.matches(ENTRY) ? start : placeBeyond(table, start, arrow, ENTRY, 1));
  const next = placeBeyond(table, here, arrow, ENTRY, 1) ?? inNextRow();
  if (next) reach(table, next);
});

document.addEventListener("paste", (event) => {
  const cell = document.activeElement.closest("table.grid td.entry");
  const text = event.clipboardData.getData("text/plain");
  const { pasteInto } = event.target.dataset ?? {};
  if (pasteInto) workbench.edit([{ action: "paste", path: pasteInto, text }]);
  if (pasteInto || (cell && pasteAt(cell, text))) event.preventDefault();
});

// The list of other data is a menu: it goes back to its prompt, and what was added comes into sight.
exhibit.addEventListener("change", ({ target }) => {
  if (target.id !== "more-data") return;
  const before = new Set([...exhibit.querySelectorAll(".data-block")].map(({ id }) => id));
  const [edit] = JSON.parse(target.selectedOptions[0].dataset.edit);
  setTimeout(async () => {
    await workbench.settle();
    // What was added may belong to a coverage that is not in sight. Such an edit names it by its row, or its path.
    const place = edit?.row === undefined ? edit?.path : `data.coverages.${edit.row}.triangles.${edit.path}`;
    await workbench.open("data", "", place);
    target.value = "";
    const added = [...exhibit.querySelectorAll(".data-block")].filter(({ id }) => !before.has(id));
    (added.find(({ id }) => id === `section:${place}`) ?? added[0])?.querySelector("input")?.focus();
  });
});

/**
 * @param {string} path
 * @returns {string} The tab that has its control. The panel is beside every tab.
 */
function tabOf(path) {
  if (!path.startsWith("selections")) return "data";
  if (/claim_counts\.\w+\.factors\./.test(path)) return "claim-counts";
  if (/development\.\w+\.factors\./.test(path)) return "development";
  return /\.ultimate\.typed\b/.test(path) ? "loss-ratios" : workbench.tab;
}

/**
 * Bring a place in the document into sight: its control, or failing that the nearest one.
 * @param {string} path
 */
export async function show(path) {
  await workbench.open(tabOf(path), "", path);
  for (let keys = path.split("."); keys.length; keys.pop()) {
    const at = CSS.escape(keys.join("."));
    const found = [`[data-place="${at}"]`, `[data-path="${at}"]:not([type=range])`, `[data-path^="${at}."]`, `[data-into^="${at}"]`]
      .map((selector) => document.querySelector(selector))
      .find(Boolean);
    if (!found) continue;
    for (let fold = found.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    found.scrollIntoView({ block: "center", inline: "nearest" });
    return found.focus();
  }
}

document.addEventListener("click", ({ target }) => {
  const path = target.closest("[data-show]")?.dataset.show;
  if (path) show(path);
});
