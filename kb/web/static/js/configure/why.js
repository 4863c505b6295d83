// Why an option is forced: the user's rules and choices, and what to take back.

import { h } from "../dom.js";
import { shortList } from "./names.js";
import { treeRule } from "./tree-rules.js";
import { choicesText } from "./wording.js";

/** `outcome` is what `configure --try` says of the refused `choice`. */
export function refusal(session, choice, { take_back: takeBack, explanation }, close) {
  const { symbol, value } = choice;
  const state = value ? "off" : "on";
  const title = `Why ${symbol} is ${state}`;
  const rules = explanation.premises.filter((premise) => premise.line !== null);
  const assumed = explanation.premises.filter((premise) => premise.line === null);
  const verb = value ? "choose" : "rule out";
  const remedy = `Take back ${choicesText(takeBack)} and ${verb} ${symbol}`;
  const onclick = () => session.change(takeBack, [choice]);
  const stated = new Set(assumed.map(({ sentence }) => `(${sentence})`));
  const isStated = (each) => stated.has(session.sentences([each])[0]);
  const others = takeBack.filter((each) => !isStated(each));
  const chosen = choicesText(session.choices.filter(isStated), Infinity);

  function draw(premise) {
    const matters = (node) => node.name === symbol || explanation.premises.some((each) =>
      each !== premise && each.sentence.includes(node.sentence));
    return rule(premise, treeRule(premise, session.outline, matters), session.file);
  }

  return h("section", { class: "configure-why", "aria-label": title },
    h("div", { class: "row" },
      h("h3", { class: "spacer" }, title),
      h("button", { type: "button", class: "quiet", onclick: close }, "Close")),
    takeBack.length
      ? [
        h("p", {}, `You chose ${chosen}, so it is ${state}.`),
        others.length > 0 && h("p", {}, alsoText(others, state)),
        h("button", { type: "button", class: "primary", onclick }, remedy),
      ]
      : h("p", {}, `It is ${state} whatever you choose.`),
    rules.length > 0 && [
      h("p", {}, "The rules say:"),
      shortList("configure-rules", rules, 6, draw),
    ],
  );
}

/** No choice that is to be taken back can be kept along with those that stay. */
function alsoText(others, state) {
  const subject = `${others.length > 1 ? "each of " : ""}${choicesText(others)}`;
  return `With the choices that stay, ${subject} would keep it ${state} too.`;
}

function rule({ sentence, label, file, line }, words, mainFile) {
  const parts = [!words && label, file !== mainFile && file, `line ${line}`];
  const place = h("span", { class: "muted small" }, parts.filter(Boolean).join(", "));
  const code = h("code", {}, sentence);
  return words ? h("details", {}, h("summary", {}, words, " ", place), code) : [code, place];
}
