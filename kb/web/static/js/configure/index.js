// The Configure view: the options on the left, and what the choices lead to on the right.

import { createBusy } from "../busy.js";
import { fill, h } from "../dom.js";
import * as store from "../store.js";
import { createCheapest } from "./cheapest.js";
import { createCount } from "./count.js";
import { createSaving } from "./saving.js";
import { Session } from "./session.js";
import * as summary from "./summary.js";
import { createTree } from "./tree.js";
import { refusal } from "./why.js";

export function mount(element) {
  let isStale = true;
  const busy = createBusy({ onCancel: () => session.stop() });
  const session = new Session(busy, { onStart, onLoad, onChange, onRefusal, onIdle });
  const count = createCount(session);
  const cheapest = createCheapest(session, () => {
    tree.update();
    startFigures();
  });
  const figures = [count, cheapest];
  const tree = createTree(session, { priceOf: cheapest.priceOf, onAction });
  const saving = createSaving(session, showError);

  const progress = h("span", { class: "badge" });
  const undo = h("button", { type: "button", onclick: () => session.undo() }, "Undo");
  const clear = h("button", { type: "button", onclick: () => session.clear() }, "Clear");
  const notices = h("div", { class: "stack", role: "alert" });
  const why = h("div", { "aria-live": "polite" });
  const step = h("div", { class: "configure-sections" });
  const groups = h("div", { class: "configure-sections" });
  const spoken = h("p", { class: "visually-hidden", role: "status" });
  const body = h("div", { class: "panel-body configure-sections" },
    notices, why, count.element, step, cheapest.element, groups);
  const layout = h("div", { class: "configure", hidden: true }, tree.element,
    h("section", { class: "panel configure-side" },
      h("div", { class: "panel-header" },
        h("h2", {}, "Configuration"), progress, h("span", { class: "spacer" }), undo, clear),
      body, saving.element, spoken));
  const placeholder = h("div", { class: "empty", role: "status" });
  fill(element, placeholder, layout, h("div", { class: "configure-working" }, busy.element));

  function onAction({ name: symbol }, action) {
    const status = session.statusOf(symbol);
    if (status.startsWith("chosen")) session.change([{ symbol }]);
    else if (status === "open") session.choose({ symbol, value: action !== "off" });
    // The reason for a forced value is the refusal of its opposite.
    else session.choose({ symbol, value: status === "forced-off" });
  }

  function onStart() {
    for (const figure of figures) figure.stop();
  }

  function onLoad() {
    if (!session.outline.symbols.size) return;
    placeholder.hidden = true;
    layout.hidden = false;
    cheapest.load();
    tree.load();
    onChange();
  }

  function onChange() {
    const { consistent, complete, open } = session.state;
    keepingFocus(() => {
      for (const figure of figures) {
        figure.clear();
        figure.element.hidden = !consistent;
      }
      fill(notices, summary.problems(session));
      fill(why);
      fill(step, summary.chosen(session), summary.changes(session, tree.reveal));
      fill(groups, summary.shortGroups(session, tree.reveal));
      undo.disabled = !session.canUndo;
      clear.disabled = !session.choices.length;
    });
    const left = complete ? "complete" : `${open.length.toLocaleString("en")} open`;
    progress.textContent = consistent ? left : "impossible";
    progress.className = `badge ${complete ? "good" : consistent ? "" : "bad"}`;
    spoken.textContent = summary.announcement(session);
    saving.update();
    tree.update();
  }

  function onRefusal(choice, outcome) {
    fill(why, refusal(session, choice, outcome, () => keepingFocus(() => fill(why))));
    body.scrollTop = 0;
  }

  function onIdle(error) {
    if (layout.hidden) explainEmpty(error);
    else if (error) showError(error);
    startFigures();
  }

  function startFigures() {
    if (isStale || layout.hidden || session.isRunning || !session.state.consistent) return;
    for (const figure of figures) figure.start();
  }

  function showError(error) {
    fill(notices, summary.problems(session), h("p", { class: "notice error" }, error.message));
    body.scrollTop = 0;
  }

  function explainEmpty(error) {
    const reason = h("a", { href: "#reason" }, "Reason");
    const retry = h("button", { type: "button", onclick: load }, "Try again");
    const advice = "There is nothing to choose yet. Write rules, or open a file or an example";
    const place = error && error.line && h("p", {}, `Line ${error.line}: ${error.message}`);
    if (session.state) fill(placeholder, advice, ", under ", reason, ".");
    else if (!error) fill(placeholder, h("p", {}, "Reading the rules was cancelled."), retry);
    else if (place) fill(placeholder, place, "Correct it under ", reason, ".");
    else fill(placeholder, h("p", {}, error.message), retry);
  }

  /** If `redraw` removes or disables the focused button, the focus goes to the tree. */
  function keepingFocus(redraw) {
    const focused = document.activeElement;
    redraw();
    if (!focused.isConnected || focused.disabled) tree.focus();
  }

  function load() {
    isStale = false;
    layout.hidden = true;
    fill(placeholder, "Reading the rules…").hidden = false;
    session.load();
  }

  // The rules are read when this view is shown, and not at each key that is typed in the editor.
  function loadIfShown() {
    if (isStale && store.get("view") === "configure") load();
  }

  for (const key of ["text", "format", "opened"]) {
    store.subscribe(key, () => {
      isStale = true;
      session.stop();
      onStart();
      loadIfShown();
    });
  }
  store.subscribe("view", loadIfShown);
  loadIfShown();
}
