// The verdict of `ask`, and its counterexample.

import { counted, h } from "../dom.js";
import { asSentence, paged, remark, section } from "./parts.js";

const MOST_UNFOLDED = 20;
const OPPOSITE = {
  true: "The opposite follows: the query is false in every model.",
  false: "The opposite does not follow either: the models disagree.",
  null: "It is false in a model. Whether the opposite follows is not known.",
};

// `opposite` is the answer for the negated query, if that was asked.
export function drawVerdict(answer, opposite) {
  const [kind, title, text] = wording(answer, opposite);
  const query = h("code", {}, answer.query);
  const heading = h("p", { class: "verdict-heading" }, h("strong", {}, title), " ", query);
  return h("div", { class: `answer-verdict is-${kind}` }, heading, h("p", {}, text));
}

function wording(answer, opposite) {
  if (answer.inconsistent) {
    const text = "The knowledge base contradicts itself, so it entails everything.";
    return ["inconsistent", "Entailed, by an inconsistent base", text];
  }
  if (answer.entailed) return ["yes", "Entailed", "The query is true in every model."];
  if (answer.entailed === null) {
    return ["unknown", "Unknown", asSentence(answer.reason || "the solver did not decide it")];
  }
  const text = opposite ? OPPOSITE[opposite.entailed] : "It is false in a model.";
  return ["no", "Not entailed", text];
}

export function drawCounterexample({ counterexample: model, query }) {
  const names = Object.keys(model);
  const own = new Set(names.filter((name) => mentions(query, name)));
  const others = names.filter((name) => !own.has(name));
  const text = "With these values every sentence is true, and the query is false.";
  if (others.length <= MOST_UNFOLDED) {
    return section("Counterexample", remark(text), values(model, [...own, ...others]));
  }
  const summary = h("summary", {}, counted(others.length, own.size ? "other symbol" : "symbol"));
  const folded = h("details", { class: "answer-folded" }, summary, values(model, others));
  return section("Counterexample", remark(text), values(model, [...own]), folded);
}

// Whether the name is in the query, and not only as a part of a longer name.
function mentions(query, name) {
  const parts = query.split(name);
  const isWhole = (after, at) =>
    !/[\p{L}\p{N}_]$/u.test(parts[at].slice(-2)) && !/^[\p{L}\p{N}_[(]/u.test(after);
  return parts.slice(1).some(isWhole);
}

function values(model, symbols) {
  return [true, false].map((value) => {
    const names = symbols.filter((name) => model[name] === value);
    if (!names.length) return null;
    const list = h("ul", { "aria-label": `Symbols that are ${value}` });
    const more = paged(list, names, (name) => h("li", {}, name), "symbol", 60);
    const title = h("span", {}, value ? "True" : "False");
    return h("div", { class: `answer-values is-${value}` }, title, h("div", {}, list, more));
  });
}
