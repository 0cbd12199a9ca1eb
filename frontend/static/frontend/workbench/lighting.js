/** A point lights its figure's rows in the tables, and a row lights its figures' points. */

import { locator, moveTo, part, said } from "./handles.js";
import { figureOf } from "./redrawing.js";

/** In pixels, from a point's centre. */
const NEAR = 10;
const exhibit = document.getElementById("exhibit");

/** @typedef {[x: number, y: number, figure: string, legendGroup?: string]} Point */

/** @type {string[]} */
let lit = [];
/** @type {WeakMap<Element, () => Point[]>} */
const offered = new WeakMap();

/**
 * For a chart whose figure is made in the browser. The server's have their `rows`.
 * @param {Element} plot
 * @param {() => Point[]} points
 */
export function lightPointsOf(plot, points) {
  offered.set(plot, points);
}

/**
 * @param {Element} plot
 * @returns {Point[]}
 */
const pointsOf = (plot) => offered.get(plot)?.() ?? figureOf(plot)?.rows ?? [];

/** Show what is lit, in whichever rows and charts the page has now. */
export function showLit() {
  for (const row of exhibit.querySelectorAll("tr[data-lit]")) row.removeAttribute("data-lit");
  for (const ring of exhibit.querySelectorAll(".rings")) ring.remove();
  const plotted = new Set();
  for (const plot of lit.length ? exhibit.querySelectorAll(".js-plotly-plot") : []) {
    for (const [x, y, id, group] of pointsOf(plot).filter(([, , id]) => lit.includes(id))) {
      const at = locator(plot)({ x, y, group });
      if (!at) continue;
      plotted.add(id);
      moveTo(part(part(plot, "handles"), "rings").appendChild(document.createElement("div")), ...at);
    }
  }
  for (const id of plotted) {
    for (const cell of exhibit.querySelectorAll(`td[data-figure="${CSS.escape(id)}"]`)) cell.parentElement.setAttribute("data-lit", "");
  }
}

/** @param {string[]} ids */
function light(ids) {
  if (String(ids) === String(lit)) return;
  lit = ids;
  showLit();
}

/** @returns {boolean} */
export const isLit = () => lit.length > 0;

/**
 * @param {Element} plot
 * @param {MouseEvent} pointer
 * @returns {string[]} The figure of the nearest point, if it is near.
 */
function figureUnder(plot, pointer) {
  const frame = plot.getBoundingClientRect();
  const locate = locator(plot);
  let nearest = { distance: NEAR, ids: [] };
  for (const [x, y, id, group] of pointsOf(plot)) {
    const [left, top] = locate({ x, y, group }) ?? [];
    const distance = Math.hypot(frame.left + left - pointer.clientX, frame.top + top - pointer.clientY);
    if (distance < nearest.distance) nearest = { distance, ids: [id] };
  }
  return nearest.ids;
}

/**
 * @param {Event} event
 * @returns {string[]} The figures of whatever the pointer or the focus is on.
 */
function figuresAt(event) {
  const { target } = event;
  const plot = target.closest(".js-plotly-plot");
  if (!plot) return [...(target.closest("tr")?.querySelectorAll("td[data-figure]") ?? [])].map((cell) => cell.dataset.figure);
  const rows = pointsOf(plot);
  const own = said.get(target);
  if (!rows.length || target.matches(".dragged")) return [];
  if (own) return rows.filter(([x, y, , group]) => x === own.x && y === own.y && group === own.group).map(([, , id]) => id);
  return event.type === "pointermove" ? figureUnder(plot, event) : [];
}

for (const type of ["pointermove", "focusin"]) exhibit.addEventListener(type, (event) => light(figuresAt(event)));
for (const type of ["pointerleave", "focusout"]) exhibit.addEventListener(type, () => light([]));
