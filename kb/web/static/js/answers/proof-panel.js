// The Proof panel: the counterexample or the steps, by the chosen method.

import * as store from "../store.js";
import { drawDeduction } from "./deduction.js";
import { drawExplanation } from "./explanation.js";
import { jsonFile, outputFile } from "./files.js";
import { chooser, remark } from "./parts.js";
import { Rows } from "./rows.js";
import { drawCounterexample } from "./verdict.js";

const METHODS = [
  ["steps", "Named steps"],
  ["resolution", "Resolution"],
  ["forward", "Forward chaining"],
  ["backward", "Backward chaining"],
  ["dpll", "DPLL search tree"],
  ["fitch", "Fitch proof"],
  ["tableau", "Tableau"],
];

export async function proofPanel(view) {
  const method = store.get("answers.method", "steps");
  const { query, answer, run } = view;
  view.setControls(chooser("Method", METHODS, method, view.setter("answers.method")));
  if (!answer) return { empty: "Ask a query to see its proof, or a counterexample." };
  if (answer.entailed === null) return { empty: "Without a verdict there is no proof." };
  if (answer.counterexample) view.show(drawCounterexample(answer));

  const isDeduction = method === "fitch" || method === "tableau";
  const why = isDeduction || method === "steps" ? { query } : { query, method };
  const [found] = (await run("why", why)).results;
  const rows = new Rows(view.onChoose);
  const { entailed, premises, query: conclusion } = found.opposite || found;
  if (!isDeduction || !entailed) {
    const content = drawExplanation(found, rows, view);
    if (isDeduction) content.push(remark("There is no proof to show by this method."));
    const files = [
      outputFile("Text", "why.txt", run, "why", { ...why, show_all: true }),
      jsonFile("why.json", found),
      outputFile("Graphviz", "why.dot", run, "why", { ...why, dot: true }),
    ];
    return { content, files };
  }

  const argument = `${premises.map((each) => each.sentence).join(", ")} |- ${conclusion}`;
  const prove = { base: null, argument, method };
  const [proof] = (await run("prove", prove)).results;
  const files = [
    outputFile("Text", "proof.txt", run, "prove", prove),
    jsonFile("proof.json", proof),
    outputFile("HTML", "proof.html", run, "prove", { ...prove, form: "html" }),
    outputFile("LaTeX", "proof.tex", run, "prove", { ...prove, form: "latex" }),
  ];
  return { content: drawDeduction(proof, premises, rows, view.place), files };
}
