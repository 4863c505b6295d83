// Where the sentences of a proof stand in the editor's text.

import { counted } from "../dom.js";

const MOST_NAMED = 12;
const GOES_ON = /(?:[:,([{&|>∧∨→↔]|\b(?:and|or|xor))\s*(?:#.*)?$/;
const CONTINUES = /^\s*(?:[&|)\]}∧∨→↔]|<?[=-]>)/;

// An entry has only its first line. The indented lines that plainly continue it go with it.
export function linesOf(entries, text) {
  const lines = text.split("\n");
  const found = new Set();
  for (const first of new Set(entries.map((entry) => entry.line))) {
    found.add(first);
    for (let at = first; /^\s+\S/.test(lines[at] || ""); at += 1) {
      if (!GOES_ON.test(lines[at - 1]) && !CONTINUES.test(lines[at])) break;
      found.add(at + 1);
    }
  }
  return [...found].sort((left, right) => left - right);
}

// `file` is the server's name for the editor's text. Any other entry comes from an import, or is
// a premise of an argument in the query.
export function inEditor(entries, file) {
  return entries.filter((entry) => entry.line !== null && entry.file === file);
}

export function place(entry, file) {
  const elsewhere = entry.file ? `${entry.file}:${entry.line}` : "given";
  const where = entry.file === file ? `line ${entry.line}` : elsewhere;
  return [entry.label, where].filter(Boolean).join(", ");
}

// A message of the server, with "line 5" where it cites the editor's text as "input.kb:5".
export function withLines(message, file) {
  const cited = (whole, name, line) => (name === file ? `line ${line}` : whole);
  return message.replace(/([^\s(]+?):(\d+)/g, cited);
}

export function describeUse(entries, file, isDirect) {
  if (!entries.length) return "This step uses none of the premises.";
  const lines = [...new Set(inEditor(entries, file).map((entry) => entry.line))];
  const named = lines.sort((left, right) => left - right).slice(0, MOST_NAMED).join(", ");
  const rest = lines.length > MOST_NAMED ? ` and ${lines.length - MOST_NAMED} more` : "";
  const where = lines.length
    ? `line${lines.length > 1 ? "s" : ""} ${named}${rest} of the knowledge base`
    : `${counted(entries.length, "sentence")} from outside the editor`;
  return isDirect ? `Uses ${where}.` : `Through earlier steps, uses ${where}.`;
}
