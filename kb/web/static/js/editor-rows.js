// The layer under the editor's textarea: one row for each visible line, with its number and marks.

import { h } from "./dom.js";

const LEVELS = ["error", "warning", "info", "ok"]; // most severe first

/** The row of a line. `scrolled` is the textarea's horizontal scroll, in pixels. */
export function lineRow({ line, number, text }, marks, isHighlighted, scrolled) {
  const level = LEVELS.find((each) => marks.some((mark) => mark.level === each));
  const classes = ["editor-row", level, isHighlighted && "highlighted"].filter(Boolean);
  const title = marks.map((mark) => mark.message).filter(Boolean).join("\n");
  const located = marks.find((mark) => mark.level === "error" && mark.column);
  return h(
    "div",
    { class: classes.join(" "), "data-line": line },
    h("span", { class: "editor-number", title: title || null }, number),
    located && underline(text, located.column, scrolled),
  );
}

/** An invisible copy of the line puts the underline in place, whatever the characters' widths. */
function underline(text, column, scrolled) {
  const characters = Array.from(text);
  const word = /^(?:[\p{L}\p{N}_]+|\S+)/u.exec(characters.slice(column - 1).join(""));
  const before = characters.slice(0, column - 1).join("");
  const echo = h("span", {}, before, h("u", {}, word ? word[0] : "\u00a0\u00a0"));
  echo.style.marginLeft = `${-scrolled}px`;
  return h("div", { class: "editor-echo" }, echo);
}
