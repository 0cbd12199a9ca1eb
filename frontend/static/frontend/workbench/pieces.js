/** A region's HTML comes in pieces, each cut at a tag's `<`. The server sends only those that are not here. */

export class Pieces {
  /** @type {Record<string, [string, string][]>} By region: each piece's digest, and its HTML. */
  #regions = {};

  /** @returns {string[]} */
  get digests() {
    return Object.values(this.#regions).flatMap((pieces) => pieces.map(([digest]) => digest));
  }

  /**
   * @param {Record<string, [string, string | null][]>} sent In answer to the present `digests`.
   * @returns {Record<string, string>} The HTML of each of those regions.
   */
  join(sent) {
    const had = new Map(Object.values(this.#regions).flat());
    const joined = {};
    for (const [name, pieces] of Object.entries(sent)) {
      this.#regions[name] = pieces.map(([digest, html]) => [digest, html ?? had.get(digest)]);
      joined[name] = this.#regions[name].map(([, html]) => html).join("<");
    }
    return joined;
  }
}
