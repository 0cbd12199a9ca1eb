/** A range of a grid's cells: selecting it, and copying, clearing and filling it. The focus stays at its anchor. */

import { cellText, copyText, rowsText } from "../table-text.js";
import { cellAt, headingsOf, moveOf, placeBeyond, placeOf, rowAt } from "./cells.js";
import { clearFrame, reveal } from "./pinning.js";
import { workbench } from "./state.js";
import { toast } from "./toast.js";
import { wholeTable } from "./windows.js";

const exhibit = document.getElementById("exhibit");
const spoken = document.getElementById("span-said");
const CELL = "table.grid td.entry";
/** The most that a drag beyond the edge scrolls in a frame, in pixels. */
const FASTEST = 40;

/**
 * @typedef {import("./cells.js").Place} Place
 * @typedef {{table: HTMLTableElement, top: number, left: number, height: number, width: number}} Span
 */

/** @type {{table: HTMLTableElement, anchor: Place, head: Place} | null} Null while one cell alone is selected. */
let selected = null;
/** @type {Element[]} */
let marked = [];
/** @type {{text: string, block: string[][]} | null} The last range copied, which pastes back cell for cell. */
let copied = null;

const rowCount = (table) => table.tBodies[0].rows.length;
const counting = (from, count) => Array.from({ length: count }, (_, index) => from + index);
const focusedCell = () => document.activeElement.closest(CELL);

/**
 * @param {HTMLTableCellElement} cell With the focus.
 * @returns {Span}
 */
function spanAt(cell) {
  const { anchor, head } = selected ?? { anchor: placeOf(cell), head: placeOf(cell) };
  return {
    table: cell.closest("table"),
    top: Math.min(anchor.row, head.row),
    left: Math.min(anchor.column, head.column),
    height: Math.abs(anchor.row - head.row) + 1,
    width: Math.abs(anchor.column - head.column) + 1,
  };
}

/**
 * @param {Span} span
 * @returns {(HTMLTableCellElement | undefined)[][]}
 */
function cellsIn({ table, top, left, height, width }) {
  return counting(top, height).map((row) => counting(left, width).map((column) => cellAt(table, { row, column })));
}

const fits = ({ table, top, left, height, width }) => top + height <= rowCount(table) && left + width <= headingsOf(table).length;

function mark() {
  for (const cell of marked) cell.classList.remove("spanned");
  marked = [];
  const cell = focusedCell();
  if (selected && !(cell?.closest("table") === selected.table && fits(spanAt(cell)))) selected = null;
  if (!selected) return;
  const span = spanAt(cell);
  const cells = cellsIn(span).flat().filter((each) => each?.matches(".entry"));
  const years = counting(span.top, span.height).map((row) => rowAt(span.table, row).cells[0]);
  marked = [...cells, ...years, ...headingsOf(span.table).slice(span.left, span.left + span.width)];
  for (const each of marked) each.classList.add("spanned");
  spoken.textContent = `${span.height} by ${span.width} cells selected`;
}

/**
 * @param {HTMLTableCellElement} cell The anchor.
 * @param {Place} head
 */
function select(cell, head) {
  const anchor = placeOf(cell);
  selected = anchor.row === head.row && anchor.column === head.column ? null : { table: cell.closest("table"), anchor, head };
  mark();
}

function collapse() {
  if (!selected) return;
  selected = null;
  mark();
}

/**
 * @param {Span} span
 * @param {object} how See `frontend.workbench.edits.Edit`.
 */
function edit({ table, top, left, height, width }, how) {
  workbench.edit([{ path: table.id, row: Number(rowAt(table, top).dataset.row), column: left, height, width, ...how }]);
}

/** @param {Span} span One row is filled from the row above, as in a spreadsheet. */
function fillDown(span) {
  const filled = span.height > 1 ? span : { ...span, top: span.top - 1, height: 2 };
  if (filled.top >= 0) edit(filled, { action: "fill_down" });
}

/** @param {Span} span */
function fillRight(span) {
  const filled = span.width > 1 ? span : { ...span, left: span.left - 1, width: 2 };
  if (filled.left >= 0) edit(filled, { action: "fill_right" });
}

/**
 * @param {KeyboardEvent} event
 * @param {HTMLTableCellElement} cell
 * @returns {boolean} Whether the key was for the range.
 */
function extend(event, cell) {
  const { key, most } = moveOf(event);
  const { selectionStart: start, selectionEnd: end, value } = event.target;
  // Within a cell's text, Shift selects text first.
  if (!selected && ((key === "ArrowLeft" && start > 0) || (key === "ArrowRight" && end < value.length))) return false;
  const table = cell.closest("table");
  const from = selected?.head ?? placeOf(cell);
  // A range is a rectangle, so a single step may go where a triangle has no cell.
  const head = placeBeyond(table, from, key, most === Infinity ? ".entry, .unsent" : "td", most);
  if (head && head.column < headingsOf(table).length) {
    select(cell, head);
    reveal(table, head);
  }
  return key.startsWith("Arrow");
}

/**
 * @param {KeyboardEvent} event
 * @param {HTMLTableCellElement} cell
 * @returns {boolean} Whether the key was for the range.
 */
