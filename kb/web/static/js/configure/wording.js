// Groups, choices and numbers in words.

import { h } from "../dom.js";

const MOST_DIGITS = 15;

/** What a group asks for, such as "exactly one". */
export function groupRule({ kind, fewest, most }) {
  if (kind === "mandatory") return "all";
  if (kind === "optional") return "any";
  if (kind === "alternative") return "exactly one";
  if (kind === "or") return "at least one";
  return fewest === most ? `exactly ${most}` : `${fewest} to ${most}`;
}

/** "Towbar" or "not Towbar". */
export function choiceText({ symbol, value }) {
  return value ? symbol : `not ${symbol}`;
}

/** Some choices in a line of text, cut short if they are many. */
export function choicesText(choices, most = 6) {
  return namesText(choices.map(choiceText), most);
}

/** Some names in a line of text, cut short if they are many. */
export function namesText(names, most) {
  const rest = names.length - most;
  const listed = names.slice(0, most).join(", ");
  return rest > 0 ? `${listed} and ${rest.toLocaleString("en")} more` : listed;
}

/** An exact number, given as text, with its thousands marked. */
export function grouped(exact) {
  return exact.replace(/^-?\d+/, (whole) =>
    whole.replace(/\B/g, (_, at) => ((whole.length - at) % 3 || !at ? "" : ",")));
}

/** As `grouped`, and with at least two decimals if `hasDecimals`. */
export function amount(exact, hasDecimals) {
  const [, whole, decimals = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(exact) || [];
  return grouped(whole && hasDecimals ? `${whole}.${decimals.padEnd(2, "0")}` : exact);
}

/** Whether `readable` rounds this number. */
export function isHuge(exact) {
  return exact.length > MOST_DIGITS && /^\d+$/.test(exact);
}

/** An exact number, given as text, as nodes. A huge one is rounded to three digits. */
export function readable(exact) {
  if (!isHuge(exact)) return grouped(exact);
  const [mantissa, carry] = Number(`${exact[0]}.${exact.slice(1, 12)}`).toExponential(2).split("e");
  const power = h("span", { class: "visually-hidden" }, " to the power of ");
  return [`≈ ${mantissa} × 10`, power, h("sup", {}, String(exact.length - 1 + Number(carry)))];
}
