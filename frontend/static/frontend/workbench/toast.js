/** A message that shows for a while at the foot of the exhibit. */

const SHOWN_MS = 8000;
const element = document.getElementById("toast");
let hiding = 0;

/**
 * @param {string} message
 * @param {"success" | "error"} [tone]
 */
export function toast(message, tone = "success") {
  Object.assign(element, { textContent: message, className: `notice ${tone}`, hidden: false });
  clearTimeout(hiding);
  hiding = setTimeout(() => (element.hidden = true), SHOWN_MS);
}
