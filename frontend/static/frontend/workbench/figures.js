/** Choosing a figure or a selection, by mouse or keyboard, and the drawer that opens for it. */

import { moveOf, neighbour, placeOf } from "./cells.js";
import { reveal } from "./pinning.js";
import { announce, workbench } from "./state.js";

/** Figures on which a click makes a selection, and does not explain. */
const ACTING = "td:is([data-exclude], [data-edit], [data-choose])";
/** A figure to move to, which may not have been sent yet. */
const FIGURE = ":is([data-figure], .unsent, .coming):not(.entry)";
const exhibit = document.getElementById("exhibit");
const inspector = document.getElementById("inspector");
const reasonForm = document.getElementById("inspector-reason");
const reason = document.getElementById("reason");

/** @type {string | null} */
let chosen = null;
/** @type {HTMLElement | null} Where the focus returns when the drawer closes. */
let opener = null;

const cellsOf = (id) => [...exhibit.querySelectorAll(`td[data-figure="${CSS.escape(id)}"]`)];
const isFigure = (cell) => !cell.matches(".entry");

function mark() {
  for (const cell of exhibit.querySelectorAll("td.chosen")) cell.classList.remove("chosen");
  for (const cell of chosen ? cellsOf(chosen) : []) cell.classList.add("chosen");
}

/** @param {HTMLElement} cell Becomes its table's one stop for the Tab key. */
function focusCell(cell) {
  if (!isFigure(cell)) return cell.firstElementChild.focus();
  cell.closest("table").querySelector("td[tabindex]")?.removeAttribute("tabindex");
  cell.tabIndex = 0;
  cell.focus({ preventScroll: Boolean(cell.closest(".sheet")) });
}

/** @param {HTMLElement} cell */
function choose(cell) {
  chosen = cell.dataset.figure;
  opener = isFigure(cell) ? cell : cell.firstElementChild;
  inspector.hidden = false;
  reasonForm.hidden = true;
  focusCell(cell);
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  reveal(cell.closest("table"), placeOf(cell));
  mark();
  announce("figure", { id: chosen });
}

/**
 * Open the tab that shows a figure, and choose it.
 * @param {string} id
 * @returns {Promise<void>}
 */
export async function chooseFigure(id) {
  const wasThere = cellsOf(id).length > 0;
  if (!wasThere) await workbench.open(workbench.tab, id);
  const [cell] = cellsOf(id);
  if (cell && !wasThere) cell.scrollIntoView({ block: "center", inline: "nearest" });
  if (cell) return choose(cell);
  chosen = id;
  inspector.hidden = false;
  reasonForm.hidden = true;
  mark();
  announce("figure", { id });
}

function showReason() {
  const path = reason.dataset.path?.replace("selections.reasons.", "");
  if (!path || reason === document.activeElement || workbench.awaits(reason.dataset.path)) return;
  reason.value = workbench.document.selections?.reasons?.[path] ?? "";
}

/** @param {HTMLElement} button The note beside a selection. */
function chooseSelection(button) {
  const path = button.dataset.note;
  close();
  opener = button;
  inspector.hidden = reasonForm.hidden = false;
  reasonForm.querySelector("h2").textContent = button.ariaLabel.replace("Reason and comments: ", "");
  reason.dataset.path = `selections.reasons.${path}`;
  reason.blur();
  showReason();
  reason.focus();
  announce("selection", { path });
}

function close() {
  chosen = null;
  inspector.hidden = true;
  mark();
  announce("figure", { id: null });
}

function closeAndReturn() {
  close();
  opener?.focus({ preventScroll: true });
}

exhibit.addEventListener("click", (event) => {
  const cell = event.target.closest("td[data-figure]");
  if (!cell) return;
  const edits = cell.matches(ACTING);
  if (isFigure(cell) ? !edits || event.shiftKey : event.altKey) choose(cell);
  else if (edits) focusCell(cell);
});

exhibit.addEventListener("contextmenu", (event) => {
  const cell = event.target.closest(ACTING);
  if (!cell) return;
  event.preventDefault();
  choose(cell);
});

exhibit.addEventListener("keydown", (event) => {
  const cell = event.target.closest("td[data-figure], td[tabindex]");
  if (!cell || (!isFigure(cell) && !(event.altKey && event.key === "Enter"))) return;
  const { key, most } = moveOf(event);
  const next = neighbour(cell, key, FIGURE, most);
  if (key === "Enter" && cell.dataset.figure) choose(cell);
  else if (event.key === " ") cell.click();
  else if (next) focusCell(next);
  else return;
  event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-note]")) chooseSelection(target);
  if (target.id === "inspector-close") closeAndReturn();
});

document.addEventListener("keydown", (event) => {
  if (inspector.hidden || document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") closeAndReturn();
  if (event.key === "F6") {
    event.preventDefault();
    (inspector.contains(document.activeElement) ? opener : inspector)?.focus();
  }
});

document.addEventListener("workbench:painted", () => {
  for (const table of exhibit.querySelectorAll("table")) {
    const stop = table.querySelector("td[tabindex]") ?? table.querySelector("td[data-figure]:not(.entry)");
    if (stop) stop.tabIndex = 0;
    // A table with a stop of its own scrolls by that.
    if (stop || table.querySelector("input")) table.closest(".table-scroll")?.removeAttribute("tabindex");
  }
  mark();
  showReason();
});
