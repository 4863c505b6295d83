// The bar under a text that the editor shows one page at a time.

import { h } from "./dom.js";

/** Returns `{element, show(first, last, total)}`. `onFind(text)` says whether it found the text. */
export function createPager({ onTurn, onFind }) {
  const button = (label, sign, step) =>
    h("button", { type: "button", "aria-label": label, onclick: () => onTurn(step) }, sign);
  const range = h("span", { class: "muted" });
  const outcome = h("span", { class: "muted", role: "status" });
  const label = "Find in all lines";
  const search = h("input", { type: "search", placeholder: label, "aria-label": label });
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !search.value) return;
    event.preventDefault();
    outcome.textContent = onFind(search.value) ? "" : "Not found";
  });
  const element = h(
    "div",
    { class: "editor-pager row small", hidden: true },
    [button("Earlier lines", "‹", -1), button("Later lines", "›", 1), range],
    [h("span", { class: "spacer" }), outcome, search],
  );

  function show(first, last, total) {
    const [from, to, all] = [first, last, total].map((number) => number.toLocaleString("en"));
    element.hidden = first === 1 && last === total;
    range.textContent = `Lines ${from}–${to} of ${all}`;
  }

  return { element, show };
}
