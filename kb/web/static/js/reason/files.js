// The Open and Download menus.

import { call, request } from "../api.js";
import { h } from "../dom.js";
import { download } from "../download.js";
import { listDrafts } from "../drafts.js";
import { createMenu } from "../menu.js";
import { openSource } from "../source.js";
import { server } from "../start.js";
import * as store from "../store.js";
import { readText } from "./decode.js";

const FORMATS = new Map([
  ["kb", "Sentences"],
  ["uvl", "UVL"],
  ["xml", "FeatureIDE"],
  ["cnf", "DIMACS"],
  ["opb", "Pseudo-Boolean"],
  ["csv", "Table, with commas"],
  ["tsv", "Table, with tabs"],
]);
const UNTITLED = { name: "untitled.kb", text: "" };

/** The name of the text, without folders. */
export function fileName() {
  return store.get("name", UNTITLED.name).split(/[/\\]/).pop();
}

/** Returns `{elements, openFile}`. `say(level, message)` reports an outcome, and `say()` none. */
export function createFileMenus({ busy, say }) {
  const picker = h("input", { type: "file", hidden: true, "aria-label": "File to open" });
  picker.addEventListener("change", () => {
    if (picker.files.length) openFile(picker.files[0]);
    picker.value = ""; // so that the same file can be chosen again
  });

  async function attempt(doing, failure, task) {
    say();
    try {
      return await busy.run(doing, task);
    } catch (error) {
      return say("error", `${failure}: ${error.message}`);
    }
  }

  async function open(name, getSource) {
    const source = await attempt("Opening", `Cannot open ${name}`, getSource);
    const edited = store.get("edited") && store.get("text").trim() && fileName();
    if (source && (await openSource(source)) && edited) {
      say("", `Your edits of ${edited} are kept under Open, in Earlier edits.`);
    }
  }

  function openFile(file) {
    const name = file.name.replace(/\.gz$/i, "");
    const suffix = name.split(".").pop().toLowerCase();
    const format = FORMATS.has(suffix) ? suffix : "kb";
    const limit = server.limits.request_bytes || Infinity;
    return open(file.name, async () => ({ name, format, text: await readText(file, limit) }));
  }

  function sourceItem(label, detail, source) {
    return { label, detail, action: () => open(label, () => source) };
  }

  function exampleItem({ name, description }) {
    const path = `examples/${encodeURIComponent(name)}`;
    const fetched = ({ signal }) => request("GET", path, undefined, { signal });
    return { label: name, detail: description, action: () => open(name, fetched) };
  }

  function draftItem(draft) {
    const style = { dateStyle: "short", timeStyle: "short" };
    const time = new Date(draft.time).toLocaleString([], style);
    return sourceItem(draft.name || UNTITLED.name, time, draft);
  }

  async function openGroups() {
    const drafts = (await listDrafts()).filter(({ id }) => id !== store.get("draft"));
    const examples = server.examples.filter(({ kind }) => kind === "rules");
    const own = [
      { label: "A file…", detail: ".kb, UVL, XML, DIMACS, CSV", action: () => picker.click() },
      sourceItem("An empty text", null, UNTITLED),
      server.file && sourceItem(server.file.name, "as the server read it", server.file),
    ];
    return [
      { items: own.filter(Boolean) },
      { title: "Earlier edits", items: drafts.map(draftItem) },
      { title: "Examples", items: examples.map(exampleItem) },
    ];
  }

  async function convert(to) {
    const name = `${fileName().replace(/\.[^.]*$/, "")}.${to}`;
    const converted = (options) => call("convert", { to }, options);
    const reply = await attempt("Converting", `Cannot write ${name}`, converted);
    if (!reply) return;
    download(name, reply.results[0].text);
    if (reply.warnings.length) say("warning", reply.warnings.join("\n").replace(/<stdout>/g, name));
  }

  function downloadGroups() {
    const action = () => download(fileName(), store.get("text", ""));
    const item = ([to, label]) => ({ label, detail: `.${to}`, action: () => convert(to) });
    return [
      { items: [{ label: "The text as it is", detail: fileName(), action }] },
      { title: "Converted", items: [...FORMATS].map(item) },
    ];
  }

  const elements = [createMenu("Open", openGroups), createMenu("Download", downloadGroups), picker];
  return { elements, openFile };
}
