const docs = document.getElementById("api-docs");
const FIRST_TAGS = ["Filings", "Indications", "Selections and data"];

/** @param {string} tag */
function rank(tag) {
  return FIRST_TAGS.includes(tag) ? FIRST_TAGS.indexOf(tag) : FIRST_TAGS.length;
}

/** Swagger UI leaves some controls unnamed, and its scrolling examples out of the keyboard's reach. */
function makeAccessible() {
  for (const control of docs.querySelectorAll(":is(select, textarea):not([aria-label])")) {
    control.setAttribute("aria-label", control.closest("[data-param-name]")?.dataset.paramName ?? "Request body");
  }
  for (const example of docs.querySelectorAll("pre:not([tabindex])")) example.tabIndex = 0;
}

new MutationObserver(makeAccessible).observe(docs, { childList: true, subtree: true });

window.SwaggerUIBundle({
  domNode: docs,
  url: docs.dataset.schema,
  // Otherwise the schema's address is sent to a validator on another host.
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
  syntaxHighlight: false,
  tagsSorter: (one, other) => rank(one) - rank(other) || one.localeCompare(other),
  // Someone who is signed in can try a write without a token.
  requestInterceptor(request) {
    if (request.method && request.method !== "GET") request.headers["X-CSRFToken"] = docs.dataset.csrf;
    return request;
  },
});
