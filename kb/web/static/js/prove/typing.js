// Which line is still being typed. Its faults are not shown yet.

import { debounce } from "../dom.js";

const PAUSE = 1500;

/** The line that the caret is in, counting from 1. */
export function caretRow(textarea) {
  return textarea.value.slice(0, textarea.selectionEnd).split("\n").length;
}

/**
 * Returns `{row}`, where `row(steps)` is that line of the textarea, or null. A line is finished
 * when the caret leaves it, or after a pause if it has a rule and a citation. `onFinish` is called
 * at either moment.
 */
export function watchTyping(textarea, onFinish) {
  let edited = null;
  let hasPaused = false;
  const pause = debounce(() => {
    hasPaused = true;
    onFinish();
  }, PAUSE);

  function finish() {
    if (edited === null) return;
    edited = null;
    pause.cancel();
    onFinish();
  }

  textarea.addEventListener("input", (event) => {
    edited = event.inputType === "insertFromPaste" ? null : caretRow(textarea);
    hasPaused = false;
    pause();
  });
  for (const name of ["keyup", "click"]) {
    textarea.addEventListener(name, () => caretRow(textarea) !== edited && finish());
  }
  textarea.addEventListener("blur", finish);

  function row(steps) {
    const step = steps.find((each) => each.row === edited);
    const line = step && step.read_as;
    const isWhole = line && (line.citations.length || ["PR", "AS"].includes(line.rule));
    return hasPaused && isWhole ? null : edited;
  }

  return { row };
}
