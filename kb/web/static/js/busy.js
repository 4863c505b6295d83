// Progress with a Cancel button, for one task at a time.

import { h } from "./dom.js";

const DELAY = 300; // A quicker task shows nothing, to avoid flicker.

/**
 * Returns `{element, run, cancel}`. `run(label, task)` cancels the task before it, calls
 * `task({signal, onProgress})` and resolves to its result, or to undefined if it was cancelled or
 * replaced. `onCancel` is called when the user presses Cancel.
 */
export function createBusy({ onCancel } = {}) {
  let current = null;
  const text = h("span");
  const button = h("button", { type: "button", onclick: cancelByUser }, "Cancel");
  const bar = h("progress", { "aria-label": "Working" });
  const element = h("div", { class: "busy", hidden: true }, bar, text, button);

  function cancel() {
    if (current) current.abort();
    current = null;
    element.hidden = true;
  }

  function cancelByUser() {
    cancel();
    if (onCancel) onCancel();
  }

  async function run(label, task) {
    cancel();
    const controller = new AbortController();
    const { signal } = controller;
    current = controller;
    text.textContent = label;
    const timer = setTimeout(() => {
      if (!signal.aborted) element.hidden = false;
    }, DELAY);
    const onProgress = (progress) => {
      if (!signal.aborted) text.textContent = describe(label, progress);
    };
    try {
      const result = await task({ signal, onProgress });
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    } finally {
      clearTimeout(timer);
      if (current === controller) element.hidden = true;
    }
  }

  return { element, run, cancel };
}

function describe(label, { seconds, doing, text }) {
  const parts = [label, seconds >= 1 && `${Math.floor(seconds)} s`, text !== doing && text];
  return parts.filter(Boolean).join(" · ");
}
