/** Change a region into new HTML in place, so that focus, scroll and open folds stay put. */

// The browser or another script looks after these.
const OURS = new Set(["open", "tabindex", "aria-selected"]);
const OPENINGS = /<section [^>]*/g;
const END = "</section>";

/**
 * @typedef {object} Hooks
 * @property {(control: Element) => boolean} busy Whether a control holds text that the server has not seen.
 * @property {(cell: Element) => void} changed Called for each figure whose text changes.
 */

/**
 * @param {Element} region
 * @param {string} html
 * @param {Hooks} hooks
 */
export function morph(region, html, hooks) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(region, template.content, hooks);
  // What was typed lives in a property, which equal markup says nothing about.
  for (const control of region.querySelectorAll("input[data-path], textarea[data-path], select")) {
    if (!hooks.busy(control)) resetControl(control);
  }
}

/**
 * Most of a region's sections outlast an edit, and need not be parsed again. Sections have ids, and do not nest.
 * @param {string} html
 * @param {string} [before] The HTML that the region has now.
 * @returns {string} HTML in which each unchanged section is empty, and marked to be kept.
 */
export function withoutUnchanged(html, before = "") {
  // A section that changes its place is made anew, and would be made empty.
  if (String(html.match(OPENINGS)) !== String(before.match(OPENINGS))) return html;
  const had = before.split(END);
  const shorten = (part, place) => {
    const [opening] = part === had[place] ? part.matchAll(OPENINGS) : [];
    return opening ? `${part.slice(0, opening.index)}${opening[0]} data-keep>` : part;
  };
  return html.split(END).map(shorten).join(END);
}

/** @param {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} control */
function resetControl(control) {
  if (control.type === "checkbox") control.checked = control.defaultChecked;
  else if (control.options) control.selectedIndex = Math.max([...control.options].findIndex((o) => o.defaultSelected), 0);
  else if (control.value !== control.defaultValue) control.value = control.defaultValue;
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
  morphChildren(node, wanted, hooks);
  if (moved) hooks.changed(node);
}
