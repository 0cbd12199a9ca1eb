/** Selections made on the graphs. The server says which edit each year and handle makes. */

import { drag, nudge, reset } from "./dragging.js";
import { raiseNearest, said, showHandles, showTip } from "./handles.js";
import { isLit, showLit } from "./lighting.js";
import { workbench } from "./state.js";

const exhibit = document.getElementById("exhibit");

exhibit.addEventListener("chart:drawn", ({ target }) => {
  showHandles(target);
  if (isLit()) showLit();
});

exhibit.addEventListener("click", ({ target }) => {
  const edits = target.matches(".handles .year") ? said.get(target).edits : [];
  if (edits.length) workbench.edit(edits);
});

exhibit.addEventListener("pointermove", (event) => {
  if (event.target.matches(".handles :is(.year, .end:not(.dragged))")) raiseNearest(event);
});

exhibit.addEventListener("pointerdown", (event) => {
  if (event.target.matches(".handles .handle") && event.button === 0 && event.isPrimary) drag(event.target, event);
});

exhibit.addEventListener("dblclick", ({ target }) => {
  if (target.matches(".handles .handle")) reset(target);
});

/**
 * A fit's years are one stop for the Tab key, and the arrows move among them.
 * @param {HTMLElement} year
 * @param {string} key
 * @returns {boolean} Whether it is such a key.
 */
function moveAmongYears(year, key) {
  const years = [...year.parentElement.children].filter((each) => !each.hidden);
  const place = years.indexOf(year);
  const next = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: years.length - 1 }[key];
  if (years[next]) {
    year.tabIndex = -1;
    years[next].tabIndex = 0;
    years[next].focus();
  }
  return next !== undefined;
}

exhibit.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (!said.has(target) || event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.matches(".handle") && (key === "Delete" || key === "Backspace")) reset(target);
  else if (!(target.matches(".handle") ? nudge : moveAmongYears)(target, key)) return;
  event.preventDefault();
});

// A key that is held down is one step of undo, as a drag is.
for (const type of ["keyup", "focusout"]) {
  exhibit.addEventListener(type, ({ target }) => target.matches(".handles .handle:not(.dragged)") && workbench.endGesture());
}

for (const type of ["pointerover", "pointerout", "focusin", "focusout"]) {
  exhibit.addEventListener(type, ({ target }) => {
    // Once the browser has moved the hover or the focus on.
    if (said.has(target)) requestAnimationFrame(() => target.isConnected && showTip(target.closest(".plot")));
  });
}
