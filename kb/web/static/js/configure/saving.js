// Downloading the configuration, in the formats that `entail validate` reads.

import { call } from "../api.js";
import { h } from "../dom.js";
import { download } from "../download.js";
import * as store from "../store.js";

const FORMATS = { json: "JSON", csv: "CSV", xml: "XML" };

/** Returns `{element, update}`. */
export function createSaving(session, onError) {
  const format = h("select", { "aria-label": "Format of the download" },
    Object.entries(FORMATS).map(([value, label]) => h("option", { value }, label)));
  const forced = h("input", { type: "checkbox", checked: true });
  const button = h("button", { type: "button", onclick: () => save().catch(onError) }, "Download");

  async function save() {
    const suffix = format.value;
    const body = {
      choices: session.sentences(), format: suffix, forced: forced.checked, json: false,
    };
    const { exit, output, notes } = await call("configure", body);
    if (exit !== 0) throw new Error(notes.join(" "));
    const stem = store.get("name", "rules").replace(/\.[^.]*$/, "");
    download(`${stem}-configuration.${suffix}`, output);
  }

  return {
    element: h("div", { class: "configure-saving row" },
      h("label", { class: "row small spacer" }, forced, "With forced values"), format, button),
    update: () => { button.disabled = !session.state.consistent; },
  };
}
