/** Ask for a preview. Neither side sends what the other has: see `frontend.workbench.views.Preview`. */

import { post } from "../http.js";

export class Previewing {
  /** @type {Record<string, [string, string][]>} Each region's HTML, cut at tags' `<`: the pieces, with their digests. */
  #regions = {};
  /** @type {{data: object, revision: number, stamp: string} | null} Data that the server has said is a revision's. */
  #saved = null;

  /**
   * @param {string} url
   * @param {any} question
   * @returns {Promise<any>} The answer, made whole. Its `document` is the question's own, if no edit changed that.
   */
  async ask(url, question) {
    const { document, revision } = question;
    const sent = { ...question, digests: Object.values(this.#regions).flatMap((pieces) => pieces.map(([digest]) => digest)) };
    const saved = this.#saved;
    if (saved && saved.data === document.data && saved.revision === revision) {
      sent.document = { ...document, data: null };
      sent.saved_data = saved.stamp;
    }
    // If this fails, the next try sends everything.
    this.#saved = null;
    const answer = await post(url, sent);
    answer.document ??= document;
    if (answer.same_data) answer.document.data = document.data;
    if (answer.saved_data) this.#saved = { data: answer.document.data, revision, stamp: answer.saved_data };
    answer.regions = this.#join(answer.pieces);
    return answer;
  }

  /**
   * @param {Record<string, [string, string | null][]>} sent A piece that is here already has no HTML.
   * @returns {Record<string, string>} The HTML of each of those regions.
   */
  #join(sent) {
    const had = new Map(Object.values(this.#regions).flat());
    const joined = {};
    for (const [name, pieces] of Object.entries(sent)) {
      this.#regions[name] = pieces.map(([digest, html]) => [digest, html ?? had.get(digest)]);
      joined[name] = this.#regions[name].map(([, html]) => html).join("<");
    }
    return joined;
  }
}
