// The page: three views, chosen by the URL's hash. A view is mounted when it is first shown.

import * as configure from "./configure/index.js";
import * as prove from "./prove/index.js";
import * as reason from "./reason/index.js";
import { start } from "./start.js";
import * as store from "./store.js";
import { mountTheme } from "./theme.js";

const VIEWS = new Map(Object.entries({ reason, prove, configure }));
const mounted = new Set();

function show() {
  const wanted = location.hash.slice(1);
  const current = VIEWS.has(wanted) ? wanted : "reason";
  for (const name of VIEWS.keys()) {
    const link = document.querySelector(`nav a[href="#${name}"]`);
    if (name === current) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
    document.getElementById(`view-${name}`).hidden = name !== current;
  }
  store.set("view", current);
  if (!mounted.has(current)) {
    mounted.add(current);
    VIEWS.get(current).mount(document.getElementById(`view-${current}`));
  }
}

mountTheme(document.getElementById("theme"));
start().then(() => {
  window.addEventListener("hashchange", show);
  show();
});
