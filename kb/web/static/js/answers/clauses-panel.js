// The Clauses and DIMACS panels: a command's text, cut where it is long.

import { counted, h } from "../dom.js";
import * as store from "../store.js";
import { heldFile, outputFile } from "./files.js";
import { chooser, remark, scrolling } from "./parts.js";

const MOST_LINES = 500;
const MOST_NAMES = 10;
const LONGEST_LINE = 2000;
const CONTENTS = [
  ["base", "The knowledge base"],
  ["query", "With the negated query"],
];

export async function clausesPanel({ run }) {
  const { output } = await run("cnf", { json: false });
  if (!output) return { empty: "There are no clauses." };
  const json = outputFile("JSON", "clauses.jsonl", run, "cnf", {}, true);
  return {
    content: [remark("The sentences in conjunctive normal form."), listing("Clauses", output)],
    files: [heldFile("Text", "clauses.kb", output), json],
  };
}

export async function dimacsPanel(view) {
  const contents = view.answer ? store.get("answers.dimacs", "base") : "base";
  view.setControls(view.answer && chooser("Of", CONTENTS, contents, view.setter("answers.dimacs")));
  const body = contents === "query" ? { query: view.answer.query } : {};
  const { output } = await view.run("dimacs", { ...body, json: false });
  const json = outputFile("JSON", "clauses.json", view.run, "dimacs", body, true);
  const comments = output.split("\n").findIndex((line) => line.startsWith("p "));
  const text = body.query
    ? "These clauses are unsatisfiable just when the query follows."
    : "The clauses as a SAT solver reads them.";
  return {
    content: [remark(text), listing("DIMACS", output, comments)],
    files: [heldFile("DIMACS", "clauses.cnf", output), json],
  };
}

// The first `head` lines are cut by themselves, so that a long list of names hides no clause.
function listing(label, text, head = 0) {
  const lines = text.trimEnd().split("\n");
  const most = lines.length > MOST_LINES && head > MOST_NAMES ? MOST_NAMES : head;
  const kept = [lines.slice(0, most), lines.slice(head, head + MOST_LINES - most)];
  const shown = [...kept[0], ...(most < head ? ["…"] : []), ...kept[1]].map((line) =>
    line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)} …` : line,
  );
  const count = kept.flat().length;
  const cut = `Showing ${count} of ${counted(lines.length, "line")}. A download has all.`;
  return [
    count < lines.length && h("p", { class: "notice" }, cut),
    scrolling(label, h("pre", {}, shown.join("\n"))),
  ];
}
