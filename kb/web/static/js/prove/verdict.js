// The verdict on the whole proof.

import { h } from "../dom.js";
import { stateOf } from "./diagram.js";

const MOST_LISTED = 8;

/** Notices for the outcome of `grade`. A fault in `typedRow` is not reported yet. */
export function verdictOf(outcome, typedRow) {
  if (outcome.failure) return notice("error", "Not checked.", outcome.failure);
  const isTyping = outcome.found.steps.some((step) => stateOf(step, typedRow) === "typing");
  const warnings = isTyping ? [] : outcome.warnings.slice(0, MOST_LISTED);
  return [
    summary(outcome, typedRow),
    warnings.map((each) => notice("warning", "Warning:", each)),
  ];
}

function summary({ found, argumentError }, typedRow) {
  const inState = (...states) =>
    found.steps.filter((step) => states.includes(stateOf(step, typedRow)));
  const faulty = inState("wrong", "unreadable").map((step) => step.number);
  if (faulty.length) return notice("bad", "Not correct.", `See ${lines(faulty)}.`);
  if (!found.steps.length && typedRow !== null) {
    return notice("", "In progress.", "A line has a sentence and a rule, as in Q :->E 1, 2.");
  }
  if (inState("typing").length) {
    return notice("", "In progress.", "A line is judged once you finish it.");
  }
  if (!found.steps.length) return notice("warning", "Nothing to check:", `${found.message}.`);
  if (argumentError) {
    return notice("warning", "Not checked against the argument,", "which cannot be read.");
  }
  if (found.correct) {
    return notice("good", "Correct.", "It proves ", h("code", null, found.argument));
  }
  return notice("", "Not finished.", `Each line is right, but ${found.message}.`);
}

function lines(numbers) {
  const rest = numbers.length > MOST_LISTED ? ` and ${numbers.length - MOST_LISTED} more` : "";
  return `line${numbers.length > 1 ? "s" : ""} ${numbers.slice(0, MOST_LISTED).join(", ")}${rest}`;
}

function notice(kind, heading, ...rest) {
  return h("p", { class: `notice ${kind}` }, h("strong", null, heading), " ", rest);
}
