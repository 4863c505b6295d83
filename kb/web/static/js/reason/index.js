// The Reason view: the knowledge base on the left, and questions about it on the right.

import * as answers from "../answers/index.js";
import { fill, h } from "../dom.js";
import { createEditor } from "../editor.js";
import * as store from "../store.js";

export function mount(element) {
  const editor = createEditor({
    label: "Knowledge base",
    value: store.get("text", ""),
    onInput: (text) => store.set("text", text),
  });
  const right = h("div", { class: "reason-answers" });
  fill(element, h("div", { class: "reason" }, h("div", { class: "panel" }, editor.element), right));
  answers.mount(right, { editor });
}
