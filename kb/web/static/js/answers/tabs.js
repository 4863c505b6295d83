// A row of tabs for one panel. The arrow keys, Home and End move between them.

import { h } from "../dom.js";

// `tabs` are [key, title]. `onSelect` is called when the user picks another, and not by `select`.
export function createTabs(tabs, selected, panel, onSelect) {
  const buttons = tabs.map(([key, title], index) => {
    const attributes = { type: "button", role: "tab", id: `answer-tab-${key}` };
    const onclick = () => pick(index);
    return h("button", { ...attributes, "aria-controls": panel.id, onclick }, title);
  });
  let current;

  function select(wanted) {
    current = Math.max(0, tabs.findIndex(([key]) => key === wanted));
    buttons.forEach((button, index) => {
      button.setAttribute("aria-selected", String(index === current));
      button.tabIndex = index === current ? 0 : -1;
    });
    panel.setAttribute("aria-labelledby", buttons[current].id);
  }

  function pick(index) {
    if (index === current) return;
    select(tabs[index][0]);
    buttons[index].focus();
    onSelect(tabs[index][0]);
  }

  function onkeydown(event) {
    const to = { ArrowRight: current + 1, ArrowLeft: current - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    pick((to + tabs.length) % tabs.length);
  }

  select(selected);
  const attributes = { class: "tabs", role: "tablist", "aria-label": "Answer", onkeydown };
  return { element: h("div", attributes, buttons), select };
}
