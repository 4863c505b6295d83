// The cheapest completion, by the file's objective, a numeric attribute or a table of prices.

import { call } from "../api.js";
import { fill, h } from "../dom.js";
import * as store from "../store.js";
import { createLater, figure } from "./later.js";
import { link, shortList } from "./names.js";
import { grouped } from "./wording.js";

const TIMEOUT = 20;
const SOURCE = "configure.priceSource";
const TABLE = "configure.priceTable";

/**
 * As `createLater`, with `load()` for new rules, and `priceOf(node)`. `onSource` is called when the
 * user picks other prices.
 */
export function createCheapest(session, onSource) {
  let source = null; // {key, label, body}, where `body` is what `optimize` gets
  const ask = (options) =>
    call("optimize", { ...source.body, assume: session.sentences(), timeout: TIMEOUT }, options);
  const later = createLater("Optimizing", ask, draw);
  const title = h("h3", { class: "spacer" });
  const select = h("select", { "aria-label": "Prices from", onchange: () => use(select.value) });
  const picker = h("input", {
    type: "file", accept: ".csv,.tsv,.txt", hidden: true, onchange: openTable,
  });
  const problem = h("p", { class: "notice error", role: "alert", hidden: true });
  const element = h("section", { "aria-label": "Cheapest completion" },
    h("div", { class: "row" }, title, select), later.element, problem,
    h("p", { class: "small" }, link("Open a table of prices…", () => picker.click())), picker);

  function sources() {
    const { objective, attributes } = session.tree;
    const table = store.get(TABLE);
    return [
      objective && { key: "objective", label: "The objective", body: {} },
      ...attributes.map((attribute) =>
        ({ key: `attribute ${attribute}`, label: attribute, body: { attribute } })),
      table && table.rules === store.get("name") &&
        { key: "table", label: table.file.name, body: { costs: table.file } },
    ].filter(Boolean);
  }

  function load() {
    const offered = sources();
    source = offered.find(({ key }) => key === store.get(SOURCE)) ||
      offered.find(({ key }) => /^objective$|price|cost/i.test(key)) || offered[0];
    fill(select, offered.map(({ key, label }) =>
      h("option", { value: key, selected: key === source.key }, label)));
    select.hidden = later.element.hidden = !source;
    problem.hidden = true;
    const isMaximum = source && source.key === "objective" && session.tree.objective === "maximize";
    title.textContent = isMaximum ? "Best completion" : "Cheapest completion";
  }

  function use(key) {
    store.set(SOURCE, key);
    load();
    later.clear();
    onSource();
  }

  async function openTable() {
    const [file] = picker.files;
    if (!file) return;
    try {
      const text = new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer());
      store.set(TABLE, { file: { name: file.name, text }, rules: store.get("name") });
      use("table");
    } catch (error) {
      fill(problem, `${file.name} cannot be read. Save it as CSV in UTF-8.`).hidden = false;
    }
    picker.value = "";
  }

  function draw({ exact, optimal, paid, model }, { warnings }) {
    const line = ({ sentence, weight }) =>
      [h("span", {}, sentence), h("span", {}, grouped(String(weight)))];
    return [
      h("div", { class: "row" },
        figure(grouped(exact)),
        !optimal && h("span", { class: "badge warning" }, "best so far, not proved"),
        h("span", { class: "spacer" }),
        !session.state.complete &&
          h("button", { type: "button", onclick: () => session.complete(model) }, "Choose it")),
      shortList("configure-list configure-paid", paid, 5, line),
      warnings.map((warning) => h("p", { class: "notice warning small" }, warning)),
    ];
  }

  function priceOf({ numbers }) {
    const attribute = source && source.body.attribute;
    return attribute && Object.keys(numbers).includes(attribute) ? numbers[attribute] : null;
  }

  return { ...later, element, load, priceOf, start: () => source && later.start() };
}
