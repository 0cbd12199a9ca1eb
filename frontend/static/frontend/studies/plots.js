/** Draw the charts that came with a study's HTML. */

import { draw } from "../charts.js";

/**
 * @param {ParentNode} root
 * @returns {Promise<void>}
 */
export async function drawPlots(root) {
  const plots = [...root.querySelectorAll("[data-plot]")].map((element) => [element, JSON.parse(element.dataset.plot)]);
  // Heights come first, so that the page does not jump as each chart arrives.
  for (const [element, figure] of plots) element.style.height = `${figure.layout.height}px`;
  for (const [element, figure] of plots) {
    delete figure.layout.height;
    if (element.isConnected) await draw(element, figure).catch((error) => (element.textContent = error.message));
  }
}
