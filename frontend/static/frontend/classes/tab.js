/** The Classes tab's views: the table, one class, the shared workings, and the studies. */

import { draw } from "../charts.js";
import { post } from "../http.js";
import { morph } from "../workbench/morph.js";
import { TYPING_MS, workbench } from "../workbench/state.js";
import { showRows } from "./table.js";

const byId = (id) => document.getElementById(id);
const cellsOf = (id) => document.querySelectorAll(`#exhibit td[data-figure="${CSS.escape(id)}"]`);

/** @type {{name: string, code?: string}} It outlasts a change of tab. */
let view = { name: "table" };
/** @type {string | null} The figure whose details are open. */
let chosen = null;
/** @type {import("./table.js").Rows} */
let rows;
/** Counts requests for a page, so that a late answer never replaces a newer one. */
let turn = 0;

function mark() {
  for (const cell of chosen ? cellsOf(chosen) : []) cell.classList.add("chosen");
}

/** @returns {Promise<void>} */
async function showPage() {
  const mine = (turn += 1);
  const pane = byId("class-pane");
  const shown = workbench.valid ? null : workbench.shown;
  const asked = { document: workbench.document, shown, revision: workbench.revision, code: view.code };
  pane.ariaBusy = "true";
  const answer = await post(`${workbench.url}classes/page/`, asked).catch((error) => ({ error }));
  if (mine !== turn) return;
  pane.ariaBusy = null;
  if (answer.error) {
    const notice = { className: "notice error", role: "alert", textContent: answer.error.message };
    return pane.replaceChildren(Object.assign(document.createElement("p"), notice));
  }
  const wasAdding = document.activeElement.closest("#class-selections .adder");
  morph(pane, answer.html, {
    busy: (control) => workbench.awaits(control.dataset.path) || (control === document.activeElement && !isUndone(control)),
    changed: (cell) => cell.classList.add("changed"),
  });
  for (const table of pane.querySelectorAll("table:not(:has(td[tabindex]))")) table.querySelector("td[data-figure]")?.setAttribute("tabindex", "0");
  if (wasAdding) pane.querySelector("input")?.focus();
  mark();
}

/** @type {WeakSet<Element>} Fields that have been typed in since the last undo or redo. */
let typedIn = new WeakSet();
const isUndone = (control) => !typedIn.has(control);
document.addEventListener("input", ({ target }) => typedIn.add(target));
document.addEventListener("keydown", ({ ctrlKey, metaKey, key }) => {
  if ((ctrlKey || metaKey) && /^[zy]$/i.test(key)) typedIn = new WeakSet();
});

let scatterTimer = 0;

/** Its hundreds of marks take longer to draw than all the rest of the tab, so it waits for a pause in the editing. */
function followWithScatter() {
  const element = byId("class-scatter");
  clearTimeout(scatterTimer);
  if (!element) return;
  const figure = rows.scatter;
  element.ariaBusy = "true";
  const redraw = async () => {
    if (!element.checkVisibility() || workbench.pending) return;
    element.ariaBusy = null;
    await draw(element, structuredClone(figure)).catch((error) => (element.textContent = error.message));
  };
  scatterTimer = setTimeout(redraw, element.firstChild ? TYPING_MS : 0);
}

/** @returns {Promise<void>} */
async function show() {
  const pane = byId("class-pane");
  const isNew = pane.dataset.view !== JSON.stringify(view);
  pane.dataset.view = JSON.stringify(view);
  for (const button of byId("class-nav").querySelectorAll("[data-class-view]")) {
    button.ariaCurrent = button.dataset.classView === view.name ? "true" : null;
  }
  if (isNew) {
    turn += 1;
    pane.replaceChildren();
    pane.ariaBusy = null;
  }
  pane.classList.toggle("open", view.name !== "table");
  if (view.name === "table") {
    showRows(byId("class-browser"), rows, mark);
    followWithScatter();
  } else if (view.name === "class" || view.name === "workings") {
    await showPage();
  } else if (isNew) {
    const holder = pane.appendChild(document.createElement("div"));
    await (await import("./studies.js")).mount(holder, view.name);
  }
}

/** @returns {Promise<void>} After each preview. */
export async function refresh() {
  if (!byId("class-rows")) return;
  rows = JSON.parse(byId("class-rows").textContent);
  await show();
}

/**
 * Open the view that has a figure, unless it is in sight.
 * @param {string | null} id
 * @returns {Promise<void>}
 */
export async function showFigure(id) {
  chosen = id;
  if (!id || !rows || [...cellsOf(id)].some((cell) => cell.checkVisibility())) return;
  const [code] = rows.codes.filter((each) => id.startsWith(`class.${each}.`)).sort((a, b) => b.length - a.length);
  if (code === undefined && !id.includes(".classes.")) return;
  view = code === undefined ? { name: "workings" } : { name: "class", code };
  await show();
  cellsOf(id)[0]?.scrollIntoView({ block: "nearest" });
}

byId("exhibit").addEventListener("click", async ({ target }) => {
  const { classView, classCode } = target.dataset;
  if (classView) {
    const left = view.code;
    view = { name: classView };
    await show();
    if (left && classView === "table") document.querySelector(`[data-class-code="${CSS.escape(left)}"]`)?.focus();
  } else if (classCode) {
    view = { name: "class", code: classCode };
    await show();
    byId("class-title")?.setAttribute("tabindex", "-1");
    byId("class-title")?.focus();
  }
});
