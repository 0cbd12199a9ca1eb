/** The chart beside a triangle: one step's link ratios by year. Choosing the step is no edit. */

import { draw } from "../charts.js";
import { excludeRatio } from "./exclusions.js";
import { lightPointsOf, showLit } from "./lighting.js";
import { workbench } from "./state.js";

const exhibit = document.getElementById("exhibit");
const [BLUE, BROWN, GREY] = ["#1d5a96", "#b0651c", "#59636f"];
const POINTS = [
  { mark: "", name: "Link ratio", marker: { color: BLUE, size: 7 } },
  { mark: "dropped", name: "Dropped", marker: { color: BLUE, size: 8, symbol: "circle-open" } },
  { mark: "excluded", name: "Excluded", marker: { color: GREY, size: 8, symbol: "x-thin-open" } },
];
const MOST_TICKS = 5;
/** A chart waits for so long a pause in the editing, so that it never delays the figures. */
const PAUSE_MS = 60;

/** @type {Map<string, number>} By the path of a triangle's selections. */
const chosen = new Map();
/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();
let timer = 0;
let drawing = Promise.resolve();

/**
 * @typedef {object} Step See `frontend.workbench.links_table`.
 * @property {string} heading
 * @property {(number | null)[]} ratios
 * @property {Record<string, string>} marks
 * @property {[number | null, string]} average Its value, and its text.
 * @property {[number | null, string]} selected
 */

/**
 * @param {Step} step
 * @param {number[]} allYears
 * @param {string} yearName
 * @returns {{data: object[], layout: object}}
 */
function figureOf(step, allYears, yearName) {
  const ratios = new Map(allYears.map((year, place) => [year, step.ratios[place]]));
  const years = allYears.filter((year) => ratios.get(year) !== null);
  const [first, last] = [years[0] ?? allYears[0], years.at(-1) ?? allYears.at(-1)];
  const ends = [first - 0.5, last + 0.5];
  const points = POINTS.map(({ mark, name, marker }) => {
    const x = years.filter((year) => (step.marks[year] ?? "") === mark);
    const y = x.map((year) => ratios.get(year));
    return { mode: "markers", name, marker, x, y, showlegend: mark !== "", hovertemplate: "%{x}: %{y:.4f}<extra></extra>" };
  });
  const level = (name, [value, text], line) => ({ mode: "lines", name: `${name} ${text}`, line, x: ends, y: [value, value], hoverinfo: "skip" });
  const levels = [
    level("Selected", step.selected, { color: BROWN, width: 2.5 }),
    level("Average", step.average, { color: BLUE, width: 1.5, dash: "dash" }),
  ];
  const dtick = Math.floor((last - first) / MOST_TICKS) + 1;
  return {
    data: [...levels.filter(({ y }) => y[0] !== null), ...points.filter(({ x }) => x.length)],
    layout: {
      xaxis: { title: { text: yearName }, range: ends, tickformat: "d", tick0: last, dtick, tickangle: 0 },
      yaxis: { automargin: true },
      legend: { itemclick: false, itemdoubleclick: false },
      showlegend: true,
      hovermode: "closest",
    },
  };
}

/**
 * @param {HTMLElement} links
 * @returns {number} The first step, unless another was chosen and the triangle still has it.
 */
function stepOf(links) {
  const step = chosen.get(links.dataset.selects);
  return links.querySelector(`button.step[data-step="${step}"]`) ? step : 1;
}

/** @param {HTMLElement} links */
async function chart(links) {
  const { steps, years, yearName } = JSON.parse(links.dataset.steps);
  const number = stepOf(links);
  const step = steps[number - 1];
  const figure = figureOf(step, years, yearName);
  const plot = links.querySelector(".step-plot");
  const written = JSON.stringify([step.heading, figure]);
  if (drawn.get(plot) === written) return;
  await draw(plot, figure);
  links.querySelector("figcaption").textContent = `Link ratios by year, ${step.heading}`;
  plot.dataset.charted = number;
  if (!drawn.has(plot)) {
    plot.on("plotly_click", ({ points }) => excludeRatio(links.dataset.selects, points[0].x, Number(plot.dataset.charted)));
  }
  lightPointsOf(plot, () => {
    const cells = [...links.querySelectorAll(`td[data-exclude][data-step="${number}"]`)];
    const ids = new Map(cells.map(({ dataset }) => [parseInt(dataset.exclude), dataset.figure]));
    return years.map((year, place) => [year, step.ratios[place], ids.get(year)]).filter(([, y, id]) => y !== null && id);
  });
  showLit();
  drawn.set(plot, written);
}

function follow() {
  const triangles = [...exhibit.querySelectorAll("[data-steps]")];
  for (const links of triangles) {
    const step = String(stepOf(links));
    for (const button of links.querySelectorAll("button.step")) button.ariaPressed = button.dataset.step === step;
  }
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (workbench.pending) return;
    // Drawings take turns. One that fails, as while Plotly cannot be fetched, is tried again at the next change.
    for (const links of triangles) drawing = drawing.then(() => links.isConnected && chart(links)).catch(() => {});
  }, PAUSE_MS);
}

/** @param {Event} event */
function chooseStep({ target }) {
  const { step } = target.closest("[data-step]")?.dataset ?? {};
  const typed = target.closest(".typed-factors") && target.dataset.path?.split(".").at(-1);
  const triangle = target.closest("[data-selects], [data-averages]")?.dataset;
  if (!triangle || !(step || typed)) return;
  chosen.set(triangle.selects ?? triangle.averages.replace(/\.\w+$/, ""), Number(step || typed));
  follow();
}

for (const name of ["click", "focusin"]) exhibit.addEventListener(name, chooseStep);
document.addEventListener("workbench:painted", follow);
