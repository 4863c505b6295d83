// Small elements that several panels of the answer have.

import { counted, h } from "../dom.js";

export function remark(text) {
  return h("p", { class: "answer-remark" }, text);
}

// The commands word their remarks as clauses. None starts with a symbol, whose case would matter.
export function asSentence(clause) {
  return `${clause[0].toUpperCase()}${clause.slice(1)}.`;
}

export function section(title, ...children) {
  return h("section", { class: "answer-section" }, h("h3", {}, title), ...children);
}

export function chooser(label, options, value, onChange) {
  const items = options.map(([key, text]) => h("option", { value: key }, text));
  const select = h("select", { "aria-label": label }, ...items);
  select.value = value;
  select.addEventListener("change", () => onChange(select.value));
  return h("label", { class: "answer-chooser" }, h("span", {}, label), select);
}

// Draws the first `size` items into `container`. Returns a footer whose button draws the next.
export function paged(container, items, draw, noun, size = 200) {
  let shown = 0;
  const count = h("span", {});
  const button = h("button", { type: "button" }, "Show more");
  const footer = h("p", { class: "answer-more" }, count, button);
  function more() {
    container.append(...items.slice(shown, shown + size).map(draw));
    shown = Math.min(items.length, shown + size);
    const all = counted(items.length, noun);
    count.textContent = `The first ${shown.toLocaleString("en")} of ${all}.`;
    footer.hidden = shown === items.length;
  }
  button.addEventListener("click", more);
  more();
  return footer;
}

// An area that scrolls must take the focus, or the keyboard could not scroll it.
export function scrolling(label, content) {
  const attributes = { class: "answer-scroll", tabindex: "0", role: "region", "aria-label": label };
  return h("div", attributes, content);
}
