/**
 * Bring a chart up to date with the least work.
 *
 * Most edits only move points. While those fit the axes, the axes hold still: that is quicker, and shows the move.
 */

import { draw, movePoints } from "../charts.js";

/** Points that span less of an axis than this get a new scale. */
const LEAST_FILLED = 0.7;
/** Of an axis, at each end, so that a marker is not cut. */
const MARGIN = 0.02;

/** @type {WeakMap<Element, {frame: string, heights: string[]}>} As drawn: each trace's heights, and all the rest. */
const drawn = new WeakMap();
/** @type {WeakMap<Element, Promise<void>>} */
const drawing = new WeakMap();

/**
 * @param {(number | null)[]} values
 * @param {{range: number[], type: string}} axis
 * @returns {boolean}
 */
function fit(values, { range: [start, end], type }) {
  if (type === "log") return false;
  const shares = values.filter((value) => value !== null).map((value) => (value - start) / (end - start));
  const [low, high] = [Math.min(...shares), Math.max(...shares)];
  return low >= MARGIN && high <= 1 - MARGIN && high - low >= LEAST_FILLED;
}

/**
 * @param {any} element
 * @param {{data: any[], layout: object}} figure
 * @returns {Promise<void>}
 */
async function update(element, figure) {
  const { data, layout } = figure;
  const frame = JSON.stringify([layout, data.map((trace) => ({ ...trace, y: null }))]);
  const heights = data.map(({ y }) => JSON.stringify(y));
  const before = drawn.get(element);
  drawn.set(element, { frame, heights });
  // Plotly writes into what it is given, so it gets copies.
  if (before?.frame === frame) {
    const moved = [...heights.keys()].filter((trace) => heights[trace] !== before.heights[trace]);
    if (!moved.length) return;
    const points = moved.map((trace) => ({ y: [...data[trace].y] }));
    if (fit(data.flatMap(({ y }) => y), element.layout.yaxis) && (await movePoints(element, moved, points))) return;
  }
  await draw(element, structuredClone(figure));
}

/**
 * A chart's drawings take turns, so that an older one never lands on a newer.
 * @param {Element} element
 * @param {{data: any[], layout: object}} figure
 * @returns {Promise<void>}
 */
export function redraw(element, figure) {
  const turn = drawing.get(element) ?? Promise.resolve();
  drawing.set(element, turn.then(() => update(element, figure)).catch(() => void drawn.delete(element)));
  return drawing.get(element);
}
