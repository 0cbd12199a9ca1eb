/** Plotly, loaded when first needed, with our look. */

const CONFIG = {
  displaylogo: false,
  // The default toolbar offers an upload, and unfiled rates are confidential.
  showSendToCloud: false,
  modeBarButtons: [["toImage", "zoom2d", "resetScale2d"]],
  showTips: false,
};
const AT_ONCE = { transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const AXIS = { gridcolor: "#e9ecef", linecolor: "#8a94a0", zeroline: false, title: { standoff: 6, font: { size: 12 } } };
const TEMPLATE = {
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, size: 11.5, color: "#1c2430" },
    colorway: ["#1d5a96", "#b0651c", "#3d7a52", "#7d4f93"],
    margin: { l: 52, r: 16, t: 30, b: 40 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    xaxis: AXIS,
    yaxis: AXIS,
  },
};

/** @type {Promise<any> | undefined} */
let loading;

/** @returns {Promise<any>} Plotly. */
function library() {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL("../plotly/plotly.min.js", import.meta.url);
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      loading = undefined;
      reject(new Error("The charts could not be loaded."));
    };
    document.head.append(script);
  });
  return loading;
}

/** @type {WeakMap<Element, number>} */
const widths = new WeakMap();
/** @type {WeakSet<Element>} Plotly ends an animation a frame after drawing it, and would hold back another until then. */
const animating = new WeakSet();

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (!target.isConnected) {
      resizing.unobserve(target);
      window.Plotly.purge(target);
    } else if (target.clientWidth && widths.get(target) !== target.clientWidth) {
      widths.set(target, target.clientWidth);
      window.Plotly.Plots.resize(target);
    }
  }
});

/**
 * @param {HTMLElement} element
 * @param {{data: object[], layout?: object}} figure
 * @returns {Promise<void>}
 */
export async function draw(element, { data, layout }) {
  const plotly = await library();
  // In the task in which it moved points, Plotly does not rescale an axis.
  if (animating.has(element)) await nextTask();
  await plotly.react(element, data, { template: TEMPLATE, ...layout }, CONFIG);
  widths.set(element, element.clientWidth);
  resizing.observe(element);
}

/**
 * Give traces new points, and leave the rest of a drawn chart as it is.
 * @param {any} element
 * @param {number[]} traces
 * @param {{y: (number | null)[]}[]} data
 * @returns {Promise<boolean>} False if the points have not moved, and the chart must be drawn whole.
 */
export async function movePoints(element, traces, data) {
  if (animating.has(element)) return false;
  animating.add(element);
  const started = new Promise((resolve) => element.once("plotly_transitioning", () => resolve(true)));
  window.Plotly.animate(element, { traces, data }, AT_ONCE).then(() => animating.delete(element));
  return Promise.race([started, nextTask().then(() => false)]);
}
