// One row of the tree. A state differs in its mark and its words, and not only in colour.

import { fill, h } from "../dom.js";
import { groupRule } from "./wording.js";

const CHECKED = {
  "chosen-on": true, "forced-on": true, "chosen-off": false, "forced-off": false, open: "mixed",
};
const WORDS = {
  open: "open",
  "chosen-on": "chosen",
  "chosen-off": "ruled out",
  "forced-on": "forced on",
  "forced-off": "forced off",
};
const drawn = new WeakMap();

/** The mark of a state, for the eye only. */
export function mark(status) {
  return h("span", { class: `configure-mark ${status}`, "aria-hidden": true });
}

/** The marks with their meanings. */
export function legend() {
  return Object.entries(WORDS).map(([status, words]) =>
    h("span", { class: "row" }, mark(status), words),
  );
}

/** Update a row's element. `look` is `{status, isNew, price}`, or for a group `{isShort}`. */
export function drawRow(element, { node, position, siblings, expanded }, look) {
  const key = JSON.stringify([position, siblings.size, expanded, look]);
  if (drawn.get(element) === key) return;
  drawn.set(element, key);
  const words = node.group
    ? groupWords(node.group, look)
    : [node.name, WORDS[look.status], look.price];
  const attributes = {
    "aria-label": words.filter(Boolean).join(", "),
    "aria-level": node.level,
    "aria-posinset": position,
    "aria-setsize": siblings.size,
    "aria-expanded": expanded,
    "aria-checked": node.group ? null : CHECKED[look.status],
    "data-status": look.status || "group",
    "data-new": look.isNew || null,
    title: node.name || null,
  };
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null) element.removeAttribute(name);
    else element.setAttribute(name, value);
  }
  element.style.setProperty("--level", node.level - 1);
  const action = expanded !== null && "fold";
  const twisty = h("span", { class: "configure-twisty", "data-action": action });
  fill(element, twisty, node.group ? groupContent(words) : symbolContent(node, look));
}

function groupWords(group, { isShort }) {
  return [group.kind, groupRule(group), isShort && "needs a choice"];
}

function groupContent([kind, rule, need]) {
  return [h("span", {}, `${kind} · ${rule}`), need && h("span", { class: "badge warning" }, need)];
}

function symbolContent(node, { status, isNew, price }) {
  return [
    mark(status),
    h("span", { class: "configure-name" }, node.name),
    status !== "open" && h("span", { class: "configure-status" }, isNew && "now ", WORDS[status]),
    status === "open" && h("span", { class: "configure-hint", "data-action": "off" }, "Rule out"),
    status.startsWith("forced") && h("span", { class: "configure-hint" }, "Why?"),
    status.startsWith("chosen") && h("span", { class: "configure-hint" }, "Take back"),
    price && h("span", { class: "configure-price" }, price),
  ];
}
