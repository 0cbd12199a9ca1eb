/** The table of loss costs. It sorts, filters and searches, and only the rows near the eye are in the page. */

import { morph } from "../workbench/morph.js";

const ROW_HEIGHT = 22;
const ROWS_IN_PAGE = 44;
const ROWS_ABOVE = 8;

/**
 * @typedef {object} Column See `frontend.classes.tab`.
 * @property {string} heading
 * @property {string} before A figure's id is its class's code between `before` and `after`.
 * @property {string} after
 * @property {"dollars" | "number" | "change"} format
 * @property {number[]} values
 * @property {Record<string, string>} origins
 *
 * @typedef {object} Rows
 * @property {string[]} codes
 * @property {number[]} order The rows, by code.
 * @property {string[]} names
 * @property {string[]} groups
 * @property {string[]} standings
 * @property {Column[]} columns
 * @property {{data: object[], layout: object} | null} scatter
 */

const numbers = (options) => new Intl.NumberFormat("en-US", options).format;
const points = numbers({ minimumFractionDigits: 2, signDisplay: "exceptZero" });
const SPELLINGS = {
  dollars: numbers({ maximumFractionDigits: 0 }),
  number: numbers({ minimumFractionDigits: 2, maximumFractionDigits: 6 }),
  change: (value) => `${points(value)}%`,
};
const escaped = (text) => text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** These outlast a change of tab. */
const asked = { search: "", group: "", standing: "", by: "Class", descending: false, top: 0 };
/** @type {Rows} */
let rows;
/** @type {number[]} Those that pass the filters, in order. */
let listed = [];
/** @type {() => void} */
let afterWriting;
/** @type {WeakSet<Element>} */
const wired = new WeakSet();

/** @returns {Map<string, (string | number)[]>} What each column shows, by its heading. */
function columnsByHeading() {
  const figures = rows.columns.map(({ heading, values }) => [heading, values]);
  const names = rows.names.some(Boolean) ? [["Name", rows.names]] : [];
  return new Map([["Class", rows.codes], ...names, ...figures, ["Set By", rows.standings]]);
}

/** @returns {number[]} */
function filteredAndSorted() {
  const words = asked.search.toLowerCase().split(/\s+/);
  const found = rows.order.filter((row) => {
    const text = `${rows.codes[row]} ${rows.names[row]}`.toLowerCase();
    const inGroup = !asked.group || rows.groups[row] === asked.group;
    return inGroup && rows.standings[row].includes(asked.standing) && words.every((word) => text.includes(word));
  });
  const values = asked.by === "Class" ? null : columnsByHeading().get(asked.by);
  if (values) found.sort((a, b) => (typeof values[a] === "string" ? values[a].localeCompare(values[b]) : values[a] - values[b]));
  return asked.descending ? found.reverse() : found;
}

/** @returns {string} */
function headingsHtml() {
  const cells = [...columnsByHeading()].map(([heading, values]) => {
    const sort = heading === asked.by ? ` aria-sort="${asked.descending ? "descending" : "ascending"}"` : "";
    const style = typeof values[0] === "string" ? "text" : "";
    return `<th scope="col" class="${style}" data-column="${heading}"${sort}><button type="button" data-sort="${heading}">${heading}</button></th>`;
  });
  return `<tr>${cells.join("")}</tr>`;
}

/**
 * @param {number} row
 * @param {number} place
 * @param {boolean} named
 * @returns {string}
 */
function rowHtml(row, place, named) {
  const code = escaped(rows.codes[row]);
  const name = escaped(rows.names[row]);
  const figures = rows.columns.map(({ before, after, format, values, origins }) => {
    const origin = origins[row] ? ` class="${origins[row]}" aria-description="${origins[row]}"` : "";
    return `<td data-figure="${before}${code}${after}"${origin}>${SPELLINGS[format](values[row])}</td>`;
  });
  return `<tr id="class-row:${code}" aria-rowindex="${place + 2}"><th scope="row"><button type="button" class="link" data-class-code="${code}">${code}</button></th>${named ? `<td class="text" title="${name}">${name}</td>` : ""}${figures.join("")}<td class="text">${rows.standings[row]}</td></tr>`;
}

