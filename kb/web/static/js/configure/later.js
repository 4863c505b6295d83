// A figure that may take long. It is asked for once clicks pause, and dropped at the next click.

import { createBusy } from "../busy.js";
import { debounce, fill, h } from "../dom.js";
import { link } from "./names.js";

const PAUSE = 150;

/**
 * Returns `{element, start, stop, clear, redraw}`. `ask(options)` resolves to a command's reply,
 * and `draw(result, reply)` gives the content for its first result.
 */
export function createLater(label, ask, draw) {
  let isSettled = false;
  let shown = null; // the reply whose figure is drawn
  const content = h("div", { "aria-live": "polite" });
  const busy = createBusy({ onCancel: () => unknown("It was cancelled.") });
  const schedule = debounce(run, PAUSE);

  function settle(...children) {
    isSettled = true;
    fill(content, children);
  }

  function unknown(reason) {
    const retry = link("Try again", restart);
    settle(figure("Unknown"), h("p", { class: "muted small" }, reason, " ", retry));
  }

  async function run() {
    try {
      const reply = await busy.run(label, ask);
      if (!reply) return;
      shown = reply.results.length ? reply : null;
      if (shown) redraw();
      else unknown("The time ran out.");
    } catch (error) {
      unknown(error.message);
    }
  }

  /** Draw a figure that has arrived again. */
  function redraw() {
    if (shown) settle(draw(shown.results[0], shown));
  }

  /** Stop working, and keep a figure that has arrived. */
  function stop() {
    schedule.cancel();
    busy.cancel();
  }

  /** Remove the figure, since it is out of date. */
  function clear() {
    stop();
    isSettled = false;
    shown = null;
    fill(content, h("p", { class: "configure-figure muted", "aria-hidden": true }, "…"));
  }

  /** Ask for the figure, unless it has arrived. */
  function start() {
    if (!isSettled) schedule();
  }

  function restart() {
    clear();
    start();
  }

  const element = h("div", { class: "configure-later" }, content, busy.element);
  return { element, start, stop, clear, redraw };
}

/** A number in large type. */
export function figure(...children) {
  return h("p", { class: "configure-figure" }, children);
}
