// What the page opens with.

import { request } from "./api.js";
import { openSource, resumeSource } from "./source.js";
import * as store from "./store.js";

const INTRODUCTION = {
  name: "unicorn.kb",
  query: "Magical",
  text: `# One sentence a line, with a label if you like.
#   ~ not    & and    | or    => implies    <=> if and only if

myth:   Mythical => ~Mortal
nature: ~Mythical => Mortal & Mammal
horn:   ~Mortal | Mammal => Horned
magic:  Horned => Magical

# Must the unicorn be Magical? Must it be Mythical?
# Ask on the right, then change a rule and ask again.
`,
};

/** The reply to `GET /api/start`: the file of the command line, the examples and the limits. */
export const server = { file: null, examples: [], limits: {} };

/** Keep this tab's text from before a reload, unless the server now has another file. */
export async function start() {
  const [reply] = await Promise.all([request("GET", "start").catch(() => null), resumeSource()]);
  if (!reply) return;
  Object.assign(server, reply);
  const served = server.file && (await digest(`${server.file.name}\n${server.file.text}`));
  if (store.get("text") === undefined || (served && served !== store.get("served"))) {
    await openSource(server.file || INTRODUCTION);
    store.set("served", served);
  }
}

async function digest(text) {
  const bytes = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return new Uint32Array(bytes).join("-");
}
