// The answer side of the Reason view: a query, its verdict, and one panel at a time.
//
// A panel is an async function of a `view`. It returns {content, files}, or {empty} with a text.

import { createBusy } from "../busy.js";
import { fill, h } from "../dom.js";
import { download } from "../download.js";
import * as store from "../store.js";
import { clausesPanel, dimacsPanel } from "./clauses-panel.js";
import { gridPanel } from "./grid-panel.js";
import { proofPanel } from "./proof-panel.js";
import { createQueryForm } from "./query-form.js";
import { Question } from "./question.js";
import { describeUse, inEditor, linesOf, place, withLines } from "./sources.js";
import { tablePanel } from "./table-panel.js";
import { createTabs } from "./tabs.js";
import { drawVerdict } from "./verdict.js";

const PANELS = new Map([
  ["proof", ["Proof", proofPanel]],
  ["table", ["Truth table", tablePanel]],
  ["grid", ["Grid", gridPanel]],
  ["clauses", ["Clauses", clausesPanel]],
  ["dimacs", ["DIMACS", dimacsPanel]],
]);

export function mount(element, { editor }) {
  let question = new Question("");
  const form = createQueryForm(ask);
  const busy = createBusy({ onCancel });
  const outdated = h(
    "p",
    { class: "notice warning answer-offer answer-outdated", hidden: true },
    "Out of date: the knowledge base was edited.",
    h("button", { type: "button", onclick: update }, "Update"),
  );
  const verdict = h("div");
  const messages = h("div", { id: "query-messages", class: "answer-messages" });
  const head = h("div", { class: "answer-head", role: "status" }, outdated, verdict, messages);
  const controls = h("div", { class: "answer-controls" });
  const files = h("div", { class: "answer-files", role: "group", "aria-label": "Download" });
  const body = h("div", { id: "answer-panel", class: "panel-body", role: "tabpanel" });
  const used = h("p", { class: "answer-used", role: "status" });
  const titles = [...PANELS].map(([key, [title]]) => [key, title]);
  const tabs = createTabs(titles, store.get("answers.tab"), body, setter("answers.tab"));
  const toolbar = h("div", { class: "answer-toolbar" }, controls, files);
  const root = h("div", { class: "panel answers" }, form.element, head, tabs.element);
  root.append(toolbar, busy.element, body, used);
  fill(element, root);

  function setter(key) {
    return (value) => {
      store.set(key, value);
      refresh();
    };
  }

  function ask(query) {
    question = new Question(query);
    refresh();
  }

  function update() {
    form.focus();
    refresh();
  }

  // What was cancelled does not start again by itself, on another tab or after a reload.
  function onCancel() {
    form.focus();
    const { query } = question;
    const retry = () => {
      form.focus();
      ask(query);
    };
    question.giveUp();
    store.set("answers.asked", "");
    showVerdict();
    const button = h("button", { type: "button", onclick: retry }, "Retry");
    fill(messages, h("p", { class: "notice answer-offer" }, "Cancelled.", button));
    body.removeAttribute("aria-busy");
  }

  function markOutdated() {
    const isBlank = !question.query.trim() && store.get("answers.tab", "proof") === "proof";
    const isOutdated = !isBlank && !question.isCurrent();
    outdated.hidden = !isOutdated;
    root.classList.toggle("is-outdated", isOutdated);
    files.querySelectorAll("button").forEach((button) => (button.disabled = isOutdated));
    if (used.textContent) editor.highlight([]);
    used.textContent = "";
  }

  function onChoose(entries, isDirect) {
    if (!question.isCurrent()) return;
    editor.highlight(linesOf(inEditor(entries, question.file), question.text));
    used.textContent = describeUse(entries, question.file, isDirect);
  }

  // A control that has not changed stays, so that it keeps the focus and an open menu.
  function setControls(...items) {
    const next = items.filter(Boolean);
    const isSame = (item, at) => item.isEqualNode(controls.children[at]);
    if (next.length !== controls.children.length || !next.every(isSame)) fill(controls, next);
  }

  function errorNotice(error) {
    if (error.column && error.file === "<query>") return form.pointAt(error, question.query);
    const message = withLines(error.message, question.file);
    const where = error.line ? `Line ${error.line} of the knowledge base: ` : "";
    return h("p", { class: "notice error", role: "alert" }, where, message);
  }

  function showVerdict() {
    const { answer, opposite, warnings } = question;
    fill(verdict, answer && drawVerdict(answer, opposite));
    fill(messages, [...warnings].map((text) => h("p", { class: "notice warning" }, text)));
    if (question.error) messages.append(errorNotice(question.error));
  }

  function fileButton({ label, name, text }) {
    async function onclick() {
      try {
        const content = await busy.run(`Writing ${name}`, text);
        if (content !== undefined) download(name, content);
      } catch (error) {
        fill(messages, errorNotice(error));
      }
    }
    return h("button", { type: "button", "aria-label": `Download ${label}`, onclick }, label);
  }

  function showPanel({ empty, content, files: offered }) {
    fill(body, [...body.children], empty ? h("p", { class: "empty" }, empty) : content);
    fill(files, offered && [h("span", {}, "Download"), offered.map(fileButton)]);
  }

  async function load(options) {
    const asked = question;
    const whileWanted = (action) => (...values) => options.signal.aborted || action(...values);
    const [, panel] = PANELS.get(store.get("answers.tab")) || PANELS.get("proof");
    await asked.decide(options, whileWanted(showVerdict));
    return panel({
      query: asked.query,
      answer: asked.answer,
      run: (command, values = {}, own = options) => asked.run(command, values, own),
      base: () => asked.base(options),
      show: whileWanted((part) => body.append(part)),
      setControls: whileWanted(setControls),
      setter,
      onChoose,
      withLines: (text) => withLines(text, asked.file),
      place: (entry) => place(entry, asked.file),
    });
  }

  async function refresh() {
    if (!question.isCurrent()) question = new Question(question.query);
    if (controls.dataset.tab !== store.get("answers.tab", "proof")) fill(controls);
    controls.dataset.tab = store.get("answers.tab", "proof");
    store.set("answers.asked", question.query);
    [body, files].forEach((each) => fill(each));
    showVerdict();
    markOutdated();
    body.setAttribute("aria-busy", "true");
    try {
      const result = await busy.run("Working", load);
      if (!result) return;
      showVerdict();
      showPanel(result);
    } catch (error) {
      body.append(errorNotice(error));
    }
    body.removeAttribute("aria-busy");
    markOutdated();
  }

  store.subscribe("text", markOutdated);
  store.subscribe("format", markOutdated);
  // Each text that is opened starts a new draft, and the last query was not about it.
  store.subscribe("draft", () => ask(store.get("query", "")));
  store.subscribe("answers.tab", tabs.select);
  ask(store.get("answers.asked", ""));
}
