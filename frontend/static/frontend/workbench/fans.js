/** The fans of the live range. They come after the charts that they lie on. */

/** @type {Record<string, object[]>} Plotly traces, by the id of a chart's element. */
let fans = {};

/** @param {Record<string, object[]>} latest */
export function setFans(latest) {
  fans = latest;
}

/**
 * @param {string} id
 * @param {{data: object[], layout: object}} figure
 * @returns {{data: object[], layout: object}}
 */
export function withFan(id, figure) {
  // Plotly gives a trace with no uid that of whichever had its place before, and a fan is styled by its uid.
  const data = figure.data.map((trace, place) => ({ ...trace, uid: `own${place}` }));
  if (!fans[id]) return { ...figure, data };
  return { ...figure, data: [...fans[id], ...data], layout: { ...figure.layout, showlegend: true } };
}
