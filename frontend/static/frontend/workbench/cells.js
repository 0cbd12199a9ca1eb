/** Moving among the cells of a table. */

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/**
 * @param {HTMLTableCellElement} cell
 * @param {string} key
 * @param {(cell: Element) => boolean} wanted
 * @returns {HTMLTableCellElement | undefined} The nearest wanted cell in an arrow key's direction.
 */
export function neighbour(cell, key, wanted) {
  if (!(key in STEPS)) return undefined;
  const [down, across] = STEPS[key];
  const { rows } = cell.closest("table");
  let [row, column] = [cell.parentElement.rowIndex + down, cell.cellIndex + across];
  for (; rows[row] && (down || rows[row].cells[column]); row += down, column += across) {
    const next = rows[row].cells[column];
    if (next && wanted(next)) return next;
  }
  return undefined;
}
