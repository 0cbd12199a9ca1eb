/** The explanation of the chosen figure, in the workbench's drawer, with its inputs lit in the exhibit. */

import { post } from "../http.js";
import { chooseFigure } from "../workbench/figures.js";
import { workbench } from "../workbench/state.js";

const panel = document.getElementById("inspector-explanation");
const stylesheet = Object.assign(document.createElement("link"), { rel: "stylesheet" });
stylesheet.href = new URL("explain.css", import.meta.url);
document.head.append(stylesheet);

/** @type {string | null} */
let figure = null;
/** @type {string[]} The figures that were left by following a link, for Back. */
let trail = [];
/** @type {string | null} The figure that a link or Back is opening. */
let following = null;
/** @type {string[]} */
let inputs = [];
/** What was last asked for. An answer to anything else is late. */
let asked = "";

/** @param {string} id */
const showing = (id) => document.querySelectorAll(`[data-figure="${CSS.escape(id)}"], [data-term="${CSS.escape(id)}"]`);

/**
 * @param {string} name A class, which only the elements that show these figures keep.
 * @param {string[]} ids
 */
function mark(name, ids) {
  for (const element of document.querySelectorAll(`.${name}`)) element.classList.remove(name);
  for (const element of ids.flatMap((id) => [...showing(id)])) {
    if (name === "pointed" || !panel.contains(element)) element.classList.add(name);
  }
}

/** @param {Error & {status: number}} error */
function showProblem(error) {
  const notice = Object.assign(document.createElement("p"), { className: "notice warning", role: "alert" });
  notice.textContent = `No explanation can be shown. ${error.message}`;
  panel.replaceChildren(notice);
}

/** @param {boolean} takeFocus */
async function load(takeFocus = false) {
  const body = { figure, document: workbench.shown, filing: workbench.filing, revision: workbench.revision };
  const request = JSON.stringify(body);
  if (request === asked) return mark("explained-input", inputs);
  asked = request;
  panel.ariaBusy = "true";
  const answer = await post("/explain/", body).catch((error) => ({ error }));
  if (request !== asked) return;
  const hadFocus = panel.contains(document.activeElement);
  panel.ariaBusy = null;
  inputs = answer.inputs ?? [];
  mark("explained-input", inputs);
  if (answer.error) {
    asked = "";
    return showProblem(answer.error);
  }
  panel.innerHTML = answer.html;
  panel.querySelector("[data-back]").hidden = !trail.length;
  if (takeFocus || hadFocus) panel.querySelector("h2").focus();
}

document.addEventListener("workbench:figure", ({ detail: { id } }) => {
  const followed = id !== null && id === following;
  if (!followed && id !== figure) trail = [];
  if (id !== figure) inputs = [];
  following = null;
  figure = id;
  mark("pointed", []);
  if (id !== null) return load(followed);
  asked = "";
  panel.ariaBusy = null;
  panel.replaceChildren();
  mark("explained-input", []);
});

document.addEventListener("workbench:painted", ({ detail }) => figure && !detail.scrolled && load());

panel.addEventListener("click", ({ target }) => {
  if (following || !target.matches("[data-explain], [data-back]")) return;
  if (target.dataset.explain) trail.push(figure);
  following = target.dataset.explain ?? trail.pop();
  chooseFigure(following);
});

for (const name of ["mouseover", "focusin", "mouseleave"]) {
  panel.addEventListener(name, ({ target }) => {
    const id = target.closest("li")?.querySelector("[data-explain]")?.dataset.explain ?? target.dataset.term;
    mark("pointed", id ? [id] : []);
  });
}
