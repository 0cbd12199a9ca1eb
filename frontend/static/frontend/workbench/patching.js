/**
 * Most edits change only digits and the values of attributes. Those are written straight into the page, with no parsing.
 *
 * HTML is cut at each `<` into tokens: a tag, and the text after it. A token's nodes are found by counting on from the
 * last element with an id. Nothing is written unless every node is found to hold what the old HTML says.
 */

const ATTRIBUTE = /\s+([^\s=]+)(?:="([^"]*)")?/g;
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&#34;": '"', "&quot;": '"', "&#39;": "'", "&#x27;": "'" };
/** They say which element it is, so another value is another element. */
const NAMING = new Set(["id", "data-figure"]);
/** Left to the parser: what other scripts look after, entities that are not above, and values that are quoted otherwise. */
const UNUSUAL = /\sdata-keep|&(?!amp;|lt;|gt;|#34;|quot;|#39;|#x27;)|^(?:[^">]|"[^"]*")*?=[^"]/;

/** @typedef {{node: Node, attribute?: string, value: string}} Write Without an `attribute`, it is of a text. */

/**
 * @param {string} html
 * @returns {string}
 */
const decoded = (html) => html.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity] ?? entity);

/**
 * @param {string} token
 * @returns {string | undefined}
 */
const idIn = (token) => token.match(/^[^>]*\sid="([^"]*)"/)?.[1];

/**
 * @param {string} token
 * @returns {{name: string, attributes: string, text: string}} The name of a closing tag starts with a slash.
 */
function partsOf(token) {
  const end = token.indexOf(">");
  const space = token.indexOf(" ");
  const cut = space >= 0 && space < end ? space : end;
  return { name: token.slice(0, cut), attributes: token.slice(cut, end), text: token.slice(end + 1) };
}

/**
 * @param {Element} element
 * @param {string} had
 * @param {string} wanted
 * @returns {Write[] | null}
 */
function attributeWrites(element, had, wanted) {
  const old = [...had.matchAll(ATTRIBUTE)];
  const fresh = [...wanted.matchAll(ATTRIBUTE)];
  if (old.length !== fresh.length) return null;
  const writes = [];
  for (const [place, [, attribute, value = ""]] of fresh.entries()) {
    const [, oldAttribute, oldValue = ""] = old[place];
    const isSame = value === oldValue;
    if (attribute !== oldAttribute || (!isSame && NAMING.has(attribute))) return null;
    if ((!isSame || NAMING.has(attribute)) && element.getAttribute(attribute) !== decoded(oldValue)) return null;
    // Other scripts move the Tab key's stop.
    if (!isSame && attribute !== "tabindex") writes.push({ node: element, attribute, value: decoded(value) });
  }
  return writes;
}

/**
 * @param {TreeWalker} walker At the last node of the token before, unless this one has an id.
 * @param {string} token
 * @returns {{element: Element | null, text: Text | null} | null} Null if another script has altered the markup.
 */
function nodesOf(walker, token) {
  const { name, text } = partsOf(token);
  let element = null;
  if (!name.startsWith("/")) {
    const id = idIn(token);
    element = id ? document.getElementById(decoded(id)) : walker.nextNode();
    if (element?.localName !== name || !walker.root.contains(element)) return null;
    walker.currentNode = element;
  }
  if (!text) return { element, text: null };
  return walker.nextNode() instanceof Text ? { element, text: walker.currentNode } : null;
}

/**
 * @param {{element: Element | null, text: Text | null}} nodes
 * @param {string} had Their token.
 * @param {string} wanted
 * @returns {Write[] | null}
 */
function tokenWrites({ element, text }, had, wanted) {
  const old = partsOf(had);
  const fresh = partsOf(wanted);
  if (old.name !== fresh.name || Boolean(old.text) !== Boolean(fresh.text) || UNUSUAL.test(wanted)) return null;
  const writes = element ? attributeWrites(element, old.attributes, fresh.attributes) : [];
  if (!writes || old.text === fresh.text) return writes;
  return text.nodeValue === decoded(old.text) ? [...writes, { node: text, value: decoded(fresh.text) }] : null;
}

/**
 * @param {Element} region
 * @param {string[]} had
 * @param {string[]} wanted
 * @returns {Write[] | null} Null if the region must be parsed.
 */
function regionWrites(region, had, wanted) {
  const walker = document.createTreeWalker(region, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  if (had[0]) walker.nextNode();
  const writes = [];
  let next = 1;
  for (let changed = 1; changed < had.length; changed += 1) {
    if (had[changed] === wanted[changed]) continue;
    let place = changed;
    while (place > next && !idIn(had[place])) place -= 1;
    for (; place < changed; place += 1) if (!nodesOf(walker, had[place])) return null;
    const nodes = nodesOf(walker, had[changed]);
    const own = nodes && tokenWrites(nodes, had[changed], wanted[changed]);
    if (!own) return null;
    writes.push(...own);
    next = changed + 1;
  }
  return writes;
}

/**
 * @param {Element} region
 * @param {string} html
 * @param {string} before The HTML that it has now.
 * @param {(cell: Element) => void} changed Called for each figure whose text changes.
 * @returns {boolean} False if nothing was done.
 */
export function patch(region, html, before, changed) {
  const had = before.split("<");
  const wanted = html.split("<");
  const writes = had.length === wanted.length && had[0] === wanted[0] && regionWrites(region, had, wanted);
  if (!writes) return false;
  for (const { node, attribute, value } of writes) {
    if (attribute) node.setAttribute(attribute, value);
    else node.nodeValue = value;
    if (!attribute && node.parentNode.hasAttribute("data-figure")) changed(node.parentNode);
  }
  return true;
}
