// Saving text as a file, through the browser.

import { h } from "./dom.js";

/** Offer `text` as a download called `name`. */
export function download(name, text, type = "application/octet-stream") {
  const url = URL.createObjectURL(new Blob([text], { type }));
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}
