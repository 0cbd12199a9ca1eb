/** Turn what is done to controls into edits. The server says which, in `data-` attributes. */

import { workbench } from "./state.js";

document.addEventListener("input", ({ target }) => {
  const { path, kind } = target.dataset;
  if (!path || target.matches("select, [type=checkbox]")) return;
  const sliding = target.type === "range";
  if (sliding) document.getElementById(path).value = target.value;
  workbench.edit([{ action: "type", path, kind, text: target.value }]);
});

document.addEventListener("change", ({ target }) => {
  const { path } = target.dataset;
  const own = target.selectedOptions?.[0]?.dataset.edit;
  if (own) workbench.edit(JSON.parse(own));
  else if (!path) return;
  else if (target.matches("select")) workbench.edit([{ path, value: target.value || null }]);
  else if (target.type === "checkbox") workbench.edit([{ path, value: target.checked || null }]);
  else workbench.endGesture();
});

/** The page can be typed in before its scripts arrive. Such an entry must not stand beside figures that ignore it. */
export function takeEarlyEntries() {
  for (const control of document.querySelectorAll(".bench :is(input[data-path], textarea[data-path], select)")) {
    if (isAsWritten(control)) continue;
    const chosen = control.matches("select, [type=checkbox]");
    control.dispatchEvent(new Event(chosen ? "change" : "input", { bubbles: true }));
  }
}

/**
 * @param {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} control
 * @returns {boolean}
 */
function isAsWritten(control) {
  if (control.type === "checkbox") return control.checked === control.defaultChecked;
  if (control.value === control.defaultValue) return true;
  // A browser tidies what it is given, as when a slider moves to its nearest step. A fresh copy is tidied alike.
  const form = document.createElement("form");
  const fresh = form.appendChild(control.cloneNode(true));
  form.reset();
  return control.value === fresh.value;
}

// Show how an entry was read, such as -4.8 for (4,8), once the user has moved on.
document.addEventListener("focusout", async ({ target }) => {
  if (!target.matches("input[data-kind]:not([type=range], [type=checkbox])")) return;
  await workbench.settle();
  if (target !== document.activeElement && !workbench.awaits(target.dataset.path)) target.value = target.defaultValue;
});

document.addEventListener("click", async ({ target, shiftKey }) => {
  const control = target.closest("[data-edit]:not(option), [data-remove], [data-import]");
  if (!control || (shiftKey && control.matches("td"))) return;
  const { edit, remove, into, title } = control.dataset;
  if (remove) return workbench.edit([{ path: remove, value: null }]);
  if (edit) return editAndKeepFocus(control, JSON.parse(edit));
  const { openImport } = await import("../importing.js");
  const coverages = JSON.parse(document.getElementById("typed-coverages").textContent);
  await workbench.settle();
  const edits = await openImport({ target: control.dataset.import, title, into, coverages, filing: workbench.document });
  if (edits) workbench.edit(edits);
});

/**
 * A new row takes the focus; a button that removes itself hands it to its neighbourhood.
 * @param {Element} control
 * @param {import("./state.js").Edit[]} edits
 */
async function editAndKeepFocus(control, edits) {
  const around = [control.closest(".field"), control.closest("details"), control.closest("section")];
  await workbench.edit(edits);
  const { action, path } = edits[0];
  if (action === "append") {
    const fields = [...document.querySelectorAll(`[data-path^="${CSS.escape(path)}."]`)];
    const row = fields.at(-1)?.dataset.path.slice(path.length).split(".")[1];
    fields.find((field) => field.dataset.path.startsWith(`${path}.${row}.`))?.focus();
  } else if (document.activeElement === document.body) {
    around.find((part) => part?.isConnected)?.querySelector("summary, input, button")?.focus({ preventScroll: true });
  }
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.action || !form.closest("#exhibit")) return;
  event.preventDefault();
  workbench.edit([{ action: form.dataset.action, text: form.elements.text.value }]);
  form.reset();
});
