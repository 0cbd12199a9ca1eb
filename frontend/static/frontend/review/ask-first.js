/** Not a module, so that it runs before the page is shown. Until pages.js arrives, the browser's own box asks. */

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !("asks" in document.documentElement.dataset) && !window.confirm(question)) event.preventDefault();
});
