// The Truth table panel: the sentences as premises, and the query as their conclusion.

import { counted, h } from "../dom.js";
import * as store from "../store.js";
import { jsonFile, outputFile } from "./files.js";
import { chooser, paged, remark, scrolling } from "./parts.js";

const SCOPES = [
  ["all", "All sentences"],
  ["premises", "Premises of the proof"],
];
const FILTERS = [
  ["all", "All"],
  ["marked", "Marked only"],
];
const FORMATS = [
  ["Text", "text", "txt"],
  ["CSV", "csv", "csv"],
  ["Markdown", "markdown", "md"],
  ["HTML", "html", "html"],
  ["LaTeX", "latex", "tex"],
];
const MOST_SENTENCES = 200;

export async function tablePanel(view) {
  const { answer, run } = view;
  const scope = answer ? store.get("answers.scope", "all") : "all";
  const filter = store.get("answers.rows", "all");
  view.setControls(
    answer && chooser("Of", SCOPES, scope, view.setter("answers.scope")),
    chooser("Rows", FILTERS, filter, view.setter("answers.rows")),
  );
  const advice = scope === "all" ? " The premises of a query's proof may fit in one." : "";
  const tooLarge = (why) => ({ empty: `Too large for a truth table: ${why}.${advice}` });

  let entries;
  if (scope === "all") {
    const { sentences } = await view.base();
    if (sentences > MOST_SENTENCES) return tooLarge(`it has ${counted(sentences, "sentence")}`);
    entries = (await run("ground")).results;
  } else {
    const [found] = (await run("why", { query: view.query })).results;
    const proof = found.opposite || found;
    if (!proof.entailed) return { empty: "There is no proof, so there are no premises." };
    entries = proof.premises;
  }
  if (!entries.length && !answer) return { empty: "Write a sentence, or ask a query." };

  // Without a query, the conclusion `true` has the command mark the models.
  const typed = entries.length ? entries.map((each) => each.sentence) : ["true"];
  const body = { base: null, typed, conclusion: answer ? answer.query : "true" };
  let table;
  try {
    [table] = (await run("table", body)).results;
  } catch (error) {
    if (!/^limit/i.test(error.kind)) throw error;
    return tooLarge(error.message.split(". ")[0]);
  }
  const files = FORMATS.map(([label, form, suffix]) =>
    outputFile(label, `table.${suffix}`, run, "table", { ...body, form }),
  );
  const labels = new Map(entries.map((each) => [each.sentence, each.label]));
  const drawn = draw(table, labels, answer, filter === "marked");
  const content = [remark(summary(table, answer)), drawn];
  return { content, files: [...files, jsonFile("table.json", table)] };
}

function summary({ rows, premises_hold: hold, refuting }, answer) {
  const start = `The sentences are all true in ${hold.length} of ${counted(rows.length, "row")}.`;
  if (!answer || !hold.length) return start;
  return `${start} The query is false in ${refuting.length || "none"} of those.`;
}

function draw(table, labels, answer, onlyMarked) {
  const titles = [...table.symbols, ...(answer ? table.columns : table.columns.slice(0, -1))];
  const [hold, refuting] = [new Set(table.premises_hold), new Set(table.refuting)];
  const queryColumn = answer ? titles.length - 1 : -1;
  const edges = new Map([[table.symbols.length, "is-edge"], [queryColumn, "is-query"]]);
  const edge = (column) => edges.get(column) || "";
  function row(index) {
    const mark = refuting.has(index) ? "counterexample" : hold.has(index) ? "model" : "";
    const values = table.rows[index].slice(0, titles.length);
    const cells = values.map((value, column) =>
      h("td", { class: `is-${value} ${edge(column)}` }, value ? "T" : "F"),
    );
    return h("tr", { class: mark && `is-${mark}` }, h("td", { class: "truth-mark" }, mark), cells);
  }
  const header = titles.map((title, at) => {
    const label = at >= table.symbols.length && at !== queryColumn && labels.get(title);
    return h("th", { scope: "col", class: edge(at), title: label ? title : null }, label || title);
  });
  const corner = h("th", { scope: "col" }, h("span", { class: "visually-hidden" }, "Mark"));
  const body = h("tbody");
  const indices = onlyMarked ? table.premises_hold : [...table.rows.keys()];
  const more = paged(body, indices, row, "row", 256);
  const head = h("thead", {}, h("tr", {}, corner, header));
  return [scrolling("Truth table", h("table", { class: "truth-table" }, head, body)), more];
}
