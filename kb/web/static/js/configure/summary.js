// The choices in words: what is wrong with them, what the last step changed, and what is left.

import { counted, h } from "../dom.js";
import { link, nameList, shortList } from "./names.js";
import { choicesText, choiceText, groupRule } from "./wording.js";

/** Notices of choices that an edit has made unknown or impossible. */
export function problems(session) {
  const { unknown, state: { consistent, conflicting } } = session;
  const notice = (level, text, action) =>
    h("div", { class: `notice ${level} configure-notice` }, h("p", {}, text), action);
  const button = (label, onclick) => h("button", { type: "button", onclick }, label);
  return [
    unknown.length > 0 && notice("warning",
      `The rules no longer have these, so they are left out: ${choicesText(unknown)}.`,
      button("Forget them", () => session.change([]))),
    conflicting.length > 0 && notice("error",
      "The rules no longer allow these choices together.",
      button(`Take back ${choicesText(conflicting)}`, () => session.change(conflicting))),
    !consistent && !conflicting.length && notice("error",
      "The rules contradict each other, so nothing can be chosen.",
      h("a", { href: "#reason" }, "See the conflict under Reason")),
  ];
}

/** The choices, each as a button that takes it back. */
export function chosen(session) {
  const chip = (choice) => h("button", {
    type: "button", class: "configure-chip", "aria-label": `Take back ${choiceText(choice)}`,
    onclick: () => session.change([choice]),
  }, choiceText(choice));
  return section("Choices", session.choices.length
    ? shortList("configure-chips", session.choices, 12, chip)
    : h("p", { class: "muted" }, "None yet. Click an option. A grey one says why it is forced."));
}

/** What the last step forced and released. */
export function changes(session, reveal) {
  if (!session.isCompared) return null;
  const lists = changeLists(session).map(([title, names]) =>
    [h("dt", {}, title), h("dd", {}, nameList(names, reveal))]);
  const nothing = h("p", { class: "muted" }, "Nothing else changed.");
  return section("Last step", lists.length ? h("dl", {}, lists) : nothing);
}

/** The last step in a line, for a screen reader. */
export function announcement(session) {
  const parts = changeLists(session).map(([title, names]) => `${title}: ${names.length}.`);
  const { consistent, open } = session.state;
  return consistent ? [...parts, `${counted(open.length, "option")} open.`].join(" ") : "";
}

/** The groups that still need a member. */
export function shortGroups(session, reveal) {
  const groups = session.state.open_groups;
  const item = (group) => [
    link(group.parent, () => reveal(group.members.find((name) => !session.forced.has(name)))),
    h("span", { class: "muted" }, ` ${groupRule(group)} of ${group.members.length}`),
  ];
  const verb = groups.length === 1 ? "needs" : "need";
  const title = `${counted(groups.length, "group")} still ${verb} a choice`;
  return groups.length > 0 && section(title, shortList("configure-list", groups, 5, item));
}

function changeLists({ newlyForced, released }) {
  const having = (value) =>
    [...newlyForced.keys()].filter((name) => newlyForced.get(name) === value);
  const lists = [["Now on", having(true)], ["Now off", having(false)], ["Open again", released]];
  return lists.filter(([, names]) => names.length);
}

function section(title, content) {
  return h("section", { "aria-label": title }, h("h3", {}, title), content);
}
