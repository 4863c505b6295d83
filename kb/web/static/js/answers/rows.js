// The rows of a proof, as lists and trees in which one row is chosen.
//
// A row is {key, number, text, reason, depth, details, kind, cites, entry}. `cites` has the keys
// of other rows, and `entry` is the sentence of the knowledge base that the row states. A row
// without a key only gives structure, and cannot be chosen.

import { h } from "../dom.js";
import { paged } from "./parts.js";

const DEEPEST_INDENT = 16;
const MOST_LEAVES = 8;
const LEAST_ZOOM = 0.7;
const MOST_ROWS_IN_TREE = 300;

// Shrinks a tree to the width of its box. One that is still too wide is scrolled to its root.
function fitter(box) {
  let width = 0;
  function fit() {
    const tree = box.firstChild;
    if (!box.clientWidth || box.clientWidth === width) return;
    width = box.clientWidth;
    tree.style.zoom = 1;
    tree.style.zoom = Math.max(LEAST_ZOOM, Math.min(1, (0.97 * width) / tree.offsetWidth));
    box.scrollLeft = (box.scrollWidth - width) / 2;
  }
  return () => requestAnimationFrame(fit); // An observer must not resize what it observes.
}

export class Rows {
  // `onChoose` gets the entries that the chosen row uses, and whether it cites them itself.
  constructor(onChoose) {
    this.onChoose = onChoose;
    this.rows = new Map();
    this.elements = new Map();
  }

  list(label, rows) {
    this.register(rows);
    const box = this.listbox(label, "proof-list");
    return h("div", {}, box, paged(box, rows, (row) => this.draw(row), "line"));
  }

  // `branches` are {depth, rows}, depth first. A tree too wide to draw is an indented list.
  tree(label, branches) {
    const flat = branches.flatMap(({ depth, rows }) =>
      rows.map((row, index) => ({ ...row, depth: index ? depth : Math.max(0, depth - 1) })),
    );
    const isLeaf = ({ depth }, index) => !branches[index + 1] || branches[index + 1].depth <= depth;
    const leaves = branches.filter(isLeaf).length;
    if (branches.length === 1 || leaves > MOST_LEAVES || flat.length > MOST_ROWS_IN_TREE) {
      return this.list(label, flat);
    }
    this.register(flat);
    const forks = [this.listbox(label, "proof-tree")];
    for (const { depth, rows } of branches) {
      const node = h("div", { class: "proof-node" }, ...rows.map((row) => this.draw(row)));
      forks[depth + 1] = h("div", { class: "proof-fork" });
      forks[depth].append(h("div", { class: "proof-branch" }, node, forks[depth + 1]));
    }
    new ResizeObserver(fitter(forks[0])).observe(forks[0]);
    return forks[0];
  }

  register(rows) {
    rows.filter((row) => row.key).forEach((row) => this.rows.set(row.key, row));
  }

  // One stop for Tab. The arrow keys, Home and End move the focus, and the choice follows it.
  listbox(label, name) {
    const box = h("div", { class: name, role: "listbox", "aria-label": label, tabindex: "0" });
    const options = () => [...box.querySelectorAll("[role=option]")];
    box.addEventListener("keyup", (event) => {
      if (event.key === "Tab" && event.target === box && options().length) options()[0].focus();
    });
    box.addEventListener("focusin", ({ target }) => {
      if (target === box) return;
      [box, ...options()].forEach((each) => (each.tabIndex = each === target ? 0 : -1));
    });
    box.addEventListener("keydown", (event) => {
      const all = options();
      const at = all.indexOf(event.target);
      const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: all.length - 1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      if (all[to]) all[to].focus();
    });
    return box;
  }

  draw(row) {
    const depth = Math.min(row.depth || 0, DEEPEST_INDENT);
    const element = h(
      "div",
      { class: `proof-row ${row.kind || ""}` },
      h("span", { class: "proof-number" }, String(row.number || "")),
      ...Array.from({ length: depth }, () => h("span", { class: "proof-indent" })),
      h(
        "span",
        { class: "proof-body" },
        h("span", { class: "proof-text" }, row.text),
        h("span", { class: "proof-reason" }, row.reason || ""),
        ...(row.details || []).map((line) => h("span", { class: "proof-detail" }, line)),
      ),
    );
    if (row.key) {
      element.setAttribute("role", "option");
      element.setAttribute("aria-selected", "false");
      element.tabIndex = -1;
      element.addEventListener("focus", () => this.choose(row));
      this.elements.set(row.key, element);
    }
    return element;
  }

  choose(row) {
    const cited = new Set(row.cites);
    this.elements.forEach((element, key) => {
      element.setAttribute("aria-selected", String(key === row.key));
      element.classList.toggle("is-cited", cited.has(key));
    });
    const direct = this.entries([row.key, ...cited]);
    this.onChoose(direct.length ? direct : this.entries(this.ancestors(row)), direct.length > 0);
  }

  entries(keys) {
    return keys.map((key) => (this.rows.get(key) || {}).entry).filter(Boolean);
  }

  ancestors(row) {
    const found = new Set(row.cites);
    // A Set's iteration also visits what is added meanwhile.
    for (const key of found) {
      ((this.rows.get(key) || {}).cites || []).forEach((each) => found.add(each));
    }
    return [...found];
  }
}
