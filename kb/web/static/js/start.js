// What the page opens with.

import { request } from "./api.js";
import * as store from "./store.js";

/** The reply to `GET /api/start`: the file of the command line, the examples and the limits. */
export const server = { file: null, examples: [], limits: {} };

/** Put a knowledge base in the store, unless this tab has one from before a reload. */
export async function start() {
  Object.assign(server, await request("GET", "start").catch(() => null));
  if (store.get("text") === undefined && server.file) {
    const { name, format, text } = server.file;
    store.update({ name, format, text });
  }
}
