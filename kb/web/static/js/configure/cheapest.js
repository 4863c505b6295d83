// The cheapest completion, by the file's objective, a numeric attribute or a table of prices.

import { call } from "../api.js";
import { fill, h } from "../dom.js";
import * as store from "../store.js";
import { createLater, figure } from "./later.js";
import { link, shortList } from "./names.js";
import { amount } from "./wording.js";

const TIMEOUT = 20;
const SOURCE = "configure.priceSource";
const TABLE = "configure.priceTable";

/**
 * As `createLater`, with `load()` for new rules, and `priceOf(node)`. `onSource` is called when the
 * prices change.
 */
export function createCheapest(session, onSource) {
  let source = null; // {key, label, body}, where `body` is what `optimize` gets
  let prices = new Map(); // by symbol, as text
  let hasDecimals = false;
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

  function ask(options) {
    const body = { ...source.body, assume: session.sentences(), timeout: TIMEOUT };
    return call("optimize", body, options);
  }

  function sources() {
    const { objective, attributes } = session.tree;
    const table = store.get(TABLE);
    return [
      objective && { key: "objective", label: "The objective", body: {} },
      ...attributes.map((attribute) =>
        ({ key: `attribute ${attribute}`, label: attribute, body: { attribute } })),
      table && table.opened === store.get("opened") &&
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
    const { attribute, costs } = source ? source.body : {};
    setPrices(attribute ? session.tree : { symbols: [] }, attribute);
    if (costs) loadTable(source);
  }

  function setPrices({ symbols }, key) {
    const priced = symbols.filter(({ numbers }) => Object.keys(numbers).includes(key));
    prices = new Map(priced.map(({ name, numbers }) => [name, numbers[key]]));
    hasDecimals = [...prices.values()].some(isDecimal);
  }

  async function loadTable(wanted) {
    // `optimize` reports a table that cannot be read.
    const reply = await call("configure", { ...wanted.body, tree: true }).catch(() => null);
    if (source !== wanted || !reply || !reply.results.length) return;
    setPrices(reply.results[0].tree, "cost");
    later.redraw();
    onSource();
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
      store.set(TABLE, { file: { name: file.name, text }, opened: store.get("opened") });
      use("table");
    } catch (error) {
      fill(problem, `${file.name} cannot be read. Save it as CSV in UTF-8.`).hidden = false;
    }
    picker.value = "";
  }

  function draw({ exact, optimal, paid, model }, { warnings }) {
    const names = new Map(session.tree.symbols.map(({ name, sentence }) => [sentence, name]));
    const isPadded = hasDecimals || paid.some(({ weight }) => isDecimal(String(weight)));
    const line = ({ sentence, weight }) => [
      h("span", {}, names.get(sentence) || sentence),
      h("span", {}, amount(String(weight), isPadded)),
    ];
    return [
      h("div", { class: "row" },
        figure(amount(exact, isPadded)),
        !optimal && h("span", { class: "badge warning" }, "best so far, not proved"),
        h("span", { class: "spacer" }),
        !session.state.complete &&
          h("button", { type: "button", onclick: () => session.complete(model) }, "Choose it")),
      shortList("configure-list configure-paid", paid, 5, line),
      warnings.map((warning) => h("p", { class: "notice warning small" }, warning)),
    ];
  }

  function priceOf({ name }) {
    return prices.has(name) ? amount(prices.get(name), hasDecimals) : null;
  }

  return { ...later, element, load, priceOf, start: () => source && later.start() };
}

function isDecimal(exact) {
  return /\.\d*[1-9]/.test(exact);
}
