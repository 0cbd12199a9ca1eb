/**
 * Move the marks that Plotly drew, without asking it.
 *
 * Plotly takes 10 to 30 ms to move one point, since it works the whole chart out again. This writes the same
 * attributes that it would. It is the one place that knows Plotly's SVG and its axes, and tests/browser/test_charts.py
 * compares the result with a fresh drawing.
 */

/** @typedef {{data: any[], layout: any}} Figure */

/**
 * @typedef {object} Axis
 * @property {number} start In pixels from the chart's left or top, as `end` is.
 * @property {number} end
 * @property {(value: number) => number} pixel
 * @property {(pixel: number) => number} value
 * @property {(value: number) => number} share Of the way along it.
 */

/**
 * @param {any} plot
 * @param {"x" | "y"} letter
 * @returns {Axis} As it is drawn.
 */
export function axisOf(plot, letter) {
  const axis = plot._fullLayout[`${letter}axis`];
  const { _offset: start, _length: length } = axis;
  return {
    start,
    end: start + length,
    pixel: (value) => start + axis.c2p(value),
    value: (pixel) => axis.p2c(pixel - start),
    share: (value) => (letter === "x" ? axis.c2p(value) : length - axis.c2p(value)) / length,
  };
}

/**
 * @param {any} plot
 * @returns {Set<string>} The legend's groups that the user has hidden.
 */
export function hiddenGroups(plot) {
  return new Set(plot._fullData.filter((trace) => trace.visible !== true).map((trace) => trace.legendgroup));
}

/**
 * @param {any} plot
 * @param {{x: (number | null)[], y: (number | null)[]}} trace
 * @returns {number[][][]} Its unbroken runs of points, in pixels.
 */
function runsOf({ _fullLayout: { xaxis, yaxis } }, { x, y }) {
  const runs = [[]];
  for (const [place, height] of y.entries()) {
    if (height === null) runs.push([]);
    else runs.at(-1).push([xaxis.c2p(x[place]), yaxis.c2p(height)]);
  }
  return runs.filter((run) => run.length);
}

/**
 * @param {any} plot
 * @param {number} index
 * @param {any} trace
 * @returns {[Element[], string, (string | null)[]][] | null} Marks, an attribute, and its values. Null if marks are lacking.
 */
function writesFor(plot, index, trace) {
  const { uid, type, mode, fill, visible } = plot._fullData[index];
  if (visible === "legendonly") return [];
  const group = type === "scatter" && plot.querySelector(`.scatterlayer > .trace${uid}`);
  if (!group || mode.includes("text") || (fill !== "none" && fill !== "toself")) return null;
  const marks = (selector) => [...group.querySelectorAll(selector)];
  const runs = runsOf(plot, trace);
  const lines = runs.map((run) => `M${run.join("L")}${run.length > 1 ? "" : "Z"}`);
  const writes = [];
  if (mode.includes("markers")) {
    const { xaxis, yaxis } = plot._fullLayout;
    const isOnTheAxes = ([left, top]) => left >= 0 && left <= xaxis._length && top >= 0 && top <= yaxis._length;
    writes.push([marks(".point"), "transform", runs.flat().map((at) => `translate(${at})`)]);
    writes.push([marks(".point"), "display", runs.flat().map((at) => (isOnTheAxes(at) ? null : "none"))]);
  }
  if (mode.includes("lines")) writes.push([marks(".js-line"), "d", lines]);
  if (fill === "toself") writes.push([marks(".js-fill"), "d", [`${lines.join("Z")}Z`]]);
  return writes.every(([found, , values]) => found.length >= values.length) ? writes : null;
}

/**
 * @param {any} plot
 * @param {Figure} figure It differs from the one drawn only in its points, and in its upright lines' places and digits.
 * @param {number[]} moved The traces whose points differ.
 * @returns {boolean} False if nothing was done, and the chart must be drawn whole.
 */
export function moveMarks(plot, figure, moved) {
  const writes = moved.map((index) => writesFor(plot, index, figure.data[index]));
  if (writes.includes(null)) return false;
  for (const [marks, attribute, values] of writes.flat()) {
    for (const [place, mark] of marks.entries()) {
      // A mark with no point is kept for a later edit, as the saved revision's are when an edit comes back to it.
      mark.classList.toggle("spare", place >= values.length);
      if (values[place] === null) mark.removeAttribute(attribute);
      else if (place < values.length) mark.setAttribute(attribute, values[place]);
    }
  }
  for (const index of moved) Object.assign(plot.data[index], { x: [...figure.data[index].x], y: [...figure.data[index].y] });
  moveUprights(plot, figure.layout);
  if (plot.querySelector(".hoverlayer > *")) window.Plotly.Fx.unhover(plot);
  return true;
}

/**
 * @param {any} plot
 * @param {any} layout Its first captions are those of its upright lines.
 */
function moveUprights(plot, { shapes = [], annotations = [] }) {
  const { xaxis, shapes: drawn } = plot._fullLayout;
  for (const [index, { x0 }] of shapes.entries()) {
    const line = plot.querySelector(`.shapelayer path[data-index="${index}"]`);
    const caption = plot.querySelector(`.annotation[data-index="${index}"]`);
    const shift = `${xaxis.c2p(x0) - xaxis.c2p(drawn[index].x0)}px`;
    if (!line || !caption || (line.style.translate || "0px") === shift) continue;
    line.style.translate = caption.style.translate = shift;
    caption.querySelector("text").textContent = annotations[index].text;
  }
}

/** @param {Element} plot Is about to be drawn by Plotly, which would leave these as they are. */
export function handBack(plot) {
  for (const mark of plot.querySelectorAll(".spare")) mark.classList.remove("spare");
  for (const mark of plot.querySelectorAll(".shapelayer path, .annotation")) mark.style.translate = "";
}
