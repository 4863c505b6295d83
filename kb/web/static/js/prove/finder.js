// "Find a proof". The result has a panel of its own, and never touches the user's proof.

import { call } from "../api.js";
import { createBusy } from "../busy.js";
import { fill, h } from "../dom.js";
import { download } from "../download.js";
import { drawCounterexample, drawProof } from "./diagram.js";

/** Returns `{button, element, clear}`. `task()` gives the argument and the `basic` switch. */
export function createFinder({ task, onNoArgument }) {
  let text = "";
  const busy = createBusy({ onCancel: close });
  const button = h("button", { type: "button", onclick: find }, "Find a proof");
  const onclick = () => download("found-proof.txt", text);
  const save = h("button", { type: "button", onclick }, "Download");
  const body = h("div", { class: "panel-body", tabindex: "0", "aria-live": "polite" });
  const element = h("section", { class: "panel", "aria-label": "Found proof", hidden: true },
    h("div", { class: "panel-header" },
      h("h2", null, "Found proof"), h("span", { class: "spacer" }), busy.element, save,
      h("button", { type: "button", class: "quiet", onclick: close }, "Close")),
    body);

  function clear() {
    busy.cancel();
    element.hidden = true;
  }

  function close() {
    clear();
    button.focus();
  }

  async function find() {
    const wanted = task();
    element.hidden = false;
    save.hidden = true;
    if (!wanted.argument) {
      fill(body, h("p", { class: "notice" }, "First type the argument, such as P -> Q, P |- Q."));
      onNoArgument();
      return;
    }
    fill(body);
    const found = await busy
      .run("Searching", (options) => search(wanted, options))
      .catch((error) => ({ content: h("p", { class: "notice error" }, error.message) }));
    if (!found) return;
    text = found.text;
    save.hidden = !text;
    fill(body, found.content);
  }

  return { button, element, clear };
}

/** Returns what to show, and the proof's text if there is one. */
async function search(task, options) {
  const body = { ...task, base: null };
  const [proof] = (await call("prove", body, options)).results;
  if (!proof.lines.length) return { content: withoutProof(proof) };
  // `grade` reads the text back, in the form that the diagram is drawn from.
  const text = (await call("prove", { ...body, json: false }, options)).output;
  const [{ steps }] = (await call("grade", { ...body, proofs: [text] }, options)).results;
  const remark = proof.written_out &&
    h("p", { class: "muted small" }, "xor, counts and true have no rules, so are written out.");
  return { text, content: [remark, drawProof(steps)] };
}

function withoutProof({ valid, counterexample, cut_short: reason }) {
  if (valid === false) {
    return h("div", { class: "stack" },
      h("p", { class: "notice bad" }, h("strong", null, "Invalid."), " The argument has no proof."),
      Object.keys(counterexample).length > 0 && drawCounterexample(counterexample));
  }
  return h("p", { class: "notice warning" },
    h("strong", null, valid ? "Valid, but no proof is shown:" : "Unknown:"), ` ${reason}`);
}
