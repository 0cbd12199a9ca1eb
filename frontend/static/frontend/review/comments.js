/** The Comments page. */

import { discussion, refresh, restoreDrafts, showThreads } from "./discussion.js";
import { listener, noteSeen } from "./news.js";

const byId = (id) => document.getElementById(id);

discussion.show = () => {
  const { threads, change, status } = discussion.listing;
  const resolved = threads.filter((thread) => thread.resolved);
  showThreads(byId("open-threads"), threads.filter((thread) => !thread.resolved));
  showThreads(byId("resolved-threads"), resolved);
  byId("no-threads").hidden = resolved.length < threads.length;
  byId("resolved").hidden = !resolved.length;
  byId("resolved-count").textContent = resolved.length;
  document.querySelector(".filing-bar .headline strong").textContent = change;
  document.querySelector(".filing-title p").innerHTML = status;
};

discussion.done = ({ message, thread }) => {
  Object.assign(byId("comments-status"), { textContent: message, hidden: false });
  const article = byId("open-threads").querySelector(`[data-thread="${thread}"]`);
  if (!article?.contains(document.activeElement)) (article ?? byId("comments-status")).focus();
};

listener.hear = async () => {
  await refresh();
  await noteSeen();
};

restoreDrafts(document);
refresh();
