// What `why` gives: premises and steps, the traces of chaining, and DPLL's search tree.

import { counted } from "../dom.js";
import { asSentence, remark, section } from "./parts.js";

const OUTCOMES = {
  proved: "proved",
  failed: "fails",
  fact: "a fact",
  "no rule": "fails: no rule concludes it",
  cycle: "fails: it is a goal already",
  "proved before": "proved above",
  "failed before": "fails, as above",
};
const SEARCH_VERBS = { decision: "decide", backtrack: "backtrack, try", pure: "pure literal" };

// `place` words where an entry stands, and `withLines` the places in a remark.
export function drawExplanation(found, rows, { place, withLines }) {
  const proof = found.opposite || found;
  const parts = found.remarks.map((each) => remark(asSentence(withLines(each))));
  if (found.dpll) return [...parts, ...dpll(found.dpll, rows, place)];
  if (found.agenda) parts.push(section("Agenda", rows.list("Agenda", agenda(found, proof))));
  if (found.goals) parts.push(section("Goals", rows.list("Goals", goals(found, proof))));
  if (proof.premises.length) {
    const premises = proof.premises.map((entry) => ({
      key: `premise ${entry.number}`,
      number: entry.name,
      text: entry.sentence,
      reason: place(entry),
      entry,
    }));
    parts.push(section("Premises", rows.list("Premises", premises)));
  }
  if (proof.steps.length) {
    const title = found.opposite ? `Steps to the opposite, ${proof.query}` : "Steps";
    parts.push(section(title, rows.list("Steps", steps(proof))));
  }
  return parts;
}

function steps(proof) {
  const byNumber = new Map(proof.steps.map((step) => [step.number, step]));
  return proof.outline.map((line) => {
    const step = byNumber.get(line.step);
    if (!step) return { ...line, kind: "is-supposition" };
    const cites = [
      ...step.premises.map((number) => `premise ${number}`),
      ...step.steps.map((number) => `step ${number}`),
    ];
    return { ...line, key: `step ${step.number}`, number: step.number, cites };
  });
}

// A trace names a rule by its text. One that the proof does not need is not among the premises.
function premiseKeys(proof) {
  const keys = new Map(proof.premises.map((each) => [each.sentence, `premise ${each.number}`]));
  return (sentences) => sentences.map((each) => keys.get(each)).filter(Boolean);
}

function agenda(found, proof) {
  const keysOf = premiseKeys(proof);
  return found.agenda.map(({ take, fired, next, waiting }, index) => {
    const rest = waiting > next.length ? `, and ${waiting - next.length} more` : "";
    return {
      key: `agenda ${index}`,
      text: take === null ? "start with the facts" : `take ${take}`,
      reason: `agenda: ${next.join(", ") || "empty"}${rest}`,
      details: fired.map((rule) => `${rule} fires`),
      cites: keysOf(take === null ? next : [take, ...fired]),
    };
  });
}

function goals(found, proof) {
  const keysOf = premiseKeys(proof);
  return found.goals.map(({ depth, goal, rule, outcome }, index) => ({
    key: `goal ${index}`,
    depth,
    text: goal,
    reason: rule === null ? OUTCOMES[outcome] : `${OUTCOMES[outcome]} by ${rule}`,
    kind: OUTCOMES[outcome].startsWith("fails") ? "is-closed" : "",
    cites: keysOf([rule || goal]),
  }));
}

function dpll(run, rows, place) {
  const origin = ({ entry, defines }) => {
    if (entry) return place(entry);
    return defines === null ? "the negated query" : `defines ${run.variables[defines - 1].text}`;
  };
  const clauses = run.clauses.map((clause) => ({
    key: `clause ${clause.number}`,
    number: clause.number,
    text: clause.text,
    reason: origin(clause),
    entry: clause.entry,
  }));
  const branches = [{ depth: 0, rows: [] }];
  run.steps.forEach((step, index) => {
    if (step.kind === "decision" || step.kind === "backtrack") {
      branches.push({ depth: step.depth, rows: [] });
    }
    branches[branches.length - 1].rows.push(searchRow(run, step, index));
  });
  if (run.model) {
    branches[branches.length - 1].rows.push({ text: "✓ a model", kind: "is-open" });
  }
  return [
    section("Search", rows.tree("Search", branches), remark(searchEnd(run))),
    section("Clauses, with the negated query", rows.list("Clauses", clauses)),
  ];
}

function searchRow(run, { kind, literal, clause }, index) {
  const row = { key: `search ${index}`, cites: clause === null ? [] : [`clause ${clause}`] };
  if (kind === "conflict") {
    return { ...row, text: "× conflict", reason: `clause ${clause}`, kind: "is-closed" };
  }
  const variable = run.variables[Math.abs(literal) - 1];
  const text = literal > 0 ? variable.text : variable.negation;
  return { ...row, text, reason: SEARCH_VERBS[kind] || `unit, clause ${clause}` };
}

function searchEnd(run) {
  if (!run.complete) {
    return `The search goes on: only its first ${counted(run.steps.length, "step")} are shown.`;
  }
  return run.model
    ? "The last branch makes every clause true, so it is a counterexample."
    : "Every branch ends in a conflict, so the clauses have no model.";
}
