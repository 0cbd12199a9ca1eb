/** An example's things to try. Dismissing them holds for every example, for this account in this browser. */

import { workbench } from "./state.js";

const DISMISSED = `ratemaking-dismissed:${workbench.firstAnswer.user}:things-to-try`;
const RETRY_MS = 100;
const MOST_TRIES = 100;
const FOCUSABLE = 'button:not([data-table]), [tabindex="0"]';

/** @returns {boolean} */
function wereDismissed() {
  try {
    return localStorage.getItem(DISMISSED) !== null;
  } catch {
    return false;
  }
}

/** @param {boolean} wanted */
function suggest(wanted) {
  document.body.dataset.toTry = wanted ? "shown" : "dismissed";
  try {
    if (wanted) localStorage.removeItem(DISMISSED);
    else localStorage.setItem(DISMISSED, "yes");
  } catch {
    // Without storage, the choice lasts as long as the page.
  }
}

/**
 * A graph's handles come with Plotly, which may still be loading.
 * @param {string} selector
 * @param {string} tab
 * @returns {Promise<HTMLElement | null>}
 */
async function whenDrawn(selector, tab) {
  for (let tries = 0; tries < MOST_TRIES && workbench.tab === tab; tries += 1) {
    const found = document.querySelector(`#exhibit ${selector}`);
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  return null;
}

/** @param {DOMStringMap} thing */
async function leadTo({ tryOn, target, selection }) {
  await workbench.open(tryOn);
  const found = selection ? document.getElementById(selection) : await whenDrawn(target, tryOn);
  if (!found) return;
  for (let fold = found.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  const whole = found.closest(".field, .table-block, figure.chart") ?? found;
  whole.scrollIntoView({ block: whole.offsetHeight > innerHeight / 2 ? "nearest" : "center" });
  (found.querySelector(FOCUSABLE) ?? found).focus({ preventScroll: true });
  const ring = { outline: "2px solid var(--accent)", outlineOffset: "2px" };
  whole.animate([ring, { ...ring, offset: 0.7 }, { ...ring, outline: "2px solid transparent" }], 2000);
}

document.body.dataset.toTry = wereDismissed() ? "dismissed" : "shown";

document.addEventListener("click", ({ target }) => {
  if (target.dataset?.tryOn) {
    leadTo(target.dataset);
  } else if (target.id === "dismiss-to-try") {
    suggest(false);
    document.getElementById("exhibit").focus({ preventScroll: true });
  } else if (target.id === "recall-to-try") {
    suggest(true);
    document.querySelector("#to-try button")?.focus();
  }
});
