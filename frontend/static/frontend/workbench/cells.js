/**
 * Moving among the cells of a table.
 *
 * In a large one, each run of cells that has not been sent is one `td.unsent`. A `td.coming` stands in for one of them.
 */

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** @typedef {{row: number, column: number}} Place From 0, without the headings. */

const headRows = (table) => table.tHead?.rows.length ?? 0;

/**
 * @param {HTMLTableElement} table
 * @returns {HTMLTableCellElement[]} One for each column.
 */
export function headingsOf(table) {
  return [...table.querySelectorAll(":scope > thead th[scope=col]:not(.stub)")];
}

/**
 * @param {HTMLTableCellElement} cell
 * @returns {Place}
 */
export function placeOf(cell) {
  let column = 0;
  for (let before = cell.previousElementSibling; before?.tagName === "TD"; before = before.previousElementSibling) {
    column += before.colSpan;
  }
  return { row: cell.parentElement.rowIndex - headRows(cell.closest("table")), column };
}

/**
 * @param {HTMLTableElement} table
 * @param {number} row
 * @returns {HTMLTableRowElement | undefined}
 */
export function rowAt(table, row) {
  return row < 0 ? undefined : table.rows[row + headRows(table)];
}

/**
 * @param {HTMLTableElement} table
 * @param {Place} place
 * @returns {HTMLTableCellElement | undefined} The cell that covers it.
 */
export function cellAt(table, { row, column }) {
  let cell = column < 0 ? null : rowAt(table, row)?.querySelector("th")?.nextElementSibling;
  for (let left = column; cell && left >= cell.colSpan; cell = cell.nextElementSibling) left -= cell.colSpan;
  return cell ?? undefined;
}

/**
 * Cut one cell out of a run that is not sent.
 * @param {HTMLTableCellElement} run
 * @param {number} column
 * @returns {HTMLTableCellElement}
 */
export function cutOut(run, column) {
  const before = column - placeOf(run).column;
  const rest = (colSpan) => (colSpan ? [Object.assign(run.cloneNode(), { colSpan })] : []);
  const cell = document.createElement("td");
  cell.className = "coming";
  run.replaceWith(...rest(before), cell, ...rest(run.colSpan - before - 1));
  return cell;
}

/**
 * The cell at a place. In a grid, one that stands in can be typed in at once, so no key goes astray on a slow line.
 * @param {HTMLTableElement} table
 * @param {Place} place
 * @returns {HTMLTableCellElement}
 */
export function reach(table, place) {
  const found = cellAt(table, place);
  if (!found.matches(".unsent")) return found;
  const cell = cutOut(found, place.column);
  if (!table.matches(".grid")) return cell;
  const heading = headingsOf(table)[place.column];
  const { kind, path, elsewhere } = JSON.parse(heading.dataset.cells);
  const row = cell.parentElement;
  const id = elsewhere?.[row.dataset.row] ?? path.replace("{}", row.dataset.row);
  const ariaLabel = `${row.cells[0].textContent} ${heading.textContent}`;
  const input = Object.assign(document.createElement("input"), { id, ariaLabel, placeholder: "…", autocomplete: "off" });
  Object.assign(input.dataset, { path: id, kind });
  cell.classList.add("entry", kind);
  cell.append(input);
  return cell;
}

/**
 * @param {HTMLTableCellElement} cell
 * @param {string} key
 * @param {string} wanted A selector. It includes `.unsent` if those cells are of the kind wanted.
 * @param {number} [most] How many wanted cells to move by, if there are that many.
 * @returns {HTMLTableCellElement | undefined} The nearest wanted cell in an arrow key's direction.
 */
export function neighbour(cell, key, wanted, most = 1) {
  const table = cell.closest("table");
  const place = placeBeyond(table, placeOf(cell), key, wanted, most);
  return place && reach(table, place);
}

/**
 * @param {HTMLTableElement} table
 * @param {Place} from
 * @param {string} key
 * @param {string} wanted
 * @param {number} most
 * @returns {Place | undefined}
 */
export function placeBeyond(table, from, key, wanted, most) {
  if (!(key in STEPS)) return undefined;
  const [down, across] = STEPS[key];
  let found;
  for (let steps = 1, moved = 0; moved < most; steps += 1) {
    const place = { row: from.row + down * steps, column: from.column + across * steps };
    const cell = cellAt(table, place);
    if (down ? !rowAt(table, place.row) : !cell) break;
    if (!cell?.matches(wanted)) continue;
    found = place;
    moved += 1;
  }
  return found;
}

const ROWS_IN_A_PAGE = 15;

/**
 * @param {KeyboardEvent} event
 * @returns {{key: string, most: number}} The arrow that a key stands for, and how far it goes.
 */
export function moveOf({ key, ctrlKey, metaKey }) {
  const paged = { PageUp: "ArrowUp", PageDown: "ArrowDown" }[key];
  if (paged) return { key: paged, most: ROWS_IN_A_PAGE };
  return { key, most: ctrlKey || metaKey ? Infinity : 1 };
}
