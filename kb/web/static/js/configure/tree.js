// The panel of options: the tree, with its search and its legend.

import { h } from "../dom.js";
import { rowsOf, unfoldTo, withAncestors } from "./outline.js";
import { legend } from "./row.js";
import { createViewport } from "./viewport.js";

/** `priceOf(node)` is the text at the end of a row. */
export function createTree(session, { priceOf, onAction }) {
  let foldedInSearch = new Set(); // A search starts with every match in view.
  const viewport = createViewport({ lookOf, onFold, onAction });
  const title = h("h2");
  const total = h("span", { class: "muted small", role: "status" });
  const search = h("input", {
    type: "search", placeholder: "Search", "aria-label": "Search the options",
    oninput: startSearch, onkeydown: leaveSearch,
  });
  const hidesForced = h("input", { type: "checkbox", onchange: refresh });
  const folds = [["Expand", true], ["Collapse", false]].map(([label, expanded]) =>
    h("button", {
      type: "button", class: "quiet", "aria-label": `${label} all`,
      onclick: () => foldAll(expanded),
    }, label),
  );
  const element = h("section", { class: "panel configure-options" },
    h("div", { class: "panel-header" },
      title, total, h("span", { class: "spacer" }), folds,
      h("label", { class: "row" }, hidesForced, "Hide forced"), search),
    viewport.element,
    h("div", { class: "configure-legend small muted" },
      legend(), h("span", { id: "configure-keys" }, "Space chooses or says why; minus rules out.")),
  );

  function query() {
    return search.value.trim().toLowerCase();
  }

  function lookOf(node) {
    if (node.group) return { isShort: session.shortGroups.has(node.key) };
    const status = session.statusOf(node.name);
    return { status, isNew: session.newlyForced.has(node.name), price: priceOf(node) };
  }

  function setExpanded(node, expanded) {
    if (!query()) node.expanded = expanded;
    else if (expanded) foldedInSearch.delete(node);
    else foldedInSearch.add(node);
  }

  function onFold(node, expanded) {
    setExpanded(node, expanded);
    refresh();
  }

  function foldAll(expanded) {
    for (const node of session.outline.nodes) {
      setExpanded(node, expanded || Boolean(node.group) || node.level === 1);
    }
    refresh();
  }

  function matcher() {
    const words = query().split(/\s+/);
    return (node) => !node.group && words.every((word) => node.folded.includes(word)) &&
      !(hidesForced.checked && session.statusOf(node.name).startsWith("forced"));
  }

  function refresh() {
    const { nodes, symbols } = session.outline;
    const hasTree = nodes.length > symbols.size;
    const matches = matcher();
    const kept = query() || hidesForced.checked ? withAncestors(nodes, matches) : null;
    title.textContent = hasTree ? "Features" : "Symbols";
    total.textContent = kept
      ? `${nodes.filter(matches).length.toLocaleString("en")} found`
      : symbols.size.toLocaleString("en");
    for (const button of folds) button.hidden = !hasTree;
    const isExpanded = query() ? (node) => !foldedInSearch.has(node) : (node) => node.expanded;
    viewport.show(rowsOf(nodes, kept, isExpanded));
  }

  function startSearch() {
    foldedInSearch = new Set();
    refresh();
    viewport.scrollTo(session.outline.nodes.find(matcher()));
  }

  function leaveSearch(event) {
    if (event.key !== "ArrowDown" && event.key !== "Enter") return;
    event.preventDefault();
    viewport.element.focus();
  }

  /** Move to a symbol, whatever hides it. */
  function reveal(name) {
    const found = session.outline.symbols.get(name);
    search.value = "";
    if (!matcher()(found)) hidesForced.checked = false;
    unfoldTo(found);
    refresh();
    viewport.scrollTo(found);
    viewport.element.focus();
  }

  /** Show a new outline, with its first open symbol in view. */
  function load() {
    const open = new Set(session.state.open);
    const first = session.outline.nodes.find(({ name }) => open.has(name));
    if (first) unfoldTo(first);
    refresh();
    if (first && !viewport.isInView(first)) viewport.scrollTo(first);
  }

  /** Show new values. They change which rows there are only if forced ones are hidden. */
  function update() {
    if (hidesForced.checked) refresh();
    else viewport.draw();
  }

  return { element, load, update, reveal, focus: () => viewport.element.focus() };
}
