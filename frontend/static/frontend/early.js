/** Not a module, so that it runs before the page is shown. It keeps controls from surprising until the rest arrive. */

{
  const root = document.documentElement;
  /** @type {(() => void)[]} */
  const held = [];
  let hasEntries = false;
  let sending = false;

  root.dataset.arriving = "";
  const isArriving = () => "arriving" in root.dataset;
  // It follows every module of the page, and does not wait for Plotly.
  document.addEventListener("DOMContentLoaded", () => {
    delete root.dataset.arriving;
    for (const act of held) act();
  });

  // Until review/pages.js has a dialog for it, the browser's own box asks.
  document.addEventListener("submit", (event) => {
    const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
    if (question && !("asks" in root.dataset) && !window.confirm(question)) event.preventDefault();
  });

  // On the window, to come after whatever may stop the form.
  addEventListener("submit", (event) => {
    if (event.defaultPrevented || event.target.getAttribute("method") !== "post") return;
    if (sending) return event.preventDefault();
    // Long enough to swallow a double click, and short enough to try again if the server is away.
    sending = true;
    setTimeout(() => (sending = false), 2000);
  });

  /**
   * @param {Event} event
   * @param {() => void} later
   */
  const hold = (event, later) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    held.push(later);
  };

  // The browser would run a block of cells together in one, where it could read as one number.
  document.addEventListener("paste", (event) => {
    if (!isArriving() || !event.target.closest?.("table.grid td.entry, [data-paste-into]")) return;
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text.trimEnd())) return;
    const { target } = event;
    hold(event, () => {
      const again = new ClipboardEvent("paste", { clipboardData: new DataTransfer(), bubbles: true, cancelable: true });
      again.clipboardData.setData("text/plain", text);
      target.focus();
      target.dispatchEvent(again);
    });
  });

  // A tab is still a plain link, and following it would lose what has been typed or pasted.
  document.addEventListener("input", () => (hasEntries = true), { once: true });
  document.addEventListener("click", (event) => {
    const link = isArriving() && (hasEntries || held.length) && event.target.closest(".bench nav a");
    if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) hold(event, () => link.click());
  });
}
