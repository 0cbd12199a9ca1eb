/** Plotly, loaded when first needed, with our look. */

const CONFIG = {
  displaylogo: false,
  // The default toolbar offers an upload, and unfiled rates are confidential.
  showSendToCloud: false,
  modeBarButtons: [["toImage", "zoom2d", "resetScale2d"]],
  showTips: false,
};
const AXIS = { gridcolor: "#e9ecef", linecolor: "#8a94a0", zeroline: false, title: { standoff: 6, font: { size: 12 } } };
const TEMPLATE = {
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, size: 11.5, color: "#1c2430" },
    colorway: ["#1d5a96", "#b0651c", "#3d7a52", "#7d4f93"],
    margin: { l: 52, r: 16, t: 30, b: 40 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", maxheight: 0.3, tracegroupgap: 0 },
    xaxis: AXIS,
    yaxis: AXIS,
  },
};

/** @type {Promise<any> | undefined} */
let loading;

/** @returns {Promise<any>} Plotly. */
export function library() {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL("../plotly/plotly.min.js", import.meta.url);
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      loading = undefined;
      script.remove();
      reject(new Error("The charts could not be loaded."));
    };
    document.head.append(script);
  });
  return loading;
}

/** In pixels. A table beside a chart gains or loses one with its digits, and the chart's margin takes that up. */
const SLACK = 3;

/** @type {WeakMap<Element, number[]>} The size that each chart was laid out for. */
const sizes = new WeakMap();
const sizeOf = (element) => [element.clientWidth, element.clientHeight];

/**
 * When a legend takes more rows or fewer, Plotly changes the margin but may leave the legend where it was, on the data.
 * @param {any} element
 * @param {() => Promise<void>} layOut
 * @returns {Promise<void>}
 */
async function withLegendClear(element, layOut) {
  const margin = () => element._fullLayout?._size.t;
  const before = margin();
  await layOut();
  if (before && margin() && margin() !== before) await window.Plotly.relayout(element, { "legend.y": TEMPLATE.layout.legend.y });
}

const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const size = sizeOf(target);
    if (!target.isConnected) {
      resizing.unobserve(target);
      window.Plotly.purge(target);
    } else if (target.clientWidth && sizes.get(target).some((length, side) => Math.abs(length - size[side]) > SLACK)) {
      sizes.set(target, size);
      target.dispatchEvent(new Event("chart:resizing", { bubbles: true }));
      withLegendClear(target, () => window.Plotly.relayout(target, { autosize: true }));
    }
  }
});

/**
 * Draw a chart whole, now. Plotly must have loaded.
 * @param {any} element
 * @param {{data: object[], layout?: object}} figure Plotly writes into it.
 * @returns {Promise<void>}
 */
export function drawNow(element, { data, layout }) {
  const isNew = !element._fullLayout;
  const drawn = withLegendClear(element, () => window.Plotly.react(element, data, { template: TEMPLATE, ...layout }, CONFIG));
  if (isNew) {
    sizes.set(element, sizeOf(element));
    resizing.observe(element);
  }
  return drawn;
}

/**
 * @param {HTMLElement} element
 * @param {{data: object[], layout?: object}} figure
 * @returns {Promise<void>}
 */
export async function draw(element, figure) {
  await library();
  await drawNow(element, figure);
}
