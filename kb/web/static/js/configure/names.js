// Lists that may have thousands of items, of which a few are drawn until more are asked for.

import { h } from "../dom.js";

const STEP = 100;
const FEW = 4; // So few items are drawn, since a button for them would save little room.

/** A list of `draw(item)` for the first items, with a button for more. */
export function shortList(className, items, most, draw) {
  const list = h("ul", { class: className });
  function extend(from, least) {
    const to = items.length - least <= FEW ? items.length : least;
    list.append(...items.slice(from, to).map((item) => h("li", {}, draw(item))));
    if (to >= items.length) return;
    const more = h("li", {}, link(`${(items.length - to).toLocaleString("en")} more…`, () => {
      more.remove();
      extend(to, to + STEP);
      list.children[to].tabIndex = -1;
      list.children[to].focus();
    }));
    list.append(more);
  }
  extend(0, most);
  return list;
}

/** A button that looks like a link. */
export function link(text, onclick) {
  return h("button", { type: "button", class: "configure-link", onclick }, text);
}

/** Names of symbols, each of which leads to its row. */
export function nameList(names, reveal) {
  return shortList("configure-names", names, 5, (name) => link(name, () => reveal(name)));
}
