/** Moving a graph's handle, by pointer or by keys. Either types values at its path, as one step of undo. */

import { draggedTo, said, showHandles, showTip } from "./handles.js";
import { axisOf } from "./marks.js";
import { holdAxes } from "./redrawing.js";
import { workbench } from "./state.js";

/** In pixels. A press that moves less is a click, and must not replace a fitted trend by a typed one. */
const LEAST_DRAG = 3;
const NOTCHES = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10 };

/** @type {WeakMap<Element, number>} The value that each handle last asked for. */
const asked = new WeakMap();

const clamp = (value, a, b) => Math.min(Math.max(value, Math.min(a, b)), Math.max(a, b));

/**
 * @param {number[][]} pairs In the order of their first numbers, rising or falling.
 * @param {number} first
 * @returns {number} The second that goes with it, on the straight line between its neighbours.
 */
function readOff(pairs, first) {
  const within = clamp(first, pairs[0][0], pairs.at(-1)[0]);
  const after = pairs.findIndex(([each], place) => place > 0 && (within - each) * (within - pairs[place - 1][0]) <= 0);
  const [[a, from], [b, to]] = [pairs[after - 1], pairs[after]];
  return a === b ? from : from + ((within - a) / (b - a)) * (to - from);
}

/**
 * @param {{step: number, scale: number[][]}} handle
 * @param {number} value
 * @returns {number} The nearest notch.
 */
function notched({ step, scale }, value) {
  return Number((Math.round(clamp(value, scale[0][1], scale.at(-1)[1]) / step) * step).toFixed(6));
}

/**
 * @param {Element} element
 * @param {number} value
 */
function type(element, value) {
  const { path, kind } = said.get(element);
  asked.set(element, value);
  workbench.edit([{ action: "type", path, kind, text: String(value) }]);
}

/** @param {Element} element Goes back to its fitted rate, if it has one. */
export function reset(element) {
  const edits = said.get(element).reset;
  if (edits) workbench.edit(edits);
}

/**
 * @param {HTMLElement} element
 * @param {string} key
 * @returns {boolean} Whether it is a key that moves a handle.
 */
export function nudge(element, key) {
  const handle = said.get(element);
  const { scale, path, role, step } = handle;
  const now = workbench.awaits(path) ? (asked.get(element) ?? handle.value) : handle.value;
  // Left and right go as the graph does, and a fit has more points as its start goes left.
  const way = role === "start" && /Left|Right/.test(key) ? -1 : 1;
  const ends = role === "end" ? {} : { Home: scale[0][1], End: role === "start" ? scale.at(-1)[1] : undefined };
  const wanted = key in NOTCHES ? now + way * NOTCHES[key] * step : ends[key];
  if (wanted === undefined) return false;
  if (notched(handle, wanted) !== now) type(element, notched(handle, wanted));
  return true;
}

/**
 * Follow the pointer until it lets go, or Escape is pressed.
 * @param {HTMLElement} element
 * @param {PointerEvent} press
 */
export async function drag(element, press) {
  const plot = element.closest(".plot");
  const ending = new AbortController();
  const listen = (name, listener) => addEventListener(name, listener, { capture: true, signal: ending.signal });
  const letter = said.get(element).role === "end" ? "y" : "x";
  const along = (event) => (letter === "x" ? event.clientX : event.clientY);
  let latest = press;
  let follow = () => {};
  const cancelled = new Promise((resolve) => {
    listen("pointermove", (event) => {
      if (event.pointerId !== press.pointerId) return;
      latest = event;
      follow();
    });
    listen("pointerup", () => resolve(false));
    listen("pointercancel", () => resolve(true));
    // No other key may act: an undo in the middle of a drag would split its step.
    listen("keydown", (event) => {
      event.preventDefault();
      event.stopPropagation();
      if (event.key === "Escape") resolve(true);
    });
  }).finally(() => ending.abort());
  element.setPointerCapture(press.pointerId);

  // The drag starts from figures that are up to date, and is no part of an earlier step of undo.
  workbench.endGesture();
  await workbench.settle();
  if (workbench.pending || !element.isConnected) return;
  const takeBack = workbench.checkpoint();
  const release = holdAxes(plot);
  const handle = said.get(element);
  const axis = axisOf(plot, letter);
  const places = handle.scale.map(([place, value]) => [value, place]);
  const start = axis.pixel(readOff(places, handle.value));
  let value = handle.value;
  let hasMoved = false;
  follow = () => {
    const distance = along(latest) - along(press);
    if (!hasMoved && Math.abs(distance) < LEAST_DRAG) return;
    const exact = readOff(handle.scale, axis.value(clamp(start + distance, axis.start, axis.end)));
    const next = notched(handle, exact);
    // A fitted rate lies between notches, and the nearest may be on the other side from the pointer.
    if (next === value || (!hasMoved && (next - value) * (exact - value) <= 0)) return;
    hasMoved = true;
    value = next;
    type(element, value);
    draggedTo.set(element, { [letter]: readOff(places, value) });
    showHandles(plot);
  };
  element.classList.add("dragged");
  showTip(plot);
  follow();

  if ((await cancelled) && hasMoved) await takeBack();
  workbench.endGesture();
  await workbench.settle();
  element.classList.remove("dragged");
  draggedTo.delete(element);
  await release();
}
