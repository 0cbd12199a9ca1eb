/** Warnings are folded away, so one that an edit brings is shown beneath the fold until it has been opened. */

const MOST_SHOWN = 3;
const status = document.getElementById("status");

/** @returns {Map<string, Element>} By place and wording. A figure that moves does not make a warning new. */
function warnings() {
  const found = new Map();
  for (const item of status.querySelectorAll("#all-warnings li")) {
    let key = item.querySelector("[data-show]").dataset.show + item.textContent.replace(/[-+]?[\d.,]*\d/g, "");
    while (found.has(key)) key += " again";
    found.set(key, item);
  }
  return found;
}

let known = warnings();
/** @type {string[]} Newest first. */
let unread = [];

/**
 * @param {Element} item
 * @returns {HTMLElement}
 */
function announced(item) {
  const line = document.createElement("p");
  const badge = line.appendChild(document.createElement("span"));
  badge.className = "badge warning";
  badge.textContent = "New";
  line.append(" ", item.firstChild.lastChild.textContent, " ", item.lastChild.cloneNode(true));
  return line;
}

function showNew() {
  const present = warnings();
  const fresh = [...present.keys()].filter((key) => !known.has(key));
  known = present;
  unread = [...fresh, ...unread.filter((key) => present.has(key))];
  const place = document.getElementById("new-warnings");
  if (!place) return;
  if (document.getElementById("all-warnings").open) unread = [];
  const wanted = place.cloneNode();
  wanted.append(...unread.slice(0, MOST_SHOWN).map((key) => announced(present.get(key))));
  if (unread.length > MOST_SHOWN) wanted.append(`and ${unread.length - MOST_SHOWN} more`);
  if (!wanted.isEqualNode(place)) place.replaceChildren(...wanted.childNodes);
}

document.addEventListener("workbench:painted", showNew);
status.addEventListener("toggle", showNew, true);
