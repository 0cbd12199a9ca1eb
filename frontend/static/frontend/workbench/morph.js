/** Change a region into new HTML in place, so that focus, scroll and open folds stay put. */

import { patch } from "./patching.js";
import { withoutSame } from "./sparing.js";

// The browser or another script looks after these.
const OURS = new Set(["open", "tabindex", "aria-selected", "style"]);

/**
 * @typedef {object} Hooks
 * @property {(control: Element) => boolean} busy Whether a control holds text that the server has not seen.
 * @property {(cell: Element) => void} changed Called for each figure whose text changes.
 * @property {(wanted: DocumentFragment) => void} [prepare] May alter the new HTML, once it is parsed.
 */

/**
 * @param {Element} region
 * @param {string} html
 * @param {Hooks} hooks
 * @param {string} [before] The HTML that it has now. What is as it was is not parsed again.
 */
export function morph(region, html, hooks, before = "") {
  if (!(before && patch(region, html, before, hooks.changed))) {
    const template = document.createElement("template");
    template.innerHTML = before ? withoutSame(html, before) : html;
    hooks.prepare?.(template.content);
    morphChildren(region, template.content, hooks);
    if (before && region.querySelector("[data-same]")) return morph(region, html, hooks);
  }
  // What was typed lives in a property, which equal markup says nothing about.
  for (const control of region.querySelectorAll("input[data-path], textarea[data-path], select")) {
    if (isAltered(control) && !hooks.busy(control)) resetControl(control);
  }
}

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

const writtenIndex = (list) => Math.max([...list.options].findIndex((option) => option.defaultSelected), 0);

/**
 * @param {Control} control
 * @returns {boolean}
 */
function isAltered(control) {
  if (control.type === "checkbox") return control.checked !== control.defaultChecked;
  return control.options ? control.selectedIndex !== writtenIndex(control) : control.value !== control.defaultValue;
}

/** @param {Control} control */
function resetControl(control) {
  if (control.type === "checkbox") control.checked = control.defaultChecked;
  else if (control.options) control.selectedIndex = writtenIndex(control);
  else control.value = control.defaultValue;
}

/**
 * @param {Node} parent
 * @param {Node} wanted
 * @param {Hooks} hooks
 */
function morphChildren(parent, wanted, hooks) {
  const nodes = [...wanted.childNodes];
  const ids = new Set(nodes.map((node) => node.id));
  let cursor = parent.firstChild;
  const discard = () => {
    const gone = cursor;
    cursor = cursor.nextSibling;
    gone.remove();
  };
  for (const node of nodes) {
    while (cursor?.id && !ids.has(cursor.id)) discard();
    let match = cursor;
    if (node.id) while (match && match.id !== node.id) match = match.nextSibling;
    if (match?.nodeName === node.nodeName && (match.id ?? "") === (node.id ?? "")) {
      while (cursor !== match) discard();
      cursor = cursor.nextSibling;
      morphNode(match, node, hooks);
    } else {
      parent.insertBefore(node, cursor);
    }
  }
  while (cursor) discard();
}

/**
 * In a row of which only part is sent, cells are matched by their column.
 * @param {HTMLTableRowElement} row
 * @param {HTMLTableRowElement} wanted
 * @param {Hooks} hooks
 */
function morphCells(row, wanted, hooks) {
  const byColumn = ({ cells }) => {
    let next = 0;
    return new Map([...cells].map((cell) => [(next += cell.colSpan) - cell.colSpan, cell]));
  };
  const had = byColumn(row);
  const cells = byColumn(wanted);
  for (const [column, cell] of had) if (!cells.has(column)) cell.remove();
  let last = null;
  for (const [column, cell] of cells) {
    if (had.has(column)) morphNode(had.get(column), cell, hooks);
    else last.after(cell);
    last = had.get(column) ?? cell;
  }
}

/**
 * @param {Node} node
 * @param {Node} wanted
 * @param {Hooks} hooks
 */
function morphNode(node, wanted, hooks) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== wanted.nodeValue) node.nodeValue = wanted.nodeValue;
    return;
  }
  if (wanted.hasAttribute("data-keep") || node.isEqualNode(wanted)) return;
  const figure = node.getAttribute("data-figure");
  const moved = figure && figure === wanted.getAttribute("data-figure") && node.firstChild?.nodeValue !== wanted.firstChild?.nodeValue;
  for (const name of node.getAttributeNames()) {
    if (!wanted.hasAttribute(name) && !OURS.has(name)) node.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (node.getAttribute(name) !== value && name !== "tabindex") node.setAttribute(name, value);
  }
  if (node.tagName === "TR" && node.parentNode.parentNode.dataset?.window) morphCells(node, wanted, hooks);
  else morphChildren(node, wanted, hooks);
  if (moved) hooks.changed(node);
}
