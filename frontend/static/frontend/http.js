/** Requests to our own server, with plain messages for what can go wrong on the way. */

const PATIENCE_MS = 30000;

/** @typedef {{method?: string, headers?: Record<string, string>, body?: string | FormData}} Options */

export class RequestError extends Error {
  /**
   * @param {string} message Fit to show to the user.
   * @param {number} status 0 when no answer came.
   * @param {any} [body] The server's JSON, if it sent any.
   */
  constructor(message, status, body) {
    super(message);
    this.status = status;
    this.body = body;
  }
}

/** @returns {string} The cookie comes first, since signing in again in another tab replaces the token. */
export function csrfToken() {
  const cookie = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  return cookie?.[1] ?? document.querySelector('meta[name="csrf-token"]').content;
}

/**
 * Not by `fetch`, whose answer reaches the page in two steps, and so later.
 * @param {string} url
 * @param {Options} options
 * @returns {Promise<XMLHttpRequest>}
 */
function send(url, { method = "GET", headers = {}, body }) {
  return new Promise((resolve, reject) => {
    const sending = new XMLHttpRequest();
    sending.open(method, url);
    for (const [name, value] of Object.entries(headers)) sending.setRequestHeader(name, value);
    sending.timeout = PATIENCE_MS;
    sending.onload = () => resolve(sending);
    sending.onerror = sending.onabort = sending.ontimeout = reject;
    sending.send(body);
  });
}

/**
 * @param {string} url
 * @param {Options} options
 * @returns {Promise<any>} JSON if the answer is JSON, else its text.
 */
async function request(url, options) {
  let response, body;
  try {
    response = await send(url, options);
    const json = response.getResponseHeader("Content-Type")?.includes("json");
    body = json ? JSON.parse(response.responseText) : response.responseText;
  } catch {
    throw new RequestError("The server cannot be reached.", 0);
  }
  if (response.status === 401 || new URL(response.responseURL).pathname.endsWith("/sign-in/")) {
    throw new RequestError("Your sign-in has expired.", 401);
  }
  if (response.status < 300) return body;
  const usual = {
    403: "That was not allowed. If you were signed out, sign in again.",
    404: "That is not there, or you are not a member of its filing.",
  };
  const message = body?.message ?? usual[response.status] ?? "The server cannot answer just now.";
  throw new RequestError(message, response.status, body);
}

/**
 * @param {string} url
 * @returns {Promise<any>}
 */
export function get(url) {
  return request(url, {});
}

/**
 * @param {string} url
 * @param {object | FormData} [body] An object is sent as JSON.
 * @returns {Promise<any>}
 */
export function post(url, body = {}) {
  const headers = { "X-CSRFToken": csrfToken() };
  if (body instanceof FormData) return request(url, { method: "POST", headers, body });
  headers["Content-Type"] = "application/json";
  return request(url, { method: "POST", headers, body: JSON.stringify(body) });
}