function obey(event, cell) {
  const command = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  if (event.shiftKey) return extend(event, cell);
  if (command === "d") fillDown(spanAt(cell));
  // Without a range Ctrl+R reloads, as whoever presses it expects.
  else if (!selected) return false;
  else if (command === "r") fillRight(spanAt(cell));
  else if (event.key === "Delete" || event.key === "Backspace") edit(spanAt(cell), { action: "fill" });
  else if (event.key === "Escape") collapse();
  else {
    if (moveOf(event).key.startsWith("Arrow")) collapse();
    // Typing replaces the anchor's text, as in a spreadsheet.
    if (event.key.length === 1 && !command) event.target.select?.();
    return false;
  }
  return true;
}

document.addEventListener(
  "keydown",
  (event) => {
    const cell = event.target.closest?.(CELL);
    if (!cell || event.altKey || !obey(event, cell)) return;
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);

for (const name of ["focusin", "input"]) document.addEventListener(name, collapse);
document.addEventListener("workbench:written", mark);

/**
 * @param {HTMLTableElement} table
 * @param {{clientX: number, clientY: number}} pointer
 * @returns {Place} The nearest to it.
 */
function placeUnder(table, { clientX, clientY }) {
  const last = (parts, edge, at) => Math.max([...parts].findLastIndex((part) => part.getBoundingClientRect()[edge] <= at), 0);
  return { row: last(table.tBodies[0].rows, "top", clientY), column: last(headingsOf(table), "left", clientX) };
}

/**
 * @param {HTMLTableCellElement} cell
 * @param {MouseEvent} pointer
 */
function drag(cell, pointer) {
  const table = cell.closest("table");
  const dragging = new AbortController();
  const { signal } = dragging;
  const beyond = (at, from, to) => Math.max(Math.min(at - from, 0), -FASTEST) + Math.min(Math.max(at - to, 0), FASTEST);
  const follow = () => {
    if (!cell.isConnected || focusedCell() !== cell) return;
    const head = placeUnder(table, pointer);
    const had = selected?.head ?? placeOf(cell);
    if (head.row !== had.row || head.column !== had.column) select(cell, head);
  };
  const scroll = () => {
    if (signal.aborted) return;
    if (selected && cell.isConnected && exhibit.contains(table)) {
      const { top, bottom, left, right } = clearFrame(table, cell.parentElement);
      const box = table.getBoundingClientRect();
      const across = Math.min(beyond(pointer.clientX, left, right), Math.max(box.right - right, 0));
      const down = Math.min(beyond(pointer.clientY, top, bottom), Math.max(box.bottom - bottom, 0));
      exhibit.scrollBy(across, down < 0 && selected.head.row === 0 ? 0 : down);
      follow();
    }
    requestAnimationFrame(scroll);
  };
  const move = (event) => {
    if (!event.buttons) return dragging.abort();
    pointer = event;
    follow();
  };
  document.addEventListener("mousemove", move, { signal });
  document.addEventListener("mouseup", () => dragging.abort(), { signal });
  // Dragging from selected text would carry that text away.
  document.addEventListener("dragstart", (event) => event.preventDefault(), { signal });
  requestAnimationFrame(scroll);
}

document.addEventListener("mousedown", (event) => {
  const table = event.target.closest?.("table.grid td")?.closest("table");
  const anchor = focusedCell();
  if (event.button) return;
  if (event.shiftKey && anchor && anchor.closest("table") === table) {
    event.preventDefault();
    return select(anchor, placeUnder(table, event));
  }
  // A press on the exhibit's scroll bar leaves the range.
  if (event.target !== exhibit) collapse();
  if (table && event.target.matches("input")) drag(event.target.closest("td"), event);
});

/**
 * @param {Span} span
 * @returns {string}
 */
function textOf(span) {
  const cells = cellsIn(span).map((line) => line.map((cell) => (cell?.matches(".entry") ? cell : null)));
  const text = rowsText(cells.map((line) => line.map((cell) => (cell ? cellText(cell) : ""))), "\t");
  copied = { text, block: cells.map((line) => line.map((cell) => cell?.firstElementChild.value ?? "")) };
  return text;
}

/** @param {ClipboardEvent} event */
async function copy(event) {
  const cell = focusedCell();
  if (!selected || !cell || event.defaultPrevented) return;
  event.preventDefault();
  const span = spanAt(cell);
  if (workbench.pending || cellsIn(span).flat().some((each) => each?.matches(".unsent, .coming"))) {
    try {
      await copyText(wholeTable(span.table).then((table) => textOf({ ...span, table })));
    } catch (error) {
      return toast(`Nothing was copied. ${error.message}`, "error");
    }
  } else {
    event.clipboardData.setData("text/plain", textOf(span));
  }
  if (event.type === "cut") edit(span, { action: "fill" });
}

for (const name of ["copy", "cut"]) document.addEventListener(name, copy);

/**
 * One value fills a range, and a range that was copied here goes back cell for cell. The server reads any other block.
 * @param {HTMLTableCellElement} cell With the focus.
 * @param {string} text
 * @returns {boolean} False for one value in one cell, which is typing.
 */
export function pasteAt(cell, text) {
  const span = spanAt(cell);
  const block = copied?.text.replaceAll("\r", "") === text.replaceAll("\r", "") ? copied.block : null;
  const landing = block && { ...span, height: block.length, width: block[0].length };
  if (landing && fits(landing)) edit(landing, { action: "fill", block });
  else if (/[\t\n]/.test(text.trimEnd())) edit(span, { action: "paste", text });
  else if (!selected) return false;
  else if (text.trim()) edit(span, { action: "fill", text: text.trim() });
  return true;
}
