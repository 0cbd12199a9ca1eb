/**
 * Bring a chart up to date with the least work.
 *
 * Most edits only move points. While those fit the axes, the axes hold still and the marks are moved: that is far
 * quicker, and shows the move. Plotly is told only when it is next needed, to hover, zoom or lay the chart out.
 * Nothing waits for Plotly to load: a chart shows its latest figure when it arrives.
 */

import { drawNow, library } from "../charts.js";
import { axisOf, handBack, moveMarks } from "./marks.js";

/** Points that span less of an axis than this get a new scale. Steps keep theirs longer, so that a cutoff is seen to move. */
const LEAST_FILLED = { x: 0.5, y: 0.7 };
/** Of an axis, at each end, so that a marker is not cut. */
const MARGIN = 0.02;
/** Of a layout: what only says how to choose a scale, or where an upright line stands. */
const UNFRAMED = new Set(["autorangeoptions", "dtick", "x0", "x1"]);

/** @typedef {import("./marks.js").Figure} Figure */

/**
 * @typedef {object} Chart
 * @property {Figure} figure The latest.
 * @property {string} [frame] As drawn: all but the points.
 * @property {string[]} [points] As drawn: each trace's.
 * @property {{x: string, y: string}} [scaledFor] The extents that the axes were chosen for.
 * @property {boolean} [behind] Whether marks have moved since Plotly drew it.
 * @property {boolean} [held] Whether a drag needs its axes to stay as they are.
 * @property {string} [zoomed] The `uirevision` under which the user chose its axes, if they did.
 */

/** @type {WeakMap<Element, Chart>} */
const charts = new WeakMap();

/**
 * @param {Element} plot
 * @returns {any} The figure that it shows, if it has been drawn.
 */
export function figureOf(plot) {
  const chart = charts.get(plot);
  return chart?.frame ? chart.figure : undefined;
}

/**
 * @param {Figure} figure
 * @returns {string}
 */
function frameOf({ data, layout }) {
  const uprights = layout.shapes?.length ?? 0;
  // Digits are all of one width, so a caption that differs only in them fits where the last one stood.
  const annotations = layout.annotations?.map((each, place) => (place < uprights ? each.text.replace(/\d/g, "0") : each));
  const looks = data.map((trace) => ({ ...trace, x: null, y: null }));
  return JSON.stringify(looks) + JSON.stringify({ ...layout, annotations }, (key, value) => (UNFRAMED.has(key) ? null : value));
}

/**
 * @param {Figure} figure
 * @param {"x" | "y"} letter
 * @returns {number[]} The least and the greatest of what is drawn.
 */
function extent({ data, layout }, letter) {
  const uprights = letter === "x" ? (layout.shapes ?? []).map(({ x0 }) => x0) : [];
  const values = [...data.flatMap((trace) => trace[letter]), ...uprights].filter((value) => value !== null);
  return [Math.min(...values), Math.max(...values)];
}

/**
 * @param {Element} plot
 * @param {Chart} chart
 * @param {"x" | "y"} letter
 * @returns {boolean}
 */
function fits(plot, { figure, scaledFor }, letter) {
  const ends = extent(figure, letter);
  if (String(ends) === scaledFor[letter]) return true;
  const { share } = axisOf(plot, letter);
  const [low, high] = ends.map(share);
  const withRoom = [low, high, ...(figure.layout[`${letter}axis`]?.autorangeoptions?.include ?? []).map(share)];
  return low >= MARGIN && high <= 1 - MARGIN && Math.max(...withRoom) - Math.min(...withRoom) >= LEAST_FILLED[letter];
}

/**
 * @param {any} plot
 * @param {Chart} chart
 * @param {boolean} onSameAxes
 * @returns {Promise<void>}
 */
