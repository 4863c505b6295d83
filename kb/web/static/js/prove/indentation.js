// Tab, Shift+Tab, Enter and Backspace, for the indentation that makes a subproof.

const STEP = "    ";
const MODIFIERS = ["Shift", "Control", "Alt", "Meta"];

/** Tab indents only once the user has typed or clicked here, and until Esc, so it traps nobody. */
export function indentByKeyboard(textarea) {
  let isEditing = false;
  textarea.addEventListener("blur", () => (isEditing = false));
  for (const name of ["click", "input"]) textarea.addEventListener(name, () => (isEditing = true));
  textarea.addEventListener("keydown", (event) => {
    if (event.isComposing || MODIFIERS.includes(event.key)) return;
    if (event.key !== "Tab") isEditing = event.key !== "Escape";
    if (!isEditing || event.ctrlKey || event.altKey || event.metaKey) return;
    if (handle(textarea, event)) event.preventDefault();
  });
}

function handle(textarea, { key, shiftKey }) {
  const { value, selectionStart, selectionEnd } = textarea;
  const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
  const before = value.slice(start, selectionStart);
  const margin = before.match(/^[ \t]*/)[0];
  const isInMargin = margin === before && selectionStart === selectionEnd;
  if (key === "Tab") {
    shift(textarea, start, shiftKey);
  } else if (key === "Enter" && margin) {
    replace(textarea, selectionStart, selectionEnd, `\n${margin}`);
  } else if (key === "Backspace" && isInMargin && margin.endsWith(STEP)) {
    shift(textarea, start, true);
  } else {
    return false;
  }
  return true;
}

/** Indent or outdent each line that the selection touches. The first begins at `start`. */
function shift(textarea, start, outwards) {
  const { value, selectionStart, selectionEnd } = textarea;
  const isCaret = selectionStart === selectionEnd;
  const lineEnd = value.indexOf("\n", isCaret ? selectionEnd : selectionEnd - 1);
  const end = lineEnd < 0 ? value.length : lineEnd;
  const old = value.slice(start, end);
  const text = outwards ? old.replace(/^( {1,4}|\t)/gm, "") : old.replace(/^/gm, STEP);
  if (text === old) return;
  replace(textarea, start, end, text);
  const caret = Math.max(start, selectionEnd + text.length - old.length);
  textarea.setSelectionRange(isCaret ? caret : start, caret);
}

function replace(textarea, start, end, text) {
  textarea.setSelectionRange(start, end);
  // Only execCommand keeps the browser's undo history.
  if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
  textarea.setRangeText(text, start, end, "end");
  textarea.dispatchEvent(new Event("input"));
}
