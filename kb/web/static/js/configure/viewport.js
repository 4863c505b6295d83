// A scrolling ARIA tree that has elements only for the rows in view, and for the active row.

import { h } from "../dom.js";
import { drawRow } from "./row.js";

const ROW_HEIGHT = 28; // as in configure.css
const MARGIN = 8; // rows beyond each edge

/**
 * `lookOf(node)` is passed to `drawRow`. `onFold(node, expanded)` and `onAction(node, action)`
 * report clicks and keys; an action is "toggle" or "off".
 */
export function createViewport({ lookOf, onFold, onAction }) {
  let rows = [];
  let active = 0;
  let elements = new Map();
  const canvas = h("div", { class: "configure-canvas", role: "none" });
  const element = h("div", {
    class: "configure-tree", role: "tree", tabindex: 0, "aria-label": "Options",
    "aria-describedby": "configure-keys", onscroll: draw, onclick: click, onkeydown: press,
  }, canvas);
  new ResizeObserver(draw).observe(element);

  function draw() {
    const first = Math.max(0, Math.floor(element.scrollTop / ROW_HEIGHT) - MARGIN);
    const inView = Math.ceil(element.clientHeight / ROW_HEIGHT);
    const end = Math.min(rows.length, first + inView + 2 * MARGIN);
    const indices = new Set(rows.length ? [active] : []);
    for (let index = first; index < end; index++) indices.add(index);
    const before = elements;
    elements = new Map([...indices].sort((a, b) => a - b).map((index) => {
      const { node } = rows[index];
      const item = before.get(node) ||
        h("div", { id: node.id, class: "configure-row", role: "treeitem" });
      drawRow(item, rows[index], lookOf(node));
      item.dataset.index = index;
      item.style.top = `${index * ROW_HEIGHT}px`;
      item.classList.toggle("active", index === active);
      return [node, item];
    }));
    // An element that stays is not moved, since that would lose a click that has begun on it.
    for (const [node, item] of before) if (!elements.has(node)) item.remove();
    let next = canvas.firstChild;
    for (const item of elements.values()) {
      if (item === next) next = next.nextSibling;
      else canvas.insertBefore(item, next);
    }
    if (rows.length) element.setAttribute("aria-activedescendant", rows[active].node.id);
    else element.removeAttribute("aria-activedescendant");
  }

  function indexOf(node) {
    return rows.findIndex((row) => row.node === node);
  }

  function moveTo(index) {
    active = Math.max(0, Math.min(rows.length - 1, index));
    const top = active * ROW_HEIGHT;
    const least = top + ROW_HEIGHT - element.clientHeight;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, least));
    draw();
  }

  function act(action) {
    const { node, expanded } = rows[active];
    if (action === "fold" || (node.group && action === "toggle")) onFold(node, !expanded);
    else if (!node.group) onAction(node, action);
  }

  function click({ target }) {
    const item = target.closest(".configure-row");
    if (!item) return;
    moveTo(Number(item.dataset.index));
    act(target.dataset.action || "toggle");
  }

  function press(event) {
    if (!rows.length || event.ctrlKey || event.metaKey || event.altKey) return;
    const { node, expanded } = rows[active];
    const page = Math.floor(element.clientHeight / ROW_HEIGHT) - 1;
    const moves = {
      ArrowDown: 1, ArrowUp: -1,
      PageDown: page, PageUp: -page,
      End: rows.length, Home: -rows.length,
    };
    const { key } = event;
    if (key in moves) moveTo(active + moves[key]);
    else if (key === (expanded ? "ArrowLeft" : "ArrowRight") && expanded !== null) act("fold");
    else if (key === "ArrowRight") moveTo(expanded ? active + 1 : active);
    else if (key === "ArrowLeft") moveTo(node.parent ? indexOf(node.parent) : active);
    else if (key === " " || key === "Enter") act("toggle");
    else if (key === "-") act("off");
    else return;
    event.preventDefault();
  }

  /** Replace the rows. The active node stays active if it is among them. */
  function show(replacement) {
    const current = rows.length ? rows[active].node : null;
    rows = replacement;
    const index = indexOf(current);
    active = index < 0 ? Math.max(0, Math.min(active, rows.length - 1)) : index;
    canvas.style.height = `${rows.length * ROW_HEIGHT}px`;
    draw();
  }

  /** Make a node active, and scroll it to the upper part of the view. */
  function scrollTo(node) {
    const index = indexOf(node);
    element.scrollTop = index * ROW_HEIGHT - element.clientHeight / 3;
    moveTo(index);
  }

  function isInView(node) {
    const top = indexOf(node) * ROW_HEIGHT - element.scrollTop;
    return top >= 0 && top + ROW_HEIGHT <= element.clientHeight;
  }

  return { element, show, draw, scrollTo, isInView };
}
