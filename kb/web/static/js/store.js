// State that survives a reload. It is in sessionStorage, so each browser tab has its own.
// The knowledge base is under the keys "text", "format" and "name". "opened" changes when a file
// is opened, and not at an edit.

import { setBanner } from "./banner.js";

const PREFIX = "entail.";
const values = new Map();
const listeners = new Map();
const pending = new Set();
const unsaved = new Set();
let timer;

/** The value under a key, or `fallback`. */
export function get(key, fallback) {
  if (!values.has(key)) values.set(key, read(key));
  return values.get(key) === undefined ? fallback : values.get(key);
}

/** Keep a value that JSON can hold, and tell the key's subscribers. */
export function set(key, value) {
  update({ [key]: value });
}

/** Set several keys, all of them before any subscriber runs. */
export function update(changes) {
  const changed = Object.entries(changes).filter(
    ([key, value]) => value !== get(key) || (value && typeof value === "object"),
  );
  for (const [key, value] of changed) {
    values.set(key, value);
    pending.add(key);
  }
  clearTimeout(timer);
  timer = setTimeout(flush, 400);
  for (const [key, value] of changed) {
    for (const listener of [...(listeners.get(key) || [])]) listener(value);
  }
}

/** Call `listener(value)` after each change of a key. Returns a function that unsubscribes. */
export function subscribe(key, listener) {
  if (!listeners.has(key)) listeners.set(key, new Set());
  listeners.get(key).add(listener);
  return () => listeners.get(key).delete(listener);
}

function read(key) {
  try {
    const stored = sessionStorage.getItem(PREFIX + key);
    return stored === null ? undefined : JSON.parse(stored);
  } catch (error) {
    return undefined;
  }
}

function write(key) {
  try {
    // Removed first, so that a write that fails does not leave an older value to be restored.
    sessionStorage.removeItem(PREFIX + key);
    if (values.get(key) !== undefined) {
      sessionStorage.setItem(PREFIX + key, JSON.stringify(values.get(key)));
    }
    unsaved.delete(key);
  } catch (error) {
    unsaved.add(key);
  }
}

function flush() {
  pending.forEach(write);
  pending.clear();
  const message = "The browser has no room to keep this text. Download it before you reload.";
  setBanner("storage", unsaved.size ? message : null);
}

window.addEventListener("pagehide", flush);
window.addEventListener("beforeunload", (event) => {
  flush();
  if (unsaved.size) event.preventDefault();
});
