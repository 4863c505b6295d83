// A textarea with line numbers, marks and highlights. Lines and columns count from 1.
// A browser lays out a whole textarea at each keystroke, so a long text is shown a page at a time.

import { fill, h } from "./dom.js";
import { createPager } from "./editor-pager.js";
import { lineRow } from "./editor-rows.js";

const LINE_HEIGHT = 20; // as in editor.css
const PADDING = 8;
const PAGE = 1000; // lines
const MOST_UNPAGED = 2 * PAGE;

/**
 * Returns `{element, textarea, getValue, setValue, setMarks, setNumbers, highlight, goTo, focus}`.
 * `onInput(text)` is called after each edit by the user. Tab moves the focus, as in any field.
 */
export function createEditor({ label = "Text", value = "", placeholder, onInput } = {}) {
  // The text is the lines of `before`, `shown` and `after`; the textarea holds `shown`.
  let before = [];
  let shown = [""];
  let after = [];
  let marks = new Map();
  let highlighted = new Set();
  let numbers = null;

  const textarea = h("textarea", {
    "aria-label": label,
    placeholder,
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    oninput: edited,
    onscroll: draw,
  });
  const rows = h("div", { class: "editor-rows", "aria-hidden": true });
  const area = h("div", { class: "editor-area" }, rows, textarea);
  const pager = createPager({ onTurn: turn, onFind: find });
  const element = h("div", { class: "editor" }, area, pager.element);

  const allLines = () => before.concat(shown, after);
  const getValue = () => allLines().join("\n");

  function setValue(text) {
    marks = new Map();
    highlighted = new Set();
    showPage(text.split(/\r\n?|\n/), 0);
  }

  function showPage(lines, start) {
    const end = lines.length > MOST_UNPAGED ? start + PAGE : lines.length;
    [before, shown, after] = [lines.slice(0, start), lines.slice(start, end), lines.slice(end)];
    textarea.value = shown.join("\n");
    textarea.setSelectionRange(0, 0);
    textarea.scrollTo(0, 0);
    draw();
  }

  function edited() {
    shown = textarea.value.split("\n");
    highlighted = new Set();
    if (shown.length > 2 * MOST_UNPAGED) {
      const { line, column } = caret();
      showPage(allLines(), before.length);
      goTo(line, column);
    }
    draw();
    if (onInput) onInput(getValue());
  }

  function caret() {
    const lines = textarea.value.slice(0, textarea.selectionEnd).split("\n");
    return { line: before.length + lines.length, column: Array.from(lines.pop()).length + 1 };
  }

  function turn(step) {
    if (step > 0 && after.length) showPage(allLines(), before.length + shown.length);
    if (step < 0 && before.length) showPage(allLines(), Math.max(0, before.length - PAGE));
  }

  /** Go to the next line that contains `text`, wrapping around. */
  function find(text) {
    const lines = allLines();
    const start = caret().line;
    for (let step = 0; step < lines.length; step++) {
      const index = (start + step) % lines.length;
      if (lines[index].toLowerCase().includes(text.toLowerCase())) {
        highlight([index + 1]);
        placeCaret(index + 1, 1);
        return true;
      }
    }
    return false;
  }

  function draw() {
    const total = before.length + shown.length + after.length;
    const first = Math.max(0, Math.floor((textarea.scrollTop - PADDING) / LINE_HEIGHT));
    const visible = shown.slice(first, first + Math.ceil(area.clientHeight / LINE_HEIGHT) + 1);
    area.style.setProperty("--gutter", `${Math.max(2, String(total).length) * 8 + 30}px`);
    rows.style.top = `${PADDING + first * LINE_HEIGHT - textarea.scrollTop}px`;
    fill(rows, visible.map((text, index) => {
      const line = before.length + first + index + 1;
      const row = { line, number: numbers ? numbers.get(line) : line, text };
      return lineRow(row, marks.get(line) || [], highlighted.has(line), textarea.scrollLeft);
    }));
    pager.show(before.length + 1, before.length + shown.length, total);
  }

  /** Scroll a line into view, and return it, or the nearest line that exists. */
  function reveal(wanted) {
    const lines = allLines();
    const line = Math.max(1, Math.min(wanted, lines.length));
    if (line <= before.length || line > before.length + shown.length) {
      showPage(lines, lines.length > MOST_UNPAGED ? Math.max(0, line - 1 - PAGE / 2) : 0);
    }
    const top = PADDING + (line - before.length - 1) * LINE_HEIGHT;
    const offset = top - textarea.scrollTop;
    if (offset < 0 || offset + LINE_HEIGHT > textarea.clientHeight) {
      textarea.scrollTop = top - textarea.clientHeight / 3;
    }
    return line;
  }

  function placeCaret(line, column) {
    const index = line - before.length - 1;
    const start = shown.slice(0, index).reduce((sum, text) => sum + text.length + 1, 0);
    const offset = start + Array.from(shown[index]).slice(0, column - 1).join("").length;
    textarea.setSelectionRange(offset, offset);
  }

  /** Put the focus and the caret at a line. */
  function goTo(line, column) {
    placeCaret(reveal(line), column || 1);
    textarea.focus();
  }

  /** Replace the marks: `{line, column, level, message}`, of level error, warning, info or ok. */
  function setMarks(list) {
    marks = new Map();
    for (const mark of list) marks.set(mark.line, [...(marks.get(mark.line) || []), mark]);
    draw();
  }

  /** Number only the lines in a Map, by its values. With null, each line has its own number. */
  function setNumbers(byLine) {
    numbers = byLine;
    draw();
  }

  /** Highlight these lines and no others, until the next edit, and scroll to the first. */
  function highlight(lines) {
    highlighted = new Set(lines);
    if (highlighted.size) reveal([...highlighted].reduce((a, b) => Math.min(a, b)));
    draw();
  }

  new ResizeObserver(draw).observe(area);
  setValue(value);
  const focus = () => textarea.focus();
  return { element, textarea, getValue, setValue, setMarks, setNumbers, highlight, goTo, focus };
}
