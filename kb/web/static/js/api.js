// The client of the JSON API.

import { setBanner } from "./banner.js";
import * as store from "./store.js";

const POLL_INTERVAL = 400;
const STOPPED =
  "The server does not answer. Your text is still here: download it, or start entail serve again.";
const WRONG_TOKEN =
  "This address has a wrong or missing token. Open the whole address that entail serve printed.";

const token = new URLSearchParams(location.search).get("token") || "";
let opened = null;

/** A refused or failed request: `kind`, `message`, `status`, and perhaps `line` and `column`. */
export class ApiError extends Error {
  constructor(fields, status) {
    super(fields.message);
    Object.assign(this, fields, { status });
  }
}

/** Whether an error only says that the request was cancelled. */
export function isCancelled(error) {
  return error.name === "AbortError";
}

/** Send one request to `/api/PATH`, and return the JSON of the reply. */
export async function request(method, path, body, { signal, onProgress } = {}) {
  const headers = { Authorization: `Bearer ${encodeURIComponent(token)}` };
  if (body !== undefined) headers["Content-Type"] = "application/json";
  const stopPolling = onProgress ? pollProgress(headers, onProgress) : () => {};
  let response, reply;
  try {
    response = await fetch(`/api/${path}`, { method, headers, signal, body: JSON.stringify(body) });
    reply = await response.text();
  } catch (error) {
    if (isCancelled(error)) throw error;
    setBanner("server", STOPPED);
    throw new ApiError({ kind: "unreachable", message: "The server does not answer." }, 0);
  } finally {
    stopPolling();
  }
  throwIfCancelled(signal);
  setBanner("server", response.status === 401 ? WRONG_TOKEN : null);
  if (response.ok) return reply ? JSON.parse(reply) : null;
  throw new ApiError(errorFields(reply, response.status), response.status);
}

/**
 * Run a command on the editor's knowledge base, unless `body` has "text" or "base".
 * For a command that takes no knowledge base, pass `base: null` in `body`.
 * Rejects with an ApiError, or with an AbortError once `signal` is aborted.
 */
export async function call(command, body = {}, options = {}) {
  if ("text" in body || "base" in body) {
    return request("POST", command, { ...body, base: body.base || undefined }, options);
  }
  const send = async () => {
    const { id } = await openBase(options);
    return request("POST", command, { ...body, base: id }, options);
  };
  try {
    return await send();
  } catch (error) {
    if (error.kind !== "unknown_base") throw error;
    opened = null;
    return send();
  }
}

/** Have the server read the editor's text, if it has not yet: `{id, sentences, warnings, ...}`. */
export async function openBase(options = {}) {
  const source = { text: store.get("text", ""), format: store.get("format", "kb") };
  if (opened && opened.text === source.text && opened.format === source.format) return opened.reply;
  const reply = await request("POST", "bases", source, options);
  opened = { ...source, reply };
  return reply;
}

function throwIfCancelled(signal) {
  if (signal && signal.aborted) throw new DOMException("Cancelled.", "AbortError");
}

function errorFields(reply, status) {
  const fallback = { kind: "server", message: `The server failed with status ${status}.` };
  try {
    return JSON.parse(reply).error || fallback;
  } catch (error) {
    return fallback;
  }
}

/** Name a request in its headers and report its progress. Returns a function that stops this. */
function pollProgress(headers, onProgress) {
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  headers["X-Request-Id"] = id;
  let timer = setTimeout(poll, POLL_INTERVAL);
  async function poll() {
    // The request itself reports a failure.
    const progress = await request("GET", `requests/${id}`).catch(() => null);
    if (timer === null) return;
    if (progress) onProgress(progress);
    timer = setTimeout(poll, POLL_INTERVAL);
  }
  return () => {
    clearTimeout(timer);
    timer = null;
  };
}
