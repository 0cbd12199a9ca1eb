/** Excluding link ratios, from their table or their chart. */

import { workbench } from "./state.js";

/**
 * @param {string} path
 * @returns {any} What the unsaved document has there.
 */
export function valueAt(path) {
  return path.split(".").reduce((part, key) => part?.[key], workbench.document);
}

/**
 * @param {string} path
 * @param {number} value
 * @returns {boolean}
 */
function holds(path, value) {
  const list = valueAt(path);
  return Array.isArray(list) && list.includes(value);
}

/**
 * Exclude or restore a diagonal.
 * @param {string} triangle The path of its selections.
 * @param {number} diagonal
 */
export function excludeDiagonal(triangle, diagonal) {
  workbench.edit([{ action: "toggle", path: `${triangle}.excluded_diagonals`, value: diagonal }]);
}

/**
 * Exclude or restore a link ratio. One that went with its diagonal comes back with it.
 * @param {string} triangle
 * @param {number} year
 * @param {number} step
 */
export function excludeRatio(triangle, year, step) {
  const path = `${triangle}.excluded.${year}`;
  if (!holds(path, step) && holds(`${triangle}.excluded_diagonals`, year + step)) excludeDiagonal(triangle, year + step);
  else workbench.edit([{ action: "toggle", path, value: step }]);
}
