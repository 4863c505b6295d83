// The query's field, and the errors of a question.

import { h } from "../dom.js";
import * as store from "../store.js";

export function createQueryForm(onAsk) {
  const input = h("input", {
    id: "query",
    class: "mono",
    placeholder: "A sentence, such as Rain => Wet",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-describedby": "query-messages",
    oninput() {
      input.removeAttribute("aria-invalid");
      store.set("query", input.value);
    },
  });
  input.value = store.get("query", "");
  store.subscribe("query", (query) => {
    if (input.value !== query) input.value = query;
  });
  function onsubmit(event) {
    event.preventDefault();
    input.removeAttribute("aria-invalid");
    onAsk(input.value);
  }
  const element = h(
    "form",
    { class: "panel-header answer-query", onsubmit },
    h("label", { for: "query" }, "Query"),
    input,
    h("button", { type: "submit", class: "primary" }, "Ask"),
  );

  // The error with a mark under its column, where the field's cursor goes too.
  function pointAt({ message, column }, query) {
    const before = [...query].slice(0, column - 1).join("");
    const [at = " ", ...after] = query.slice(before.length);
    if (input.value === query) {
      input.setAttribute("aria-invalid", "true");
      if (document.activeElement === input) input.setSelectionRange(before.length, before.length);
    }
    const line = h("pre", {}, before, h("mark", {}, at), after.join(""));
    return h("div", { class: "notice error" }, `Column ${column}: ${message}`, line);
  }

  return { element, pointAt, focus: () => input.focus() };
}
