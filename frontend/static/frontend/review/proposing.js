/** Keeping the previewed selections without saving a revision: as a suggestion, or as a scenario. */

import { post } from "../http.js";
import { workbench } from "../workbench/state.js";
import { toast } from "../workbench/toast.js";
import { element, openDialog } from "./dialogs.js";
import { complain, discussion, filingUrl, refresh, restoreDrafts } from "./discussion.js";

/** @returns {Promise<object>} The selections on the screen, once every edit has been answered. */
export async function previewedSelections() {
  await workbench.settle();
  if (workbench.pending) throw new Error("The latest edits have not reached the server yet.");
  if (!workbench.valid) throw new Error("The selections on your screen cannot be calculated. Mend the entry named below the exhibit first.");
  return workbench.document.selections ?? {};
}

/**
 * @param {number} revision The one whose data they will be used with.
 * @returns {Promise<any>} Null if there is nothing to go on with.
 */
async function effectOver(revision) {
  try {
    await previewedSelections();
    const effect = await post(`${filingUrl}suggestions/effect/`, { document: workbench.document, revision });
    return document.querySelector("dialog[open]") ? null : effect;
  } catch (error) {
    toast(error.message, "error");
    return null;
  }
}

const field = (label, control) => element("div", {}, element("label", { htmlFor: control.id }, label), control);
const alert = () => element("p", { className: "notice error", role: "alert", hidden: true });

/**
 * @param {...HTMLElement} buttons
 * @returns {HTMLElement}
 */
function withCancel(...buttons) {
  const cancel = element("button", { type: "button" }, "Cancel");
  cancel.dataset.cancel = "";
  return element("div", { className: "actions" }, ...buttons, cancel);
}

/** @param {{anchor: string, target: string, label: string}[]} near What the user is looking at, to attach it to. */
export async function suggest(near) {
  const effect = await effectOver(workbench.revision);
  if (!effect) return;
  if (!effect.changed) return toast("Change a selection first, and watch Page 1 follow. Suggest then sends that change with a comment.", "warning");
  const changed = effect.places.map((place) => ({ anchor: "selection", ...place }));
  const chosen = near.filter(({ anchor }) => anchor !== "exhibit");
  const all = [...chosen, ...changed, ...near, { anchor: "filing", target: "", label: "The whole filing" }];
  const places = all.filter((place, index) => all.findIndex(({ target }) => target === place.target) === index);
  const choice = element("select", { id: "suggestion-place" }, ...places.map(({ label }) => element("option", {}, label)));
  const form = element(
    "form",
    { className: "writing stacked" },
    element("h2", {}, "Suggest these selections"),
    element("div", { innerHTML: effect.html }),
    field("Why", element("textarea", { id: "suggestion-text", name: "text", rows: 3, autofocus: true })),
    field("Put the thread on", choice),
    alert(),
    withCancel(element("button", { className: "primary" }, "Send suggestion")),
  );
  const place = () => {
    const { anchor, target } = places[choice.selectedIndex];
    Object.assign(form.dataset, { url: `${filingUrl}comments/start/`, draft: "suggestion", anchor, target });
  };
  place();
  choice.addEventListener("change", place);
  restoreDrafts(openDialog("Suggest these selections", form));
}

/** @type {{name: string, version: number} | undefined} The open scenario as this page first saw it, if the user may change it. */
let opened;

export function noteOpenScenario() {
  opened ??= discussion.listing.scenarios[workbench.scenario];
}

/** @returns {Promise<void>} */
export async function saveScenario() {
  // A scenario always stands on the latest data.
  await refresh();
  const effect = await effectOver(discussion.listing.revision);
  if (!effect) return;
  const current = workbench.scenario && opened;
  const name = element("input", { id: "scenario-name", value: current?.name ?? "", maxLength: 100, required: true, autocomplete: "off", autofocus: true });
  const update = element("button", { className: "primary" }, "Update this scenario");
  const create = element("button", { className: current ? "" : "primary" }, current ? "Save as a new one" : "Save scenario");
  const form = element(
    "form",
    { className: "stacked" },
    element("h2", {}, "Save as a scenario"),
    element("div", { innerHTML: effect.html }),
    field("Scenario name", name),
    alert(),
    current ? withCancel(update, create) : withCancel(create),
  );
  const dialog = openDialog("Save as a scenario", form);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    const replacing = event.submitter === update && { scenario: workbench.scenario, version: current.version };
    try {
      const saved = await post(`${filingUrl}scenarios/save/`, { name: name.value, selections: await previewedSelections(), ...replacing });
      dialog.close();
      if (replacing) {
        opened = saved;
        workbench.rebase(saved.document, saved.revision);
        await workbench.open(workbench.tab);
      }
      toast(`Saved the scenario “${saved.name}”. The Scenarios page sets it beside Page 1; the filing is unchanged.`);
    } catch (error) {
      complain(form, error.message);
    } finally {
      form.ariaBusy = null;
    }
  });
}
