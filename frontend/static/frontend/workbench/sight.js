/** What is in sight, which is all that the server makes into HTML. See `frontend.workbench.sight`. */

/**
 * @typedef {{coverage: string, kind: string}} Part Either may be empty.
 * @typedef {[number, number, number, number, [number, number] | null]} Window See `frontend.windows.Window`.
 */

/**
 * @param {string} query
 * @returns {Part}
 */
export function partIn(query) {
  const asked = new URLSearchParams(query);
  return { coverage: asked.get("coverage") ?? "", kind: asked.get("kind") ?? "" };
}

export const sight = {
  part: partIn(location.search),
  /** @type {Record<string, Window>} By table id. */
  windows: {},
};

/**
 * @param {Part} part
 * @returns {string} The address's query, for that part.
 */
export function queryFor(part) {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(part)) {
    query.delete(name);
    if (value) query.set(name, value);
  }
  return `?${query}`.replace(/\?$/, "");
}

/** @returns {string} The query that names the revision or scenario that was opened. It is empty for the latest. */
export function openedQuery() {
  return queryFor({ coverage: "", kind: "" });
}
