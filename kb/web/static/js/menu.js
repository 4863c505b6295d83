// A button that opens a list of actions.

import { fill, h } from "./dom.js";

/**
 * `getGroups()` gives, or resolves to, `[{title, items: [{label, detail, action}]}]`.
 * The arrow keys, Home and End move in the list, and Escape closes it.
 */
export function createMenu(label, getGroups) {
  const list = h("div", { class: "menu-list", role: "menu", "aria-label": label, hidden: true });
  const button = h(
    "button",
    { type: "button", "aria-haspopup": "menu", "aria-expanded": false, onclick: toggle },
    label,
  );
  const element = h("div", { class: "menu", onkeydown: onKey, onfocusout: onLeave }, button, list);
  // Some browsers do not focus a clicked button, and would close the list before the click.
  element.addEventListener("mousedown", (event) => event.preventDefault());

  function setOpen(isOpen) {
    list.hidden = !isOpen;
    button.setAttribute("aria-expanded", String(isOpen));
  }

  function close() {
    button.focus();
    setOpen(false);
  }

  async function toggle() {
    if (!list.hidden) return close();
    const groups = (await getGroups()).filter(({ items }) => items.length);
    fill(list, groups.map(group));
    setOpen(true);
    return list.querySelector("button").focus();
  }

  function group({ title, items }) {
    const heading = title && h("div", { class: "menu-title", "aria-hidden": true }, title);
    return h("div", { role: "group", "aria-label": title }, heading, items.map(item));
  }

  function item({ label: text, detail, action }) {
    const onclick = () => {
      close();
      action();
    };
    return h(
      "button",
      { type: "button", role: "menuitem", tabindex: -1, onclick },
      h("span", {}, text),
      detail && h("span", { class: "muted small" }, detail),
    );
  }

  function onKey(event) {
    const items = [...list.querySelectorAll("button")];
    const index = items.indexOf(document.activeElement);
    const target = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: -1 }[event.key];
    if (event.key === "Escape") close();
    if (target === undefined) return;
    event.preventDefault();
    if (list.hidden) toggle();
    else items[(target + items.length) % items.length].focus();
  }

  function onLeave(event) {
    if (!element.contains(event.relatedTarget)) setOpen(false);
  }

  return element;
}
