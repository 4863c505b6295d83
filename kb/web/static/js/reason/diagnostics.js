// Running `check` on the text as it changes, and marking what it finds.

import { call, openBase } from "../api.js";
import { createBusy } from "../busy.js";
import { counted, debounce } from "../dom.js";
import { server } from "../start.js";
import * as store from "../store.js";
import { createProblems } from "./problems.js";

const SECONDS = 10; // for one check
const LARGE = 200000; // characters; such a text is costly to read, so it waits for a longer pause

/** Returns the element that lists the findings. */
export function createDiagnostics(editor) {
  const busy = createBusy({ onCancel: () => show({ verdict: "Not checked", canRetry: true }) });
  const problems = createProblems({ editor, progress: busy.element, onRetry: check });
  const [soon, later] = [debounce(check, 300), debounce(check, 1200)];

  function show(outcome) {
    const items = outcome.items || [];
    editor.setMarks(items.flatMap(marksOf));
    problems.show({ ...outcome, items });
  }

  async function check() {
    if (!store.get("text", "").trim()) return show({ verdict: "Empty" });
    const outcome = await busy.run("Checking", async (options) => {
      const base = await openBase(options);
      if (!options.signal.aborted) show({ verdict: "Read", detail: sizeOf(base) });
      return checked(base, await call("check", { timeout: SECONDS }, options));
    }).catch(failed);
    return outcome && show(outcome);
  }

  function changed() {
    busy.cancel();
    problems.markStale();
    soon.cancel();
    later.cancel();
    (store.get("text", "").length > LARGE ? later : soon)();
  }

  store.subscribe("text", changed);
  store.subscribe("draft", () => {
    show({ verdict: "Not checked" });
    changed();
  });
  check();
  return problems.element;
}

function sizeOf(base) {
  return `${counted(base.sentences, "sentence")}, ${counted(base.symbols, "symbol")}`;
}

function checked(base, reply) {
  const report = reply.results[0];
  const verdicts = { true: ["Consistent", "good"], false: ["Inconsistent", "bad"] };
  const [verdict, tone] = verdicts[report.consistent] || ["Unknown", "warning"];
  const found = report.diagnostics.map((each) => ({
    kind: each.kind,
    ...located(each),
    level: each.level === "note" ? "info" : each.level,
    related: each.related.filter(isOwn).map(({ line }) => line),
  }));
  const items = base.has_tree ? found : foldForced(found);
  if (report.cut_short) {
    const message = `${report.cut_short}: the check is not complete`;
    items.unshift({ level: "warning", message, related: [] });
  }
  return { verdict, tone, detail: sizeOf(base), items };
}

/** A dead feature is a fault, but in other rules such symbols are often the solution. */
function foldForced(items) {
  const isForced = ({ kind }) => kind === "dead" || kind === "core";
  const folded = items.filter(isForced).map((each) => ({ ...each, level: "info" }));
  if (!folded.length) return items;
  const message = "Some symbols have the same value in every model. Show which…";
  return [...items.filter((each) => !isForced(each)), { level: "info", message, folded }];
}

function failed(error) {
  const items = (error.errors || [error]).map((each) => ({
    ...located(each),
    level: "error",
    related: [],
  }));
  if (error.status === 400) return { verdict: "Cannot be read", tone: "bad", items };
  return { verdict: "Not checked", items, canRetry: true };
}

/** What the server calls the editor's text: FILE's name if it is unchanged, and else "input". */
function ownNames() {
  return [`input.${store.get("format", "kb")}`, ...(server.file ? [server.file.name] : [])];
}

function isOwn({ file }) {
  return !file || ownNames().includes(file);
}

/** A line of an imported file is named in the message, since the editor does not have it. */
function located({ file, line, column, message }) {
  if (!isOwn({ file })) return { message: `${file}:${line}: ${message}` };
  const prefix = ownNames().map((name) => `${name}: `).find((each) => message.startsWith(each));
  return { line, column, message: message.slice((prefix || "").length) };
}

/** Every rule of a conflict is marked, since any of them may be the wrong one. */
function marksOf(item) {
  const others = item.level === "error" ? item.related : [];
  const message = "This rule is part of a conflict.";
  return [item, ...others.map((line) => ({ line, level: "error", message }))];
}
