/** Small modal dialogs. */

/**
 * @param {string} tag
 * @param {object} [properties]
 * @param {...(Node | string)} children Strings stay text.
 * @returns {HTMLElement}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {...Node} children
 * @returns {HTMLDialogElement} Open, and removed from the page when it closes.
 */
export function openDialog(label, ...children) {
  const dialog = element("dialog", { ariaLabel: label }, ...children);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("click", ({ target }) => target.matches("[data-cancel]") && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * @param {string} question
 * @param {string} [yes] What the button that agrees says.
 * @returns {Promise<boolean>}
 */
export function confirmed(question, yes = "Yes") {
  const cancel = element("button", { value: "" }, "Cancel");
  const agree = element("button", { value: "yes", className: "primary" }, yes);
  const buttons = element("form", { method: "dialog", className: "actions" }, cancel, agree);
  const dialog = openDialog(yes, element("p", {}, question), buttons);
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes")));
}
