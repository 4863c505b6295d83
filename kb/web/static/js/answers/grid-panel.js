// The Grid panel: the symbols of one name in a model, with their indices as rows and columns.

import { h } from "../dom.js";
import * as store from "../store.js";
import { jsonFile, outputFile } from "./files.js";
import { chooser, remark, scrolling } from "./parts.js";

const INDEXED = /^([^[(]+)(?:[[(].*,|\[.*\]\[)/;
const NO_GRID = "A grid needs symbols with two or three indices, such as Queen[1,2].";
const MOST_SHOWN = 60; // rows, and columns

export async function gridPanel(view) {
  const { run } = view;
  const found = await run("model");
  if (found.exit === 1) return { empty: "The knowledge base is inconsistent, so it has no model." };
  const matches = Object.keys(found.results[0]).map((symbol) => INDEXED.exec(symbol));
  const names = [...new Set(matches.filter(Boolean).map((match) => match[1]))];
  if (!names.length) return { empty: NO_GRID };
  const chosen = store.get("answers.grid");
  const name = names.includes(chosen) ? chosen : names[0];
  const options = names.map((each) => [each, each]);
  view.setControls(chooser("Symbols", options, name, view.setter("answers.grid")));

  const [grid] = (await run("model", { grid: name })).results;
  const isCut = Math.max(grid.rows.length, grid.columns.length) > MOST_SHOWN;
  const content = [
    remark("One model of the knowledge base; there may be others. The first index is the row."),
    scrolling(`Grid of ${name}`, draw(grid)),
    isCut && remark(`Only the first ${MOST_SHOWN} rows and columns are shown. A download has all.`),
  ];
  const text = outputFile("Text", "grid.txt", run, "model", { grid: name });
  return { content, files: [text, jsonFile("grid.json", grid)] };
}

function draw({ name, rows, columns, cells }) {
  const heading = (scope) => (index) => h("th", { scope }, String(index));
  const header = h("tr", {}, [name, ...columns.slice(0, MOST_SHOWN)].map(heading("col")));
  const row = (index, at) =>
    h("tr", {}, heading("row")(index), cells[at].slice(0, MOST_SHOWN).map(cell));
  const body = rows.slice(0, MOST_SHOWN).map(row);
  return h("table", { class: "model-grid" }, h("thead", {}, header), h("tbody", {}, body));
}

function cell(value) {
  if (Array.isArray(value)) return h("td", {}, value.join(", "));
  return h("td", { class: `is-${value}`, "aria-label": value }, value && "●");
}