function drawWhole(plot, chart, onSameAxes) {
  const { data, layout } = structuredClone({ data: chart.figure.data, layout: chart.figure.layout });
  if (onSameAxes) {
    for (const name of ["xaxis", "yaxis"]) {
      const { range, dtick } = plot.layout[name];
      layout[name] = { ...layout[name], range: [...range], autorange: false, dtick };
    }
  } else {
    chart.scaledFor = { x: String(extent(chart.figure, "x")), y: String(extent(chart.figure, "y")) };
  }
  chart.behind = false;
  handBack(plot);
  const isNew = !plot.on;
  const drawn = drawNow(plot, { data, layout });
  if (isNew) {
    plot.on("plotly_afterplot", () => announceDrawn(plot));
    plot.on("plotly_relayout", (changes) => noteZoom(chart, Object.keys(changes)));
  }
  return drawn;
}

/**
 * @param {Chart} chart
 * @param {string[]} changed Such as `xaxis.range[0]`.
 */
function noteZoom(chart, changed) {
  if (changed.some((key) => key.includes(".range["))) chart.zoomed = chart.figure.layout.uirevision;
  else if (changed.some((key) => key.endsWith(".autorange"))) chart.zoomed = undefined;
}

/** @param {Element} plot */
function announceDrawn(plot) {
  plot.dispatchEvent(new Event("chart:drawn", { bubbles: true }));
}

/**
 * @param {any} plot
 * @returns {Promise<void>}
 */
async function update(plot) {
  const chart = charts.get(plot);
  const { figure, frame, points } = chart;
  chart.frame = frameOf(figure);
  chart.points = figure.data.map(({ x, y }) => JSON.stringify([x, y]));
  try {
    const sameFrame = chart.frame === frame;
    if (chart.zoomed !== figure.layout.uirevision) chart.zoomed = undefined;
    const keepsAxes = chart.held || Boolean(chart.zoomed) || (sameFrame && fits(plot, chart, "x") && fits(plot, chart, "y"));
    const moved = sameFrame ? [...points.keys()].filter((trace) => points[trace] !== chart.points[trace]) : [];
    const uprightMoved = sameFrame && figure.layout.shapes?.some(({ x0 }, place) => x0 !== plot.layout.shapes[place].x0);
    if (sameFrame && keepsAxes && moveMarks(plot, figure, moved)) chart.behind ||= moved.length > 0 || uprightMoved;
    else await drawWhole(plot, chart, keepsAxes);
  } catch (error) {
    // The figures and the controls go on without this chart, and the next edit draws it afresh.
    chart.frame = undefined;
    reportError(error);
  }
  announceDrawn(plot);
}

/**
 * @param {HTMLElement} plot
 * @param {Figure} figure
 * @returns {Promise<void>} Resolved when it is drawn; or at once, if Plotly has yet to load.
 */
export async function redraw(plot, figure) {
  charts.set(plot, Object.assign(charts.get(plot) ?? {}, { figure }));
  delete plot.dataset.failure;
  if (window.Plotly) return update(plot);
  library().then(
    () => plot.isConnected && charts.get(plot).figure === figure && update(plot),
    (error) => (plot.dataset.failure = error.message),
  );
}

/**
 * A scale that changed during a drag would change what the pointer's place means.
 * @param {Element} plot
 * @returns {() => Promise<void>} Lets the axes follow the points again.
 */
export function holdAxes(plot) {
  const chart = charts.get(plot);
  chart.held = true;
  return async () => {
    chart.held = false;
    if (plot.isConnected) await update(plot);
  };
}

/** @param {Event} event */
function catchUp({ target, type }) {
  const plot = target.closest?.(".plot");
  const chart = charts.get(plot);
  const isOnAHandle = type !== "chart:resizing" && (chart?.held || target.closest?.(".handles"));
  if (chart?.behind && !isOnAHandle) drawWhole(plot, chart, true);
}

for (const type of ["pointermove", "pointerdown", "focusin", "chart:resizing"]) document.addEventListener(type, catchUp, true);
