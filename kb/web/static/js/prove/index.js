// The Prove view: a Fitch proof, with each line judged as it is written.

import { call } from "../api.js";
import { createBusy } from "../busy.js";
import { debounce, fill, h } from "../dom.js";
import { download } from "../download.js";
import { createEditor } from "../editor.js";
import * as store from "../store.js";
import { drawProof, editorMarks } from "./diagram.js";
import { createFinder } from "./finder.js";
import { indentByKeyboard } from "./indentation.js";
import { rulesTable } from "./rules.js";
import { caretRow, watchTyping } from "./typing.js";
import { verdictOf } from "./verdict.js";

const EXAMPLE = {
  argument: "P -> Q, Q -> R |- P -> R",
  proof: [
    "P -> Q  :PR",
    "Q -> R  :PR",
    "    P   :AS",
    "    Q   :->E 1, 3",
    "    R   :->E 2, 4",
    "P -> R  :->I 3-5",
  ].join("\n"),
};

export function mount(element) {
  let graded = null; // {found, warnings, argumentError}, or {failure}
  const gradeSoon = debounce(grade, 150);
  const gradeLater = debounce(grade, 700); // Half an argument is always a syntax error.
  const busy = createBusy({ onCancel: () => show({ failure: "The check was cancelled." }) });

  const editor = createEditor({
    label: "Proof",
    value: store.get("prove.text", ""),
    placeholder: "P -> Q  :PR\nP       :PR\nQ       :->E 1, 2",
    onInput: () => changed(gradeSoon),
  });
  const argument = h("input", {
    id: "prove-argument",
    class: "mono",
    value: store.get("prove.argument", ""),
    placeholder: "Optional, such as P -> Q, P |- Q",
    spellcheck: "false",
    autocomplete: "off",
    "aria-describedby": "prove-argument-error",
    oninput: () => taskChanged(gradeLater),
  });
  const basic = h("input", {
    type: "checkbox",
    checked: store.get("prove.basic", false),
    onchange: () => taskChanged(grade),
  });
  const task = () => ({ argument: argument.value.trim() || undefined, basic: basic.checked });
  const finder = createFinder({ task, onNoArgument: () => argument.focus() });
  const typing = watchTyping(editor.textarea, () => show(graded));
  const argumentError = h("p", { id: "prove-argument-error", class: "notice error", hidden: true });
  const verdict = h("div", { class: "prove-verdict", role: "status" });
  const drawing = h("div", { class: "panel-body prove-drawing", tabindex: "0" });
  const rules = rulesTable();
  const onclick = () => download("proof.txt", `${editor.getValue().trimEnd()}\n`);
  const save = h("button", { type: "button", onclick }, "Download");

  function changed(check) {
    store.update({
      "prove.text": editor.getValue(),
      "prove.argument": argument.value,
      "prove.basic": basic.checked,
    });
    busy.cancel();
    check();
  }

  function taskChanged(check) {
    finder.clear();
    changed(check);
  }

  async function grade() {
    gradeSoon.cancel();
    gradeLater.cancel();
    const text = editor.getValue();
    save.disabled = !text.trim();
    rules.classList.toggle("basic-only", basic.checked);
    const outcome = await busy
      .run("Checking", (options) => gradeText(text, task(), options))
      .catch((error) => ({ failure: error.message }));
    if (outcome) show({ ...outcome, isBlank: !text.trim() });
  }

  function show(outcome) {
    graded = outcome;
    if (!outcome) return;
    const steps = outcome.found ? outcome.found.steps : [];
    const typedRow = typing.row(steps);
    argumentError.hidden = !outcome.argumentError;
    argumentError.textContent = outcome.argumentError || "";
    argument.setAttribute("aria-invalid", String(!argumentError.hidden));
    editor.setMarks(editorMarks(steps, typedRow));
    // Citations do not count blank lines and comments.
    editor.setNumbers(steps.length ? new Map(steps.map((step) => [step.row, step.number])) : null);
    if (outcome.isBlank) {
      fill(verdict);
      fill(drawing, introduction(openExample));
      return;
    }
    const onChoose = (row) => editor.goTo(row, Infinity);
    update(verdict, h("div", { class: "stack" }, verdictOf(outcome, typedRow)));
    update(drawing, drawProof(steps, { typedRow, onChoose }));
    followCaret();
  }

  function followCaret() {
    if (document.activeElement !== editor.textarea) return;
    const row = caretRow(editor.textarea);
    const above = [...drawing.querySelectorAll("li")].filter((line) => line.dataset.row <= row);
    if (above.length) above.pop().scrollIntoView({ block: "nearest" });
  }

  function openExample() {
    argument.value = EXAMPLE.argument;
    editor.setValue(EXAMPLE.proof);
    editor.focus();
    taskChanged(grade);
  }

  indentByKeyboard(editor.textarea);
  for (const name of ["keyup", "click"]) editor.textarea.addEventListener(name, followCaret);
  editor.textarea.setAttribute("aria-describedby", "prove-keys");
  fill(element, h("div", { class: "prove" },
    h("section", { class: "panel", "aria-label": "Writing" },
      h("div", { class: "panel-header" },
        h("label", { for: "prove-argument" }, "Argument"),
        argument,
        h("label", { class: "row" }, basic, "Basic rules only")),
      argumentError,
      editor.element,
      h("p", { id: "prove-keys", class: "muted small" },
        "Tab indents, Shift+Tab outdents. Esc, then Tab, leaves the editor."),
      rules),
    h("div", { class: "prove-results" },
      h("section", { class: "panel", "aria-label": "Your proof" },
        h("div", { class: "panel-header" },
          h("h2", null, "Your proof"), h("span", { class: "spacer" }),
          busy.element, finder.button, save),
        verdict,
        drawing),
      finder.element)));
  grade();
}

/** Replacing equal content would lose a click in progress, and a screen reader would repeat it. */
function update(parent, child) {
  if (!child.isEqualNode(parent.firstChild)) fill(parent, child);
}

/** If the argument cannot be read, the lines are still judged, without it. */
async function gradeText(text, { argument, basic }, options) {
  try {
    const reply = await call("grade", { base: null, proofs: [text], argument, basic }, options);
    return { found: reply.results[0], warnings: reply.warnings };
  } catch (error) {
    if (!argument || error.status !== 400) throw error;
    return { ...(await gradeText(text, { basic }, options)), argumentError: error.message };
  }
}

function introduction(onclick) {
  return h("div", { class: "empty" },
    h("p", null, "On each line write a sentence, a colon, a rule and the lines that it cites."),
    h("p", null, "The proof is drawn and checked here as you type."),
    h("button", { type: "button", onclick }, "Open an example"));
}
