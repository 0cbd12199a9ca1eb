/** Choosing a cell of a study previews its selections in the workbench. */

import { workbench } from "../workbench/state.js";

const CELLS = "td[data-edits]";
const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

/** @type {{path: string, before: any, after: any}[]} What the last preview changed. */
let applied = [];
document.addEventListener("workbench:saved", () => (applied = []));

/**
 * @param {string} path
 * @returns {any}
 */
function valueAt(path) {
  return path.split(".").reduce((node, key) => node?.[key], workbench.document) ?? null;
}

/**
 * One preview replaces the last, except where the user has since changed that selection.
 * @param {HTMLElement} cell
 * @param {HTMLElement} notice
 */
async function preview(cell, notice) {
  await workbench.settle();
  const standing = applied.filter(({ path, after }) => JSON.stringify(valueAt(path)) === JSON.stringify(after));
  const edits = JSON.parse(cell.dataset.edits);
  applied = edits.map(({ path, value }) => {
    const earlier = standing.find((each) => each.path === path);
    return { path, before: earlier ? earlier.before : valueAt(path), after: value };
  });
  await workbench.edit([...standing.map(({ path, before }) => ({ path, value: before })), ...edits]);
  cell.closest(".study").querySelectorAll(".previewed").forEach((other) => other.classList.remove("previewed"));
  cell.classList.add("previewed");
  const same = document.getElementById("indication-change").textContent.trim() === cell.textContent;
  const caution = same ? "" : " The indication above is not this cell’s, because the workbench differs from what was studied.";
  notice.textContent = `Previewing ${cell.dataset.said}. It is not saved; Undo takes it back.${caution}`;
  notice.className = same ? "notice" : "notice warning";
  notice.hidden = false;
}

/** Forget the mark once an undo or another edit has replaced what was previewed. */
document.addEventListener("workbench:painted", () => {
  if (workbench.pending || applied.every(({ path, after }) => JSON.stringify(valueAt(path)) === JSON.stringify(after))) return;
  document.querySelector("td.previewed")?.classList.remove("previewed");
  document.getElementById("study-previewed")?.setAttribute("hidden", "");
});

/**
 * @param {HTMLTableCellElement} cell
 * @param {number[]} move
 * @returns {HTMLElement | undefined} The next cell that can be previewed, that way.
 */
function neighbour(cell, [down, across]) {
  const { rows } = cell.closest("table");
  for (let n = 1; ; n += 1) {
    const next = rows[cell.parentElement.rowIndex + n * down]?.cells[cell.cellIndex + n * across];
    if (!next || next.matches(CELLS)) return next;
  }
}

/**
 * A table is one stop for Tab, and the arrow keys move within it.
 * @param {HTMLElement} root
 * @param {HTMLElement} notice
 */
export function offerPreviews(root, notice) {
  for (const table of root.querySelectorAll(`table:has(${CELLS})`)) {
    const cells = [...table.querySelectorAll(CELLS)];
    const enter = (chosen) => cells.forEach((cell) => (cell.tabIndex = cell === chosen ? 0 : -1));
    enter(cells[0]);
    cells.forEach((cell) => cell.setAttribute("aria-description", "Press Enter to preview"));
    table.addEventListener("focusin", ({ target }) => enter(target));
    table.addEventListener("click", ({ target }) => target.matches(CELLS) && preview(target, notice));
    table.addEventListener("keydown", (event) => {
      if (event.key in MOVES) neighbour(event.target, MOVES[event.key])?.focus();
      else if (event.key === "Enter" || event.key === " ") preview(event.target, notice);
      else return;
      event.preventDefault();
    });
  }
}
