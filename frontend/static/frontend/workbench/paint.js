/** Put a preview on the screen. */

import { withFan } from "./fans.js";
import { morph } from "./morph.js";
import { redraw } from "./redrawing.js";
import { queryFor, sight } from "./sight.js";
import { announce, workbench } from "./state.js";
import { spareFocus } from "./windows.js";

const MARKED_MS = 1200;
const exhibit = document.getElementById("exhibit");

/** @type {Map<string, string>} The HTML that each region last had. */
const painted = new Map();
/** @type {Record<string, any>} */
let figures = {};
/** @type {Element[]} The figures that the last edit changed. */
let changed = [];
let unmarking = 0;
let drawingRest = 0;

/**
 * @param {Element} element
 * @returns {Promise<void>}
 */
async function drawChart(element) {
  if (figures[element.id]) await redraw(element, withFan(element.id, figures[element.id]));
}

/** @type {WeakMap<Element, boolean>} Known without asking for a layout, once a chart has been on the page. */
const inSight = new WeakMap();
const sighting = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    inSight.set(target, isIntersecting);
    if (!target.isConnected) sighting.unobserve(target);
    else if (isIntersecting) drawChart(target);
  }
});

/**
 * @param {Element} plot
 * @returns {boolean}
 */
function isInSight(plot) {
  if (inSight.has(plot)) return inSight.get(plot);
  sighting.observe(plot);
  const { top, bottom } = plot.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/** @returns {Promise<void>} Charts in sight are drawn now, and the others when the editing pauses. */
export async function drawCharts() {
  const plots = [...exhibit.querySelectorAll(".plot[data-keep]")];
  clearTimeout(drawingRest);
  await Promise.all(plots.filter(isInSight).map(drawChart));
  drawingRest = setTimeout(() => plots.forEach(drawChart), 250);
}

function unmark() {
  for (const cell of exhibit.querySelectorAll(".changed")) cell.classList.remove("changed");
  changed = [];
}

/** @param {string} tab */
function showTab(tab) {
  exhibit.dataset.tab = tab;
  exhibit.replaceChildren();
  exhibit.scrollTo(0, 0);
  painted.delete("exhibit");
  sight.windows = {};
  mountPane();
}

/** The Studies tab draws itself. */
async function mountPane() {
  if (exhibit.dataset.tab !== "studies") return;
  const pane = exhibit.appendChild(document.createElement("div"));
  const studies = await import("../studies/studies.js");
  if (pane.isConnected) studies.mount(pane);
}

/** @param {any} answer */
async function finish(answer) {
  const address = `${workbench.url}${answer.tab}/`;
  const query = queryFor(sight.part);
  if (location.pathname !== address) {
    const shown = document.getElementById(`tab:${location.pathname.split("/").at(-2)}`);
    history[shown ? "pushState" : "replaceState"](null, "", address + query);
  } else if (location.search !== query) {
    history.replaceState(null, "", address + query);
  }
  if (document.title !== answer.title) document.title = answer.title;
  document.body.classList.toggle("refused", !answer.valid);
  figures = answer.charts;
  announce("written");
  await drawCharts();
  announce("painted", { scrolled: answer.scrolled });
  // Laying it out now uses the wait for the next frame.
  exhibit.getBoundingClientRect();
}

/**
 * @param {any} answer
 * @param {boolean} whole Whether the focused field is rewritten too.
 * @returns {Promise<void>}
 */
export async function paint(answer, whole) {
  if (answer.tab !== exhibit.dataset.tab || !exhibit.firstChild) showTab(answer.tab);
  const hooks = {
    busy: (control) => (!whole && control === document.activeElement) || workbench.awaits(control.dataset.path),
    changed: (cell) => changed.push(cell),
    prepare: spareFocus,
  };
  if (!answer.scrolled) unmark();
  for (const [id, html] of Object.entries(answer.regions)) {
    if ((painted.get(id) === html && !whole) || (id === "exhibit" && answer.tab === "studies")) continue;
    morph(document.getElementById(id), html, hooks, painted.get(id));
    painted.set(id, html);
  }
  for (const cell of changed) cell.classList.add("changed");
  clearTimeout(unmarking);
  unmarking = setTimeout(unmark, MARKED_MS);
  await finish(answer);
}

/** @returns {Promise<void>} The page came with its HTML, and needs only its charts. */
export function paintFirst() {
  mountPane();
  return finish(workbench.firstAnswer);
}
