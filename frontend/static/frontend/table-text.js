/** Tables as text that a spreadsheet takes. */

const NUMBER = /^[+-]?[\d,]*\.?\d+(e[+-]?\d+)?%?$/;

/**
 * @param {HTMLTableCellElement} cell
 * @returns {string} Numbers without separators; text that a spreadsheet would run, behind an apostrophe.
 */
export function cellText(cell) {
  const copy = cell.cloneNode(true);
  copy.querySelectorAll("button:not(.label), .visually-hidden, input[type=hidden], [data-no-copy]").forEach((part) => part.remove());
  const control = copy.querySelector("input, select") && cell.querySelector("input:not([type=hidden]), select");
  const text = (control ? control.value : copy.textContent).replace(/\s+/g, " ").trim();
  if (NUMBER.test(text)) return text.replace(/^\+|,/g, "");
  // A spreadsheet would read the step 1-2 as a date, and the line number (1) as minus one.
  return /^[=+\-@]/.test(text) ? `'${text}` : text.replace(/^(\d{1,3})-(\d{1,3})$/, "$1 to $2").replace(/^\((\d+)\)$/, "$1");
}

/**
 * @param {string[][]} rows
 * @param {string} separator
 * @returns {string}
 */
export function rowsText(rows, separator) {
  const quoted = (text) => (text.includes(separator) || /[";]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => `${row.map(quoted).join(separator)}\r\n`).join("");
}

/**
 * @param {HTMLTableElement} table
 * @param {string} separator
 * @returns {string}
 */
export function tableText(table, separator) {
  const spanned = (cell) => [cellText(cell), ...Array(cell.colSpan - 1).fill("")];
  const rows = [...table.rows].filter((row) => !row.matches("[data-no-copy]"));
  return rowsText(rows.map((row) => [...row.cells].flatMap(spanned)), separator);
}

/**
 * @param {Promise<string>} coming Safari lets only the gesture itself write, so the clipboard is promised the text.
 * @returns {Promise<void>}
 */
export async function copyText(coming) {
  if (navigator.clipboard && globalThis.ClipboardItem) {
    const blob = coming.then((text) => new Blob([text], { type: "text/plain" }));
    return void (await Promise.all([blob, navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })])]));
  }
  // A page served without TLS has no clipboard object.
  const text = await coming;
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill, true);
  const done = document.execCommand("copy");
  document.removeEventListener("copy", fill, true);
  if (!done) throw new Error("The browser refused.");
}
