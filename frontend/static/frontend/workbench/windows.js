/** A large table has only the cells near the eye. This asks for the others as they come into sight. */

import { cellAt, cutOut, headingsOf, placeOf } from "./cells.js";
import { clearFrame, frame } from "./pinning.js";
import { sight } from "./sight.js";
import { workbench } from "./state.js";

const exhibit = document.getElementById("exhibit");
const WINDOWED = "table[data-window]";
/** In pixels beyond the frame: cells that near must be there, and cells that far are asked for with them. */
const NEAR = 60;
const FAR = 220;

const windowOf = (table) => sight.windows[table.id] ?? [...table.dataset.window.split(" ").map(Number), null];

/**
 * @param {DOMRect[]} boxes In order.
 * @param {"top" | "left"} start
 * @param {"bottom" | "right"} end
 * @param {{top: number, bottom: number, left: number, right: number}} edges
 * @param {number} margin
 * @returns {[number, number]} The first that is within the margin of the edges, and the one after the last.
 */
function within(boxes, start, end, edges, margin) {
  const first = boxes.filter((box) => box[end] < edges[start] - margin).length;
  return [first, boxes.filter((box) => box[start] <= edges[end] + margin).length];
}

/**
 * @param {HTMLTableElement} table
 * @returns {boolean} Whether it lacks cells that are in sight, or nearly.
 */
function moveWindow(table) {
  if (!table.checkVisibility()) return false;
  const boxes = (parts) => [...parts].map((part) => part.getBoundingClientRect());
  const rows = boxes(table.tBodies[0].rows);
  const columns = boxes(table.tHead ? headingsOf(table) : [table]);
  const edges = { ...frame(), right: clearFrame(table, table.tBodies[0].rows[0]).right };
  const cellsWithin = (margin) => [...within(rows, "top", "bottom", edges, margin), ...within(columns, "left", "right", edges, margin)];
  const [top, bottom, left, right] = cellsWithin(NEAR);
  const had = windowOf(table);
  if (top >= bottom || left >= right) return false;
  const lacks = top < had[0] || bottom > had[1] || left < had[2] || right > had[3];
  if (lacks) {
    sight.windows[table.id] = [...cellsWithin(FAR), had[4]];
  } else {
    // The first window is made for any screen. What is far from this one need not be made again at each edit.
    const far = cellsWithin(FAR);
    sight.windows[table.id] = [...far.map((edge, side) => (side % 2 ? Math.min : Math.max)(edge, had[side])), had[4]];
  }
  return lacks;
}

let looking = 0;

function look() {
  looking ||= requestAnimationFrame(() => {
    looking = 0;
    if ([...exhibit.querySelectorAll(WINDOWED)].filter(moveWindow).length) workbench.scrolled();
  });
}

const sizes = new ResizeObserver((entries) => {
  for (const { target } of entries) if (!target.isConnected) sizes.unobserve(target);
  look();
});
sizes.observe(exhibit);
for (const name of ["scroll", "toggle"]) document.addEventListener(name, look, { capture: true, passive: true });

/** @type {HTMLElement | null} It has the focus in place of a cell not yet sent, and has not been typed in. */
let standIn = null;

// The cell with the focus is sent wherever the window goes, so that typing goes on in it.
exhibit.addEventListener("focusin", ({ target }) => {
  const cell = target.closest(`${WINDOWED} td`);
  standIn = cell?.matches(".coming") && !target.value ? target : null;
  if (!cell) return;
  const table = cell.closest("table");
  const { row, column } = placeOf(cell);
  sight.windows[table.id] = [...windowOf(table).slice(0, 4), [row, column]];
  if (cell.matches(".coming")) workbench.scrolled();
});
exhibit.addEventListener("input", () => (standIn = null));

/**
 * An answer that was asked for before the focus moved may lack the cell that has it now. That cell stays as it is.
 * @param {DocumentFragment} wanted
 */
export function spareFocus(wanted) {
  const cell = document.activeElement.closest(`${WINDOWED} td`);
  const table = cell && wanted.getElementById(cell.closest("table").id);
  const run = table && cellAt(table, placeOf(cell));
  if (!run?.matches(".unsent")) return;
  cutOut(run, placeOf(cell).column).toggleAttribute("data-keep");
  cell.classList.add("coming");
  workbench.scrolled();
}

/** @type {WeakSet<Element>} */
const watched = new WeakSet();

document.addEventListener("workbench:written", () => {
  for (const table of exhibit.querySelectorAll(WINDOWED)) {
    if (!watched.has(table)) sizes.observe(table);
    watched.add(table);
  }
  if (standIn !== document.activeElement || standIn.closest(".coming")) return;
  // It has arrived, so what would have happened as it took the focus happens now.
  if (standIn.select) standIn.select();
  else standIn.dispatchEvent(new FocusEvent("focusin", { bubbles: true }));
  standIn = null;
});

/**
 * @param {HTMLTableElement} table
 * @returns {Promise<HTMLTableElement>} It, or a copy with the cells that it lacks. Edits on their way are in it.
 */
export async function wholeTable(table) {
  await workbench.settle();
  if (!table.querySelector(".unsent, .coming")) return table;
  if (workbench.pending) throw new Error("The server cannot be reached.");
  const template = document.createElement("template");
  template.innerHTML = await workbench.exhibitWith({ [table.id]: [0, table.rows.length, 0, headingsOf(table).length || 1, null] });
  const whole = template.content.getElementById(table.id);
  if (!whole) throw new Error("The table is no longer in sight.");
  return whole;
}
