/** The layer over a chart: its years' buttons, its handles, the rings of lit points, and a tip. */

import { axisOf, hiddenGroups } from "./marks.js";
import { figureOf } from "./redrawing.js";

/** A fit's grip stands this many pixels before its start, so as not to hide that year's point. */
const BEFORE_THE_START = 12;
/** In pixels, with a gap. */
const GRIP = { width: 11, height: 21 };

/** @type {WeakMap<Element, any>} What the server said of each: a `Handle` or a `Year` of `frontend.workbench.handles`. */
export const said = new WeakMap();
/** @type {WeakMap<Element, {x?: number, y?: number}>} A handle follows the pointer without waiting for the server. */
export const draggedTo = new WeakMap();

/**
 * @param {Element} element
 * @param {Record<string, string | number | boolean>} attributes Only those that differ are written.
 */
function write(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
  }
}

/**
 * @param {Element} parent
 * @param {string} name
 * @returns {HTMLElement} The part of that class, made if need be.
 */
export function part(parent, name) {
  return parent.querySelector(`:scope > .${name}`) ?? parent.appendChild(Object.assign(document.createElement("div"), { className: name }));
}

/**
 * Give a parent one child for each key, in order. Those that it has stay, and so keep the focus.
 * @param {Element} parent
 * @param {string} tag
 * @param {string[]} keys
 * @returns {HTMLElement[]}
 */
function children(parent, tag, keys) {
  const had = new Map([...parent.children].map((child) => [child.dataset.key, child]));
  for (const [key, child] of had) if (!keys.includes(key)) child.remove();
  return keys.map((key, place) => {
    if (had.has(key)) return had.get(key);
    const child = parent.insertBefore(document.createElement(tag), parent.children[place] ?? null);
    child.dataset.key = key;
    return child;
  });
}

/**
 * @param {HTMLElement} element
 * @param {number} left
 * @param {number} top
 */
export function moveTo(element, left, top) {
  element.style.translate = `${left.toFixed(1)}px ${top.toFixed(1)}px`;
}

/**
 * @param {Element} plot
 * @returns {(at: {x: number, y: number | null, group?: string}) => number[] | null} Pixels, if that is in sight.
 */
export function locator(plot) {
  const [across, up, hidden] = [axisOf(plot, "x"), axisOf(plot, "y"), hiddenGroups(plot)];
  const within = (axis, value) => axis.share(value) > -0.01 && axis.share(value) < 1.01;
  return ({ x, y, group }) => {
    if (y === null) return within(across, x) ? [across.pixel(x), up.start] : null;
    return !hidden.has(group) && within(across, x) && within(up, y) ? [across.pixel(x), up.pixel(y)] : null;
  };
}

/**
 * @param {HTMLElement} element
 * @param {any} what
 * @param {ReturnType<typeof locator>} locate
 * @param {number[][]} [grips] Where those placed so far stand. Fits that start together have theirs one under another.
 */
function place(element, what, locate, grips = []) {
  said.set(element, what);
  const at = locate({ ...what, ...draggedTo.get(element) });
  // A handle that was hidden would lose the pointer.
  const hidden = !at && !draggedTo.has(element);
  if (element.hidden !== hidden) element.hidden = hidden;
  if (at && what.role === "start") {
    at[0] -= BEFORE_THE_START;
    const covers = ([left, top]) => Math.abs(left - at[0]) < GRIP.width && Math.abs(top - at[1]) < GRIP.height - 1;
    for (let other; (other = grips.find(covers)); ) at[1] = other[1] + GRIP.height;
    grips.push(at);
  }
  if (at) moveTo(element, ...at);
}

/** @param {Element} plot Has just been drawn. */
export function showHandles(plot) {
  const { data, handles = [], years = [] } = figureOf(plot) ?? {};
  if (!handles.length && !years.length && !plot.querySelector(":scope > .handles")) return;
  const layer = part(plot, "handles");
  const locate = locator(plot);

  const fits = [...new Set(years.map(({ group }) => group))];
  for (const [number, bar] of children(part(layer, "years"), "div", fits).entries()) {
    const own = years.filter(({ group }) => group === fits[number]);
    write(bar, { role: "toolbar", "aria-label": own[0].fit });
    const buttons = children(bar, "button", own.map(({ x }) => String(x)));
    for (const [index, year] of own.entries()) {
      if (!buttons[index].className) buttons[index].className = "year";
      write(buttons[index], { type: "button", "aria-label": year.name, "aria-pressed": year.used, "aria-disabled": !year.edits.length });
      place(buttons[index], year, locate);
    }
    const inSight = buttons.filter((button) => !button.hidden);
    const stop = inSight.find((button) => button.getAttribute("tabindex") === "0") ?? inSight.at(-1);
    for (const button of buttons) write(button, { tabindex: button === stop ? 0 : -1 });
  }

  const sliders = children(part(layer, "sliders"), "div", handles.map(({ path }) => path));
  const grips = [];
  for (const [index, handle] of handles.entries()) {
    const values = [handle.scale[0][1], handle.scale.at(-1)[1]];
    if (!sliders[index].className) sliders[index].className = `handle ${handle.role}`;
    sliders[index].style.color = data.find((trace) => trace.legendgroup === handle.group).marker.color;
    write(sliders[index], {
      role: "slider",
      tabindex: 0,
      "aria-label": handle.name,
      "aria-orientation": handle.role === "end" ? "vertical" : "horizontal",
      "aria-valuemin": Math.min(...values),
      "aria-valuemax": Math.max(...values),
      "aria-valuenow": handle.value,
      "aria-valuetext": handle.text,
    });
    if (handle.role === "cutoff") sliders[index].style.height = `${axisOf(plot, "y").end - axisOf(plot, "y").start}px`;
    place(sliders[index], handle, locate, grips);
  }
  showTip(plot);
}

/**
 * Where years' buttons overlap, or projections' ends, the one whose point is nearest the pointer comes to the top.
 * @param {MouseEvent} pointer
 */
export function raiseNearest({ target, clientX, clientY }) {
  const distance = (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
  };
  const alike = target.matches(".year") ? ".handles .year" : ".handles .end";
  const under = document.elementsFromPoint(clientX, clientY).filter((element) => element.matches(alike));
  const [nearest] = under.sort((a, b) => distance(a) - distance(b));
  if (!nearest || nearest === target) return;
  for (const element of under) element.classList.toggle("nearest", element === nearest);
}

/**
 * Say what the handle or the year in use is, and what can be done with it. It takes the axis title's place, clear of the data.
 * @param {Element} plot
 */
export function showTip(plot) {
  const layer = plot.querySelector(":scope > .handles");
  if (!layer) return;
  const used = [".dragged", ":is(.handle, .year):hover", ":focus-visible"].map((state) => layer.querySelector(state)).find(Boolean);
  const tip = part(layer, "tip");
  const text = used ? tipOf(used) : "";
  if (tip.textContent !== text) tip.textContent = text;
}

/**
 * @param {Element} element
 * @returns {string}
 */
function tipOf(element) {
  const { role, subject, text, does, reset } = said.get(element);
  const byKeys = !element.matches(":hover");
  if (!role) return `${text}. ${byKeys ? does.replace("Click", "Space") : does}.`;
  if (element.classList.contains("dragged")) return `${subject}: ${text}. Escape cancels.`;
  if (reset) return `${subject}: ${text}. ${byKeys ? "Delete" : "Double-click"} for the fit.`;
  return `${subject}: ${text}. ${byKeys ? "Arrows move it" : "Drag it"}.`;
}
