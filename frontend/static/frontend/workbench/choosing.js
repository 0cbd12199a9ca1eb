/** Selections that are made on a table: a fit, an average, and the link ratios that are excluded. */

import "./step-chart.js";
import { excludeDiagonal, excludeRatio, valueAt } from "./exclusions.js";
import { workbench } from "./state.js";

const exhibit = document.getElementById("exhibit");
/** Buttons of one kind share a stop for the Tab key, and the arrow keys lead among them. */
const BUTTONS = ["button.step", "button.diagonal", "button.average"];
const MOVES = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** @type {Map<string, string | null>} The average last asked for at each step, which may not be answered yet. */
const asked = new Map();

/** @param {HTMLElement} control A fit's cell, or an average's name. */
function choose(control) {
  const edits = JSON.parse(control.closest("[data-choices]").dataset.choices)[control.dataset.choose];
  const changes = edits.filter(({ path, value }) => workbench.pending || !isSame(valueAt(path), value));
  if (changes.length) workbench.edit(changes);
}

/** @param {HTMLElement} cell A second click takes its average back, and so does one on the triangle's own. */
function chooseForStep(cell) {
  const { choose: name, step, inUse } = cell.dataset;
  const path = `${cell.closest("[data-averages]").dataset.averages}.${step}`;
  const isUsual = cell.parentElement.querySelector("button.average").ariaPressed === "true";
  const isChosen = workbench.awaits(path) ? asked.get(path) === name : inUse;
  asked.set(path, isUsual || isChosen ? null : name);
  workbench.edit([{ path, value: asked.get(path) }]);
}

/**
 * @param {any} one
 * @param {any} other
 * @returns {boolean} Of plain values, or of flat groups of selections.
 */
function isSame(one, other) {
  const spelt = (value) => JSON.stringify(value instanceof Object ? Object.entries(value).sort() : (value ?? null));
  return spelt(one) === spelt(other);
}

/** @type {{control: Element, top: number, scrolled: number} | null} */
let clicked = null;

const topInExhibit = (element) => element.getBoundingClientRect().top + exhibit.scrollTop;

// A choice can add a note above its table. The cell stays under the pointer, so that a second click takes it back.
document.addEventListener("workbench:painted", () => {
  if (!clicked) return;
  const { control, top, scrolled } = clicked;
  clicked = null;
  if (control.isConnected && exhibit.scrollTop === scrolled) exhibit.scrollTop += topInExhibit(control) - top;
});

exhibit.addEventListener("click", ({ target, shiftKey }) => {
  const control = target.closest("[data-choose], td[data-exclude], button.diagonal");
  if (!control || (shiftKey && control.matches("td"))) return;
  clicked = { control, top: topInExhibit(control), scrolled: exhibit.scrollTop };
  const { exclude, diagonal, step } = control.dataset;
  if (!diagonal) return step ? chooseForStep(control) : choose(control);
  const path = control.closest("[data-selects]").dataset.selects;
  if (exclude) excludeRatio(path, ...exclude.split(".").map(Number));
  else excludeDiagonal(path, Number(diagonal));
});

exhibit.addEventListener("keydown", (event) => {
  const kind = BUTTONS.find((selector) => event.target.matches(selector));
  if (!kind || !(event.key in MOVES) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const group = [...event.target.closest("table, p").querySelectorAll(kind)];
  const next = group[group.indexOf(event.target) + MOVES[event.key]];
  if (!next) return;
  for (const button of group) button.tabIndex = button === next ? 0 : -1;
  next.focus();
});

/** @type {Element[]} */
let lit = [];

/** @param {Event} event Show all that a click here would take: a diagonal, or a fit. */
function light({ target }) {
  const control = target.closest("button.diagonal, .fits td[data-choose]");
  if (!control && !lit.length) return;
  for (const cell of lit) cell.removeAttribute("data-reached");
  const key = control?.matches("button") ? "data-diagonal" : "data-choose";
  const alike = `td[${key}="${control?.getAttribute(key)}"]`;
  lit = control ? [...control.closest("[data-selects], .fits").querySelectorAll(alike)] : [];
  for (const cell of lit) cell.setAttribute("data-reached", "");
}

for (const name of ["pointerover", "pointerleave", "focusin"]) exhibit.addEventListener(name, light);
