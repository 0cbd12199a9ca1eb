/** Copy and CSV buttons for every table. */

import { copyText, tableText } from "./table-text.js";

const TABLES = "table.exhibit, table.list";

/**
 * @param {HTMLTableElement} table
 * @returns {Promise<HTMLTableElement>} With any cells that the workbench has not yet been sent.
 */
async function whole(table) {
  return table.dataset.window ? (await import("./workbench/windows.js")).wholeTable(table) : table;
}

/** @param {HTMLTableElement} table */
async function download(table) {
  const text = tableText(await whole(table), ",");
  const link = document.createElement("a");
  // The byte-order mark makes Excel read accents as UTF-8.
  link.href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  link.download = `${(table.id || table.caption?.textContent || "table").trim().replace(/\W+/g, "-")}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

/** @param {HTMLTableElement} table */
async function copy(table) {
  await copyText(whole(table).then((all) => tableText(all, "\t")));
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
  const [name, action, done] = button.dataset.table === "csv" ? ["CSV", download, "CSV"] : ["Copy", copy, "Copied"];
  button.textContent = await action(table).then(() => done, () => "Failed");
  setTimeout(() => (button.textContent = name), 1500);
});

equip();
const bringsTable = ({ addedNodes }) => [...addedNodes].some((node) => node.matches?.(TABLES) || node.querySelector?.(TABLES));
new MutationObserver((changes) => changes.some(bringsTable) && equip()).observe(document.body, { childList: true, subtree: true });
