// The steps that `grade` returns, as a Fitch diagram and as marks in the editor.

import { h } from "../dom.js";

const MOST_VALUES = 40;
const STATES = {
  correct: { sign: "✓", name: "correct", level: "ok" },
  wrong: { sign: "✕", name: "wrong", level: "error" },
  unreadable: { sign: "✕", name: "unreadable", level: "error" },
  unchecked: { sign: "?", name: "not checked", level: "warning" },
  typing: { sign: "…", name: "being typed", level: null },
};

/** A step's status, except that stopping early or being half typed is no fault of the line. */
export function stateOf(step, typedRow) {
  if (step.status === "correct" || step.unfinished) return "correct";
  return step.row === typedRow ? "typing" : step.status;
}

/** The marks for `editor.setMarks`. */
export function editorMarks(steps, typedRow) {
  return steps
    .map((step) => ({ line: step.row, level: STATES[stateOf(step, typedRow)].level }))
    .filter((mark) => mark.level);
}

/** The diagram. With `onChoose(row)`, lines show their status, and can be clicked. */
export function drawProof(steps, { typedRow, onChoose } = {}) {
  return h("ol", { class: "fitch" }, steps.map((step, index) => {
    const state = stateOf(step, typedRow);
    const { sign, name } = STATES[state];
    const line = state === "typing" ? null : step.read_as;
    const opens = ruleOf(step) === "AS" && step.depth > 0;
    const isLastPremise = ruleOf(step) === "PR" && ruleOf(steps[index + 1]) !== "PR";
    const onclick = onChoose && (() => getSelection().isCollapsed && onChoose(step.row));
    return h("li", { class: `fitch-line ${state}`, "data-row": step.row, onclick },
      h("span", { class: "fitch-number" }, String(step.number)),
      bars(step.depth, opens),
      h("div", { class: "fitch-body" },
        h("div", { class: "fitch-step" },
          h("span", { class: `fitch-sentence${opens || isLastPremise ? " assumed" : ""}` },
            line ? line.sentence : step.text.trim()),
          h("span", { class: "fitch-rule" }, line && justification(line)),
          onChoose && h("span", { class: "fitch-sign", role: "img", "aria-label": name }, sign)),
        state !== "correct" && state !== "typing" &&
          h("p", { class: "fitch-fault" }, step.message)));
  }));
}

/** An assignment, as a value for each symbol. */
export function drawCounterexample(values) {
  const entries = Object.entries(values);
  return h("span", { class: "fitch-values" }, "Counterexample: ",
    entries.slice(0, MOST_VALUES).map(([name, value]) => [
      h("code", null, `${name} = ${value ? "T" : "F"}`), " "]),
    entries.length > MOST_VALUES && `and ${entries.length - MOST_VALUES} more`);
}

function ruleOf(step) {
  return step && step.read_as ? step.read_as.rule : null;
}

function bars(depth, opens) {
  const all = Array.from({ length: depth + 1 }, (_, level) =>
    h("span", { class: `fitch-bar${opens && level === depth ? " opens" : ""}` }));
  return [depth > 0 && h("span", { class: "visually-hidden" }, `depth ${depth}`), all];
}

function justification({ rule, citations }) {
  return `${rule} ${citations.map((each) => [each].flat().join("–")).join(", ")}`.trim();
}