/** @param {HTMLElement} browser */
function writeRows(browser) {
  const table = browser.querySelector("table");
  const [above, body, below] = table.tBodies;
  const first = Math.max(0, Math.min(Math.floor(asked.top / ROW_HEIGHT) - ROWS_ABOVE, listed.length - ROWS_IN_PAGE));
  const near = listed.slice(first, first + ROWS_IN_PAGE);
  const named = rows.names.some(Boolean);
  above.rows[0].style.height = `${first * ROW_HEIGHT}px`;
  below.rows[0].style.height = `${(listed.length - first - near.length) * ROW_HEIGHT}px`;
  const hooks = { busy: () => false, changed: (cell) => cell.classList.add("changed") };
  morph(body, near.map((row, place) => rowHtml(row, first + place, named)).join(""), hooks);
  if (!body.querySelector("td[tabindex]")) body.querySelector("td[data-figure]")?.setAttribute("tabindex", "0");
  afterWriting();
}

/** @param {HTMLElement} browser */
function write(browser) {
  const table = browser.querySelector("table");
  listed = filteredAndSorted();
  table.ariaRowCount = String(listed.length + 1);
  morph(table.tHead, headingsHtml(), { busy: () => false, changed() {} });
  const all = `${rows.codes.length.toLocaleString("en-US")} ${rows.codes.length === 1 ? "class" : "classes"}`;
  const count = listed.length === rows.codes.length ? all : `${listed.length.toLocaleString("en-US")} of ${all}`;
  const status = browser.querySelector("[role=status]");
  if (status.textContent !== count) status.textContent = count;
  writeRows(browser);
}

/** Every row that passes the filters. Text that a spreadsheet would run stands behind an apostrophe. */
function download() {
  const columns = new Map([...columnsByHeading(), ["Group", rows.groups]]);
  const cell = (value) => (typeof value === "string" ? `"${value.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"` : value);
  const lines = listed.map((row) => [...columns].map(([heading, values]) => cell(values[row]) + (heading === "Change" ? "%" : "")));
  const text = [[...columns.keys()], ...lines].map((line) => `${line.join(",")}\r\n`).join("");
  const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: "loss-costs-by-class.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

/** @param {HTMLElement} browser */
function wire(browser) {
  const form = browser.querySelector("form");
  const scroller = browser.querySelector(".class-scroll");
  const fromTheTop = () => {
    asked.top = scroller.scrollTop = 0;
    write(browser);
  };
  form.addEventListener("input", ({ target }) => {
    asked[target.name] = target.value;
    // The workbench puts every list back to its default at each preview.
    for (const option of target.options ?? []) option.defaultSelected = option.value === asked[target.name];
    fromTheTop();
  });
  form.elements.csv.addEventListener("click", download);
  scroller.addEventListener("click", ({ target }) => {
    if (!target.dataset.sort) return;
    asked.descending = asked.by === target.dataset.sort && !asked.descending;
    asked.by = target.dataset.sort;
    fromTheTop();
  });
  scroller.addEventListener("scroll", () => {
    if (!scroller.checkVisibility()) return;
    asked.top = scroller.scrollTop;
    writeRows(browser);
  });
  form.elements.search.value = asked.search;
  for (const option of form.elements.standing.options) option.defaultSelected = option.value === asked.standing;
}

/** @param {HTMLSelectElement} list */
function offerGroups(list) {
  const groups = [...new Set(rows.groups)].filter(Boolean);
  if (!groups.includes(asked.group)) asked.group = "";
  list.hidden = !groups.length;
  if (list.dataset.groups === JSON.stringify(groups)) return;
  list.dataset.groups = JSON.stringify(groups);
  const option = (group) => new Option(group || "All groups", group, group === asked.group, group === asked.group);
  list.replaceChildren(...["", ...groups].map(option));
}

/**
 * @param {HTMLElement} browser
 * @param {Rows} latest
 * @param {() => void} written Called whenever rows have been written.
 */
export function showRows(browser, latest, written) {
  rows = latest;
  afterWriting = written;
  if (!wired.has(browser)) wire(browser);
  wired.add(browser);
  offerGroups(browser.querySelector("form").elements.group);
  write(browser);
  browser.querySelector(".class-scroll").scrollTop = asked.top;
}
