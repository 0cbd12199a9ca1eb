/** The exhibit is the one thing that scrolls. This keeps what matters out from under its pinned headings. */

import { cellAt, headingsOf, placeOf, rowAt } from "./cells.js";

const exhibit = document.getElementById("exhibit");
const BLOCKS = ":scope > *, :is(.sheet, .data-block) .table-block";
/** So that the next cell's edge shows. */
const CLEARANCE = 4;
const MOST_BLANK_ROWS = 8;

/** @returns {{top: number, bottom: number, left: number, right: number}} The part of the window that shows the exhibit. */
export function frame() {
  const { top, left } = exhibit.getBoundingClientRect();
  const bottom = Math.min(top + exhibit.clientHeight, innerHeight);
  return { top: Math.max(top, 0), bottom, left, right: left + exhibit.clientWidth };
}

/**
 * @param {HTMLTableElement} table
 * @param {HTMLTableRowElement} row
 * @returns {{top: number, bottom: number, left: number, right: number}} The frame, less what is pinned over that row.
 */
export function clearFrame(table, row) {
  const isPinned = (part) => part && !part.contains(row) && getComputedStyle(part).position === "sticky";
  const height = (part) => (isPinned(part) ? part.offsetHeight : 0);
  const stub = row.querySelector("th");
  const charts = table.closest(".spread")?.querySelector(":scope > .charts");
  const isBeside = charts && getComputedStyle(charts.parentElement).flexDirection === "row";
  const { top, bottom, left, right } = frame();
  return {
    top: top + height(table.tHead),
    bottom: bottom - height(table.querySelector(":scope > .results")),
    left: left + (isPinned(stub) ? stub.offsetWidth + (stub.previousElementSibling?.offsetWidth ?? 0) : 0),
    right: isBeside ? Math.min(right, charts.getBoundingClientRect().left) : right,
  };
}

/**
 * Scroll by the least that leaves a cell in the clear.
 * @param {HTMLTableElement} table
 * @param {import("./cells.js").Place} place
 */
export function reveal(table, place) {
  const row = rowAt(table, place.row);
  if (!row || !exhibit.contains(table)) return;
  const shortfall = (start, end, from, to) => {
    if (start < from) return start - from - CLEARANCE;
    return end > to ? end - to + CLEARANCE : 0;
  };
  const clear = clearFrame(table, row);
  const { top, bottom } = row.getBoundingClientRect();
  exhibit.scrollTop += shortfall(top, bottom, clear.top, clear.bottom);
  const column = headingsOf(table)[place.column] ?? cellAt(table, place);
  // A table that is itself pinned does not move until the scroll has come back to it, so one step may not do.
  for (let tries = 0; column && tries < 100; tries += 1) {
    const { left, right } = column.getBoundingClientRect();
    const before = exhibit.scrollLeft;
    const by = shortfall(left, right, clear.left, clear.right);
    exhibit.scrollLeft += by * (tries + 1);
    if (exhibit.scrollLeft === before || by > 0) break;
  }
}

/** @type {WeakSet<Element>} */
const opened = new WeakSet();

// Old years may have only late link ratios. Such a triangle would open on an empty corner, so it opens on its latest year.
document.addEventListener("workbench:written", () => {
  const links = exhibit.querySelector("[data-steps]");
  if (!links || opened.has(links)) return;
  opened.add(links);
  const { ratios } = JSON.parse(links.dataset.steps).steps[0];
  const blanks = ratios.findIndex((ratio) => ratio !== null);
  if (blanks > MOST_BLANK_ROWS && !exhibit.scrollTop) reveal(links.querySelector("table"), { row: ratios.length - 1, column: -1 });
});

let pointing = false;
for (const name of ["pointerdown", "pointerup", "pointercancel", "keydown"]) {
  document.addEventListener(name, () => (pointing = name === "pointerdown"), true);
}

// A cell that is being clicked must not move from under the pointer.
exhibit.addEventListener("focusin", ({ target }) => {
  const cell = target.closest("tbody > tr > *");
  if (cell && !pointing) reveal(cell.closest("table"), cell.matches("th") ? { ...placeOf(cell), column: -1 } : placeOf(cell));
});

let lastBottom = 0;

// A message that opens at the foot of the page must not cover the cell that was typed in.
new ResizeObserver(() => {
  const cell = document.activeElement.closest("#exhibit tbody td");
  const box = cell?.getBoundingClientRect();
  const { top, bottom } = frame();
  if (cell && bottom < lastBottom && box.top > top && box.top < lastBottom) reveal(cell.closest("table"), placeOf(cell));
  lastBottom = bottom;
}).observe(exhibit);

exhibit.addEventListener("scroll", () => exhibit.classList.toggle("across", exhibit.scrollLeft > 16), { passive: true });

// While a wide table scrolls sideways, every other block goes only as far as its own right edge.
const widths = new ResizeObserver((entries) => {
  for (const { target, borderBoxSize } of entries) {
    if (target.isConnected) target.style.left = `min(0px, var(--room) - ${borderBoxSize[0].inlineSize}px)`;
    else widths.unobserve(target);
  }
});
/** @type {WeakSet<Element>} */
const measured = new WeakSet();

document.addEventListener("workbench:written", () => {
  for (const block of exhibit.querySelectorAll(BLOCKS)) {
    if (!measured.has(block)) widths.observe(block);
    measured.add(block);
  }
});
