// The Reason view: the knowledge base on the left, and questions about it on the right.

import * as answers from "../answers/index.js";
import { createBusy } from "../busy.js";
import { fill, h } from "../dom.js";
import { createEditor } from "../editor.js";
import { editSource } from "../source.js";
import * as store from "../store.js";
import { createDiagnostics } from "./diagnostics.js";
import { createFileMenus, fileName } from "./files.js";

export function mount(element) {
  const editor = createEditor({
    label: "Knowledge base",
    placeholder: "One sentence a line, such as  Rain => Wet",
    value: store.get("text", ""),
    onInput: editSource,
  });
  // Each text that is opened starts a new draft.
  store.subscribe("draft", () => editor.setValue(store.get("text", "")));
  const right = h("div", { class: "reason-answers" });
  fill(element, h("div", { class: "reason" }, sourcePanel(editor), right));
  answers.mount(right, { editor });
}

function sourcePanel(editor) {
  const busy = createBusy();
  const outcome = h("div", { class: "reason-outcome", role: "status" });
  const dismiss = () => {
    say();
    editor.focus();
  };
  function say(level, message) {
    const button = h("button", { type: "button", class: "quiet", onclick: dismiss }, "Dismiss");
    const text = h("span", { class: "spacer" }, message);
    fill(outcome, message && h("p", { class: `notice row ${level}` }, text, button));
  }

  const files = createFileMenus({ busy, say });
  const panel = h(
    "section",
    { class: "panel reason-source", "aria-label": "Editor" },
    h("div", { class: "panel-header" }, title(), busy.element, files.elements),
    [outcome, editor.element, createDiagnostics(editor)],
  );
  acceptDrops(panel, files.openFile);
  return panel;
}

function title() {
  const name = h("h2");
  const edited = h("span", { class: "muted small" }, "edited");
  const update = () => {
    name.textContent = fileName();
    edited.hidden = !store.get("edited");
  };
  for (const key of ["name", "edited"]) store.subscribe(key, update);
  update();
  return h("div", { class: "row spacer reason-title" }, name, edited);
}

function acceptDrops(element, onFile) {
  element.addEventListener("dragover", (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
  element.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    onFile(event.dataTransfer.files[0]);
  });
}
