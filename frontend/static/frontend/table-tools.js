/** Copy and CSV buttons for every table. */

const TABLES = "table.exhibit, table.list";
const NUMBER = /^[+-]?[\d,]*\.?\d+(e[+-]?\d+)?%?$/;

/**
 * @param {HTMLTableCellElement} cell
 * @returns {string} Numbers without separators; text that a spreadsheet would run, behind an apostrophe.
 */
function cellText(cell) {
  const copy = cell.cloneNode(true);
  copy.querySelectorAll("button:not(.label), .visually-hidden, input[type=hidden], [data-no-copy]").forEach((part) => part.remove());
  const control = copy.querySelector("input, select") && cell.querySelector("input:not([type=hidden]), select");
  const text = (control ? control.value : copy.textContent).replace(/\s+/g, " ").trim();
  if (NUMBER.test(text)) return text.replace(/^\+|,/g, "");
  // A spreadsheet would read the step 1-2 as a date, and the line number (1) as minus one.
  return /^[=+\-@]/.test(text) ? `'${text}` : text.replace(/^(\d{1,3})-(\d{1,3})$/, "$1 to $2").replace(/^\((\d+)\)$/, "$1");
}

/**
 * @param {HTMLTableElement} table
 * @param {string} separator
 * @returns {string}
 */
function tableText(table, separator) {
  const quoted = (text) => (text.includes(separator) || /[";]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const spanned = (cell) => [quoted(cellText(cell)), ...Array(cell.colSpan - 1).fill("")];
  const rows = [...table.rows].filter((row) => !row.matches("[data-no-copy]"));
  return rows.map((row) => `${[...row.cells].flatMap(spanned).join(separator)}\r\n`).join("");
}

/** @param {HTMLTableElement} table */
function download(table) {
  const link = document.createElement("a");
  // The byte-order mark makes Excel read accents as UTF-8.
  link.href = URL.createObjectURL(new Blob(["\ufeff", tableText(table, ",")], { type: "text/csv" }));
  link.download = `${(table.id || table.caption?.textContent || "table").trim().replace(/\W+/g, "-")}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

/** @param {HTMLTableElement} table */
async function copy(table) {
  const text = tableText(table, "\t");
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A page served without TLS has no clipboard object.
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill, { once: true });
  if (!document.execCommand("copy")) throw new Error("The browser refused.");
}

/** Give the buttons to tables that came without them. */
function equip() {
  for (const table of document.querySelectorAll(TABLES)) {
    if (table.closest(".table-block")) continue;
    const block = Object.assign(document.createElement("div"), { className: "table-block" });
    table.replaceWith(block);
    block.innerHTML = `<div class="table-tools"><button type="button" class="link" data-table="copy">Copy</button>
      <button type="button" class="link" data-table="csv">CSV</button></div>`;
    block.append(table);
  }
}

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-table]");
  if (!button) return;
  const table = button.closest(".table-block").querySelector("table");
  if (button.dataset.table === "csv") return download(table);
  button.textContent = await copy(table).then(() => "Copied", () => "Refused");
  setTimeout(() => (button.textContent = "Copy"), 1500);
});

equip();
new MutationObserver(equip).observe(document.body, { childList: true, subtree: true });
