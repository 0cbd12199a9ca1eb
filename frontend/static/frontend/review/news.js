/** What others do to a filing while one of its pages is open, and what this user has seen of it. */

import { get, post } from "../http.js";
import { element } from "./dialogs.js";

/**
 * @typedef {object} News See `frontend.review.news`.
 * @property {number} activity
 * @property {string} said Empty if it was this user's doing, as is `saved`.
 * @property {number} revision
 * @property {string} saved
 * @property {number} notices
 */

const EVERY_MS = 5000;
const page = document.querySelector(".filing-links").dataset;
const known = { activity: Number(page.activity), revision: Number(page.revision) };
let banner = null;

/**
 * A page that does not keep itself up to date says so. It never reloads by itself: a button to approve must not
 * change its revision under the pointer.
 * @param {News} news
 */
function offerReload({ said, saved, revision }) {
  const sentence = (revision > Number(page.revision) && saved) || said;
  if (!sentence) return;
  banner ??= element("p", { id: "news", className: "notice", role: "status" });
  banner.replaceChildren(`${sentence} `, element("a", { href: location.pathname + location.search }, "Show the page as it is now"));
  document.querySelector("main").prepend(banner);
}

/** A page that keeps itself up to date replaces `hear`. */
export const listener = {
  /** @type {(news: News, newRevision: boolean) => void | Promise<void>} */
  hear: offerReload,
};

/** @param {News} news */
function count({ notices }) {
  Object.assign(document.getElementById("notice-count"), { textContent: `${notices} new`, hidden: !notices });
}

/**
 * @param {number | null} [revision] The one whose figures are on the screen.
 * @returns {Promise<void>}
 */
export async function noteSeen(revision = null) {
  await post(`${page.url}news/seen/`, { page: page.page, activity: known.activity, revision }).then(count, () => {});
}

async function ask() {
  try {
    const news = document.hidden ? null : await get(`${page.url}news/`);
    if (news) count(news);
    if (news && news.activity > known.activity) {
      const newRevision = news.revision > known.revision;
      Object.assign(known, { activity: news.activity, revision: news.revision });
      await listener.hear(news, newRevision);
    }
  } catch (error) {
    // They have left the filing. For anything else, such as a server that is away, ask again.
    if (error.status === 404) return;
  }
  setTimeout(ask, EVERY_MS);
}

const compared = document.querySelector("[data-shows-revision]")?.dataset.showsRevision;
if (compared || ["comments", "sign-off"].includes(page.page)) noteSeen(Number(compared) || null);
setTimeout(ask, EVERY_MS);
