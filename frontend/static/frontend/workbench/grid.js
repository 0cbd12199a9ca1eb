/** Arrow keys and block paste in the editable grids. */

import { neighbour } from "./cells.js";
import { workbench } from "./state.js";

const exhibit = document.getElementById("exhibit");

exhibit.addEventListener("keydown", (event) => {
  const control = event.target;
  const cell = control.closest("td.entry");
  if (!cell || event.altKey || event.ctrlKey || event.metaKey) return;
  const key = event.key === "Enter" ? (event.shiftKey ? "ArrowUp" : "ArrowDown") : event.key;
  if (control.matches("select")) {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
  } else {
    // Inside a cell's text the arrows move the caret, as they do in a spreadsheet.
    const { selectionStart: start, selectionEnd: end, value } = control;
    if ((key === "ArrowLeft" && start > 0) || (key === "ArrowRight" && end < value.length)) return;
  }
  const next = neighbour(cell, key, (other) => other.matches(".entry"))?.firstElementChild;
  if (!next || (event.shiftKey && event.key !== "Enter")) return;
  event.preventDefault();
  next.focus();
  next.select?.();
});

document.addEventListener("paste", (event) => {
  const cell = event.target.closest?.("table.grid td.entry");
  const text = event.clipboardData.getData("text/plain");
  const { pasteInto } = event.target.dataset ?? {};
  if (pasteInto) {
    event.preventDefault();
    workbench.edit([{ action: "paste", path: pasteInto, text }]);
    return;
  }
  if (!cell || !/[\t\n]/.test(text.trimEnd())) return;
  event.preventDefault();
  const [path, row] = [cell.closest("table").id, Number(cell.parentElement.dataset.row)];
  workbench.edit([{ action: "paste", path, row, column: cell.cellIndex - 1, text }]);
});

// The list of other data is a menu: it goes back to its prompt, and what was added comes into sight.
exhibit.addEventListener("change", ({ target }) => {
  if (target.id !== "more-data") return;
  const before = new Set(exhibit.querySelectorAll(".data-block"));
  setTimeout(async () => {
    await workbench.settle();
    target.value = "";
    const added = [...exhibit.querySelectorAll(".data-block")].find((block) => !before.has(block));
    added?.querySelector("input")?.focus();
  });
});

/**
 * Bring a place in the document into sight: its control, or failing that the nearest one.
 * @param {string} path
 */
async function show(path) {
  if (!path.startsWith("selections")) await workbench.open("data");
  else if (/claim_counts\.\w+\.factors\./.test(path)) await workbench.open("claim-counts");
  else if (/development\.\w+\.factors\./.test(path)) await workbench.open("development");
  else if (path.includes(".ultimate.typed.")) await workbench.open("loss-ratios");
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
