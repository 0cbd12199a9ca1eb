/** What the plain forms share: asking before a step that cannot be undone, and copying a secret. */

import { confirmed } from "./dialogs.js";

const agreed = new WeakSet();
document.documentElement.dataset.asks = "";

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  const question = submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !agreed.delete(form)) {
    event.preventDefault();
    if (await confirmed(question, submitter?.textContent.trim())) {
      agreed.add(form);
      form.requestSubmit(submitter);
    }
  }
});

document.addEventListener("click", async ({ target }) => {
  const field = target.dataset?.copy && document.getElementById(target.dataset.copy);
  if (!field) return;
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    target.textContent = "Copied";
  } catch {
    target.textContent = "Press Ctrl+C";
  }
});

const answer = document.querySelector("[data-answer]");
if (answer) {
  answer.focus();
  // So that a reload fetches the page, and the browser does not ask to send the form again.
  history.replaceState(null, "", location.href);
}

document.addEventListener("click", ({ target }) => {
  const form = target.dataset?.reveal && document.getElementById(target.dataset.reveal);
  if (!form) return;
  form.hidden = !form.hidden;
  if (!form.hidden) form.querySelector("input:not([type=hidden])").select();
});
