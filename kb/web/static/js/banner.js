// Messages about the whole page, shown under the masthead.

import { fill, h } from "./dom.js";

const messages = new Map();

/** Show the message about a topic, or remove it if `message` is null. */
export function setBanner(topic, message) {
  if ((messages.get(topic) || null) === message) return;
  if (message) messages.set(topic, message);
  else messages.delete(topic);
  const notices = [...messages.values()].map((text) => h("p", { class: "notice error" }, text));
  fill(document.getElementById("banners"), notices);
}
