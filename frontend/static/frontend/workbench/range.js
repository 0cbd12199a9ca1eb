/**
 * The range beside the indication.
 *
 * It is asked for only when the editing pauses, one request at a time, and nothing waits for it.
 * Being out of date is shown by style alone, so that an edit has no more to redraw.
 */

import { post } from "../http.js";
import { setFans } from "./fans.js";
import { drawCharts } from "./paint.js";
import { TYPING_MS, workbench } from "./state.js";

const RETRY_MS = 2000;
const PREFERENCE = `range:${workbench.firstAnswer.user}`;

const box = document.getElementById("range");
const toggle = document.getElementById("range-on");
const ends = document.getElementById("range-ends");
const mark = document.getElementById("range-mark");

/** The document, as JSON, whose range is on the screen. */
let ranged = "";
let asking = false;
let timer = 0;

const onScreen = () => JSON.stringify(workbench.shown);

/** @param {boolean} stale */
function markStale(stale) {
  if (mark.hidden !== stale) return;
  mark.hidden = !stale;
  for (const element of [box, document.getElementById("exhibit")]) element.classList.toggle("range-stale", stale);
}

/** @param {{text: string, notes: string[], fans: Record<string, object[]>}} answer */
async function show({ text, notes, fans }) {
  ends.textContent = text;
  ends.title = notes.join("\n");
  setFans(fans);
  await drawCharts();
}

async function ask() {
  if (asking || workbench.pending) return;
  const asked = onScreen();
  asking = true;
  const answer = await post(`${workbench.url}range/`, { document: workbench.shown }).catch((error) => ({ error }));
  asking = false;
  if (!toggle.checked || workbench.pending || asked !== onScreen()) return follow();
  const { error } = answer;
  // A refusal stands for as long as its document does. Any other failure may pass.
  const passing = Boolean(error) && error.status !== 400;
  ranged = passing ? "" : asked;
  await show(error ? { text: "Not available", notes: [error.message], fans: {} } : answer);
  follow(passing ? RETRY_MS : TYPING_MS);
}

/** @param {number} [delay] */
function follow(delay = TYPING_MS) {
  clearTimeout(timer);
  const absent = !document.getElementById("indication-change");
  if (box.hidden !== absent) box.hidden = absent;
  const stale = toggle.checked && !absent && (workbench.pending || ranged !== onScreen());
  markStale(stale);
  if (stale) timer = setTimeout(ask, delay);
}

function remembered() {
  try {
    return localStorage.getItem(PREFERENCE) === "on";
  } catch {
    return false;
  }
}

toggle.addEventListener("change", () => {
  try {
    localStorage.setItem(PREFERENCE, toggle.checked ? "on" : "off");
  } catch {
    // The choice then lasts as long as the page.
  }
  ranged = "";
  if (!toggle.checked) show({ text: "", notes: [], fans: {} });
  follow(0);
});
document.addEventListener("workbench:painted", () => follow());
document.addEventListener("workbench:state", () => toggle.checked && workbench.pending && follow());

toggle.checked ||= remembered();
follow();
