/** The import dialog: a file or a paste goes in, and what the user accepts comes out. The server does the reading. */

import { get } from "./http.js";
import { LossRunDialog } from "./importing/loss-run.js";
import { TableDialog } from "./importing/table.js";

/** @type {Promise<void> | undefined} */
let styles;
let isOpen = false;

/**
 * @typedef {object} Request
 * @property {"triangle" | "diagonal" | "experience" | "changes" | "loss-run"} target
 * @property {string} title
 * @property {string} into The path that is to be filled.
 * @property {any} filing The unsaved document.
 * @property {{id: string, name: string}[]} [coverages] Those that take typed loss ratios.
 */

/**
 * @param {Request} request
 * @returns {Promise<import("./workbench/state.js").Edit[] | null>} Null if cancelled.
 */
export async function openImport(request) {
  if (isOpen) return null;
  isOpen = true;
  try {
    const [element] = await Promise.all([fetchDialog(request.target), (styles ??= loadStyles())]);
    document.body.append(element);
    const Dialog = request.target === "loss-run" ? LossRunDialog : TableDialog;
    const dialog = element.dataset.read ? new Dialog(element, request) : null;
    element.showModal();
    await new Promise((resolve) => element.addEventListener("close", resolve, { once: true }));
    element.remove();
    if (!dialog?.accepted) return null;
    const { set = {}, ...value } = dialog.accepted;
    const settings = Object.entries(set).map(([path, value]) => ({ path, value }));
    return [...settings, { action: "import", path: request.into, value }];
  } finally {
    isOpen = false;
  }
}

/** @returns {Promise<void>} */
function loadStyles() {
  const link = Object.assign(document.createElement("link"), { rel: "stylesheet" });
  link.href = new URL("importing.css", import.meta.url).href;
  document.head.append(link);
  return new Promise((resolve) => {
    link.onload = () => resolve();
    link.onerror = () => resolve((styles = undefined));
  });
}

/**
 * @param {string} target
 * @returns {Promise<HTMLDialogElement>} The dialog, or one that says why it cannot be had.
 */
async function fetchDialog(target) {
  const holder = document.createElement("div");
  try {
    holder.innerHTML = await get(`/import/dialog/${target}/`);
  } catch (error) {
    holder.innerHTML = `<dialog aria-label="Import"><p></p>
      <form method="dialog" class="actions"><button>Close</button></form></dialog>`;
    holder.querySelector("p").textContent = `${error.message} Nothing was imported, and your edits are kept.`;
  }
  return holder.querySelector("dialog");
}
