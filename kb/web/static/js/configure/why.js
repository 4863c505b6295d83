// Why an option is forced: the user's rules and choices, and what to take back.

import { h } from "../dom.js";
import { shortList } from "./names.js";
import { choicesText } from "./wording.js";

/** `outcome` is what `configure --try` says of the refused `choice`. */
export function refusal(session, choice, { take_back: takeBack, explanation }, close) {
  const { symbol, value } = choice;
  const title = `Why ${symbol} is ${value ? "off" : "on"}`;
  const rules = explanation.premises.filter((premise) => premise.line !== null);
  const assumed = explanation.premises.filter((premise) => premise.line === null);
  const verb = value ? "choose" : "rule out";
  const remedy = `Take back ${choicesText(takeBack)} and ${verb} ${symbol}`;
  const onclick = () => session.change(takeBack, [choice]);
  return h("section", { class: "configure-why", "aria-label": title },
    h("div", { class: "row" },
      h("h3", { class: "spacer" }, title),
      h("button", { type: "button", class: "quiet", onclick: close }, "Close")),
    assumed.length > 0 &&
      h("p", {}, "You chose ", h("code", {}, assumed.map((each) => each.sentence).join(", ")), "."),
    rules.length > 0 && [
      h("p", {}, "The rules say:"),
      shortList("configure-rules", rules, 6, (each) => rule(each, session.file)),
    ],
    takeBack.length
      ? h("button", { type: "button", class: "primary", onclick }, remedy)
      : h("p", {}, `It is ${value ? "off" : "on"} whatever you choose.`),
  );
}

function rule({ sentence, label, file, line }, mainFile) {
  const place = [label, file !== mainFile && file, `line ${line}`].filter(Boolean).join(", ");
  return [h("code", {}, sentence), h("span", { class: "muted small" }, place)];
}
