// A reminder of the rules, as they are typed.

import { h } from "../dom.js";
import * as store from "../store.js";

// The rule, what it cites, and what it gives.
const BASIC = [
  ["PR", "", "a premise"],
  ["AS", "", "an assumption"],
  ["R", "A", "A"],
  ["&I", "A, B", "A & B"],
  ["&E", "A & B", "A"],
  ["vI", "A", "A v B"],
  ["vE", "A v B, [A…C], [B…C]", "C"],
  ["->I", "[A…B]", "A -> B"],
  ["->E", "A -> B, A", "B"],
  ["<->I", "[A…B], [B…A]", "A <-> B"],
  ["<->E", "A <-> B, A", "B"],
  ["~I", "[A…⊥]", "~A"],
  ["~E", "~A, A", "⊥"],
  ["IP", "[~A…⊥]", "A"],
  ["X", "⊥", "A"],
];
const DERIVED = [
  ["DS", "A v B, ~A", "B"],
  ["MT", "A -> B, ~B", "~A"],
  ["DNE", "~~A", "A"],
  ["DeM", "~(A v B)", "~A & ~B"],
  ["LEM", "[A…B], [~A…B]", "B"],
];

/** The table, in a disclosure. The class `basic-only` strikes out the derived rules. */
export function rulesTable() {
  const ontoggle = (event) => store.set("prove.rules", event.target.open);
  return h("details", { class: "prove-rules", open: store.get("prove.rules", true), ontoggle },
    h("summary", null, "Rules ",
      h("span", { class: "muted small" }, "Cite a subproof […] as 3-5. Type ⊥ as _|_.")),
    h("dl", null,
      BASIC.map((each) => row(each, null)),
      DERIVED.map((each) => row(each, "derived"))));
}

function row([rule, cited, result], kind) {
  return h("div", { class: kind },
    h("dt", null, rule),
    h("dd", null, cited && [cited, h("span", { class: "muted" }, " gives ")], result));
}
