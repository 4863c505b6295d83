// The Clauses and DIMACS panels: a command's text, cut where it is long.

import { counted, h } from "../dom.js";
import * as store from "../store.js";
import { heldFile, outputFile } from "./files.js";
import { chooser, remark, scrolling } from "./parts.js";

const MOST_LINES = 500;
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
  const text = body.query
    ? "These clauses are unsatisfiable just when the query follows."
    : "The clauses as a SAT solver reads them.";
  return {
    content: [remark(text), listing("DIMACS", output)],
    files: [heldFile("DIMACS", "clauses.cnf", output), json],
  };
}

function listing(label, text) {
  const lines = text.trimEnd().split("\n");
  const shown = lines
    .slice(0, MOST_LINES)
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)} …` : line));
  const cut = `The first ${MOST_LINES} of ${counted(lines.length, "line")}. A download has all.`;
  return [
    lines.length > MOST_LINES && h("p", { class: "notice" }, cut),
    scrolling(label, h("pre", {}, shown.join("\n"))),
  ];
}
