// How many configurations remain.

import { call } from "../api.js";
import { counted, h } from "../dom.js";
import { createLater, figure } from "./later.js";
import { grouped, isHuge, readable } from "./wording.js";

const TIMEOUT = 30;

/** As `createLater`, with a title. */
export function createCount(session) {
  const ask = (options) =>
    call("count", { assume: session.sentences(), timeout: TIMEOUT }, options);
  const later = createLater("Counting", ask, ({ exact }) => [
    figure(readable(exact)),
    session.tree.has_counting_lines &&
      h("p", { class: "muted small" }, "By the file's projection, weights or multiplier."),
    isHuge(exact) && h("details", { class: "small muted" },
      h("summary", {}, `All ${counted(exact.length, "digit")}`),
      h("p", { class: "configure-digits" }, grouped(exact))),
  ]);
  const title = "Configurations that remain";
  const element = h("section", { class: "configure-count", "aria-label": title },
    h("h3", {}, title), later.element);
  return { ...later, element };
}
