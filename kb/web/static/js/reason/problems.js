// The list of errors, warnings and notes under the editor.

import { counted, fill, h } from "../dom.js";

const NOUNS = { error: "error", warning: "warning", info: "note" }; // most severe first
const LEVELS = Object.keys(NOUNS);
const BATCH = 100;

/** Returns `{element, show({verdict, tone, detail, items, canRetry}), markStale}`. */
export function createProblems({ editor, progress, onRetry }) {
  const status = h("div", { class: "row problems-status", role: "status" });
  const retry = h("button", { type: "button", hidden: true, onclick: onRetry }, "Check again");
  const list = h("ul", { "aria-label": "Problems", onkeydown: onKey, onfocusin: onFocus });
  const bar = h("div", { class: "row small problems-bar" }, status, progress, retry);
  const element = h("section", { class: "problems", "aria-label": "Check" }, bar, list);

  function show({ verdict, tone, detail, items, canRetry }) {
    const tally = LEVELS.map((level) => [items.filter((each) => each.level === level), level])
      .filter(([found]) => found.length)
      .map(([found, level]) => counted(found.length, NOUNS[level]));
    fill(
      status,
      h("span", { class: `badge ${tone || ""}` }, verdict),
      h("span", { class: "muted" }, [tally.join(", "), detail].filter(Boolean).join(" · ")),
    );
    const rank = (item) => LEVELS.indexOf(item.level);
    fill(list, rows([...items].sort((a, b) => rank(a) - rank(b) || (a.line || 0) - (b.line || 0))));
    if (items.length) list.querySelector("button").tabIndex = 0;
    list.hidden = !items.length;
    retry.hidden = !canRetry;
    element.setAttribute("aria-busy", "false");
  }

  function rows(items) {
    const rest = items.slice(BATCH);
    const more = unfolding(`Show more (${rest.length.toLocaleString("en")} left)`, rest);
    return [...items.slice(0, BATCH).map(itemRow), ...(rest.length ? [more] : [])];
  }

  /** A row that gives way to the rows of `items` when it is pressed. */
  function unfolding(content, items) {
    const folded = row(content, () => {
      const added = rows(items);
      folded.replaceWith(...added);
      added[0].firstChild.focus();
    });
    return folded;
  }

  function itemRow({ level, line, column, message, related, folded }) {
    const parts = [
      h("span", { class: `problem-level ${level}` }, NOUNS[level]),
      h("span", { class: "problem-line muted" }, line ? `line ${line}` : ""),
      h("span", { class: "problem-message" }, message),
    ];
    if (folded) return unfolding(parts, folded);
    return row(parts, () => {
      if (!line) return;
      editor.highlight([line, ...related]);
      editor.goTo(line, column);
    });
  }

  // The list is one stop for Tab, and the arrow keys move within it.
  function onKey(event) {
    const current = event.target.closest("li");
    const next = current && { ArrowDown: current.nextSibling, ArrowUp: current.previousSibling };
    if (!next || !next[event.key]) return;
    event.preventDefault();
    next[event.key].firstChild.focus();
  }

  function onFocus(event) {
    for (const each of list.querySelectorAll('[tabindex="0"]')) each.tabIndex = -1;
    event.target.tabIndex = 0;
  }

  const markStale = () => element.setAttribute("aria-busy", "true");
  markStale();
  return { element, show, markStale };
}

function row(content, onclick) {
  return h("li", {}, h("button", { type: "button", tabindex: -1, onclick }, content));
}
