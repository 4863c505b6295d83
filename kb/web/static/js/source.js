// The knowledge base's text: editing it, and replacing it without losing the edits.

import { debounce } from "./dom.js";
import { claimDraft, listDrafts, newDraft, saveDraft } from "./drafts.js";
import * as store from "./store.js";

const NOT_KEPT = "The browser cannot keep a copy of your edits. Replace them anyway?";
let isPending = false;

/** Record an edit by the user. */
export function editSource(text) {
  store.update({ text, edited: true });
  isPending = true;
  keepSoon();
}

/**
 * Replace the text. Resolves to whether it did; an edited text is first kept as a draft.
 * An example may suggest a `query` to ask, or the name of the symbols to show as a `grid`.
 */
export async function openSource({ name, format, text, query, grid }) {
  if (!(await keep()) && !confirm(NOT_KEPT)) return false;
  const draft = newDraft();
  const suffix = /^[a-z]{1,10}$/.test(format || "") ? format : "kb"; // The API takes no other.
  if (query || grid) store.update({ "answers.tab": grid ? "grid" : "proof", "answers.grid": grid });
  const opened = store.get("opened", 0) + 1;
  store.update({ name, format: suffix, text, draft, opened, edited: false, query: query || "" });
  return true;
}

/** After a reload: go on with this tab's draft, which also has a text too large for the store. */
export async function resumeSource() {
  const id = store.get("draft");
  if (id && store.get("text") === undefined) {
    const draft = (await listDrafts()).find((each) => each.id === id);
    if (draft) store.set("text", draft.text);
  }
  store.set("draft", await claimDraft(id));
}

async function keep() {
  isPending = false;
  const text = store.get("text", "");
  if (!store.get("edited") || !text.trim()) return true;
  const [id, name, format] = ["draft", "name", "format"].map((key) => store.get(key));
  return saveDraft({ id, name, format, text }).then(() => true, () => false);
}

const keepSoon = debounce(keep, 700);
document.addEventListener("visibilitychange", () => isPending && keep());
