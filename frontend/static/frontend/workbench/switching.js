/** The switch between coverages and triangles, and keeping in sight the coverage whose selection is edited. */

import { partIn, sight } from "./sight.js";
import { workbench } from "./state.js";

const exhibit = document.getElementById("exhibit");
const panel = document.getElementById("panel");
const parts = document.getElementById("parts");

/** @param {MouseEvent} event On the switch, or on a coverage that is folded in the panel. */
async function turn(event) {
  const link = event.target.closest("#parts a, a.unfold");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  // The link is of the last repaint, and the other half of the switch may have been moved since.
  const half = link.id.startsWith("kind:") ? "kind" : "coverage";
  sight.part = { ...sight.part, [half]: partIn(link.search)[half] };
  const group = document.getElementById(`group:coverage.${sight.part.coverage}`);
  const wasFolded = group?.querySelector("a.unfold");
  await workbench.open(workbench.tab);
  if (!wasFolded) return;
  group.scrollIntoView({ block: "nearest" });
  if (link === wasFolded) group.querySelector("input, select")?.focus();
}

for (const region of [parts, panel]) region.addEventListener("click", turn);

parts.addEventListener("keydown", (event) => {
  const side = { ArrowLeft: "previousElementSibling", ArrowRight: "nextElementSibling" }[event.key];
  const next = side && !event.altKey && event.target[side];
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.click();
});

/** @param {Element | null} control It hears of the edit after this, so its preview is of the new part. */
function follow(control) {
  if (!control) return;
  const { path, remove, edit } = control.dataset;
  const edited = path ?? remove ?? JSON.parse(edit)[0]?.path ?? "";
  const [, coverage, kind] = edited.match(/^selections\.coverages\.([^.]+)(?:\.\w+\.(paid|incurred)\b)?/) ?? [];
  // A total is left in sight, since the edit moves that too.
  const showsTheTotal = sight.part.coverage === "total" && document.getElementById("coverage:total");
  if (coverage && !showsTheTotal) sight.part = { coverage, kind: kind ?? sight.part.kind };
}

for (const name of ["input", "paste"]) panel.addEventListener(name, ({ target }) => follow(target.closest("[data-path]")));
panel.addEventListener("click", ({ target }) => follow(target.closest("[data-edit], [data-remove]")));

// Short triangles are shown together. When a paste makes them long, the one that was worked in stays in sight.
for (const name of ["focusin", "click"]) {
  exhibit.addEventListener(name, ({ target }) => {
    const { coverage, triangle } = target.closest("[data-triangle]")?.dataset ?? {};
    if (coverage && !parts.firstChild) sight.part = { coverage, kind: triangle };
  });
}
