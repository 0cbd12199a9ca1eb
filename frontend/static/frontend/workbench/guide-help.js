/** Show under the panel the description of the control that is pointed at, or else of the one that has the focus. */

const line = document.querySelector("#help-line > p");
/** Controls that the pointer only crosses do not change it. */
const RESTING_MS = 120;

/** @type {Element | null} */
let described = null;
let said = "";
let resting = 0;

/**
 * @param {Element} target
 * @returns {Element | null}
 */
function controlAt(target) {
  const around = target.closest(".field, #panel :is(td.entry, .adder, summary)");
  return around?.matches("[aria-describedby]") ? around : (around?.querySelector("[aria-describedby]") ?? null);
}

/** @param {Element | null} control With none, the last help stays, so that it can be read to its end. */
function describe(control) {
  if (!control?.isConnected) return;
  described = control;
  // An error, and a difference from last year, are already written at the field.
  const parts = (control.getAttribute("aria-describedby") ?? "")
    .split(" ")
    .map((id) => document.getElementById(id))
    .filter((part) => part && (part.id.startsWith("warning:") || part.closest("[hidden]")));
  const name = control.ariaLabel?.replace(/ slider$/, "") ?? control.firstChild.textContent.replace("+ ", "").trim();
  const words = [name, ...parts.map((part) => part.textContent)].join();
  if (words === said) return;
  said = words;
  const title = document.createElement("strong");
  title.textContent = `${name}. `;
  const isHelp = (part) => /^(help|held):/.test(part.id);
  line.replaceChildren(title, ...parts.filter(isHelp).map((part) => part.textContent));
  for (const part of parts.filter((each) => !isHelp(each))) {
    const remark = line.appendChild(document.createElement("span"));
    remark.classList.toggle("warning", part.id.startsWith("warning:"));
    remark.textContent = part.textContent;
  }
}

document.addEventListener("focusin", ({ target }) => {
  clearTimeout(resting);
  describe(controlAt(target));
});

// Not `pointerover`, which also fires when the keyboard scrolls the panel under a mouse at rest.
document.querySelector(".bench").addEventListener("pointermove", ({ target }) => {
  clearTimeout(resting);
  resting = setTimeout(() => describe(controlAt(target) ?? controlAt(document.activeElement)), RESTING_MS);
});

document.addEventListener("workbench:painted", () => describe(described));
