// The user's choices, and what the server says of them. A choice is `{symbol, value}`.
//
// Steps run one after the other, each on the state that the one before it left, so a quick second
// click is neither lost nor judged by old values. A failed or cancelled step changes nothing.

import { call, openBase } from "../api.js";
import * as store from "../store.js";
import { buildOutline, groupKey } from "./outline.js";

const CHOICES = "configure.choices";
const HISTORY = "configure.history";
const OPENED = "configure.opened"; // the file that the choices were made in
const MOST_REMEMBERED = 20000; // choices in all the steps that can be undone

/** `listeners` has onStart(), onLoad(), onChange(), onRefusal(choice, outcome), onIdle(error). */
export class Session {
  constructor(busy, listeners) {
    this.busy = busy;
    this.listeners = listeners;
    this.waiting = [];
    this.isRunning = false;
    this.tree = null;
    this.outline = null;
    this.state = null; // the reply of `configure`
    this.forced = new Map();
  }

  /** The choices of symbols that the rules no longer have. They are kept until the next change. */
  get unknown() {
    return store.get(CHOICES, []).filter(({ symbol }) => !this.outline.symbols.has(symbol));
  }

  get canUndo() {
    return store.get(HISTORY, []).length > 0;
  }

  statusOf(name) {
    if (this.chosen.has(name)) return this.chosen.get(name) ? "chosen-on" : "chosen-off";
    if (this.forced.has(name)) return this.forced.get(name) ? "forced-on" : "forced-off";
    return "open";
  }

  /** Choices as commands take them. The brackets keep ~A from being read as a symbol's name. */
  sentences(choices = this.choices, outline = this.outline) {
    return choices.map(({ symbol, value }) =>
      `(${value ? "" : "~"}${outline.symbols.get(symbol).sentence})`);
  }

  /** Drop the step that runs and those that wait. */
  stop() {
    this.waiting = [];
    this.busy.cancel();
  }

  /** Read the editor's rules, and check the choices against them. Another file starts with none. */
  load() {
    this.stop();
    this.state = null;
    if (store.get(OPENED) !== store.get("opened")) {
      store.update({ [OPENED]: store.get("opened"), [CHOICES]: [], [HISTORY]: [] });
    }
    this.enqueue("Reading the rules", async (options) => {
      const { tree, ...unchosen } = await configure({ tree: true }, options);
      const { name: file } = await openBase(options);
      const outline = buildOutline(tree);
      const choices = known(store.get(CHOICES, []), outline);
      const state = choices.length
        ? await configure({ choices: this.sentences(choices, outline) }, options)
        : unchosen;
      return () => {
        Object.assign(this, { tree, outline, file });
        this.adopt(choices, state);
        this.listeners.onLoad();
      };
    });
  }

  /** Make a choice, or say why it is refused. */
  choose(choice) {
    this.enqueue("Finding what is forced", (options) => {
      if (!this.state.consistent || this.forced.get(choice.symbol) === choice.value) return null;
      if (!this.forced.has(choice.symbol)) return this.move([...this.choices, choice], options);
      const body = { choices: this.sentences(), try: this.sentences([choice])[0] };
      const report = ({ tried }) => () => this.listeners.onRefusal(choice, tried);
      return configure(body, options).then(report);
    });
  }

  /** Take back some choices and make others, as one step. */
  change(takenBack, added = []) {
    const gone = new Set([...takenBack, ...added].map(({ symbol }) => symbol));
    const kept = () => this.choices.filter(({ symbol }) => !gone.has(symbol));
    this.enqueue("Finding what is forced", (options) => this.move([...kept(), ...added], options));
  }

  /** Choose what is on in a model of the choices, and rule out what is then still open. */
  complete(model) {
    const { state } = this;
    this.enqueue("Finding what is forced", async (options) => {
      if (this.state !== state) return null;
      const choicesOf = (symbols) => symbols.map((symbol) => ({ symbol, value: model[symbol] }));
      const first = [...this.choices, ...choicesOf(state.open.filter((symbol) => model[symbol]))];
      const { open } = await configure({ choices: this.sentences(first) }, options);
      return this.move([...first, ...choicesOf(open)], options);
    });
  }

  clear() {
    this.enqueue("Finding what is forced", (options) => this.move([], options));
  }

  undo() {
    this.enqueue("Finding what is forced", (options) => {
      const history = store.get(HISTORY, []);
      if (!history.length) return null;
      return this.move(history[history.length - 1], options, history.slice(0, -1));
    });
  }

  async move(wanted, options, history = [...store.get(HISTORY, []), store.get(CHOICES, [])]) {
    const choices = known(wanted, this.outline);
    const state = await configure({ choices: this.sentences(choices) }, options);
    return () => {
      store.update({ [CHOICES]: wanted, [HISTORY]: recent(history) });
      this.adopt(choices, state);
      this.listeners.onChange();
    };
  }

  adopt(choices, state) {
    const forced = new Map(Object.entries(state.forced));
    this.isCompared = Boolean(this.state && this.state.consistent && state.consistent);
    const before = this.isCompared ? this.forced : forced;
    this.chosen = new Map(choices.map(({ symbol, value }) => [symbol, value]));
    this.newlyForced = new Map(
      [...forced].filter(([name, value]) => before.get(name) !== value && !this.chosen.has(name)),
    );
    this.released = [...before.keys()].filter((name) => !forced.has(name));
    this.shortGroups = new Set(state.open_groups.map(groupKey));
    Object.assign(this, { choices, state, forced });
  }

  /** A step asks the server, and resolves to a function that applies the reply, or to null. */
  async enqueue(label, step) {
    this.waiting.push({ label, step });
    if (this.isRunning) return;
    this.isRunning = true;
    this.listeners.onStart();
    let failure = null;
    while (this.waiting.length) {
      const next = this.waiting.shift();
      try {
        const apply = await this.busy.run(next.label, next.step);
        if (apply) apply();
      } catch (error) {
        failure = error;
        this.waiting = [];
      }
    }
    this.isRunning = false;
    this.listeners.onIdle(failure);
  }
}

/** The latest steps that the browser's storage has room for, and at least one. */
function recent(history) {
  let first = Math.max(0, history.length - 1);
  for (let size = 0; first > 0 && size < MOST_REMEMBERED; first--) {
    size += history[first].length + 1;
  }
  return history.slice(first);
}

function known(choices, outline) {
  return choices.filter(({ symbol }) => outline.symbols.has(symbol));
}

async function configure(body, options) {
  const { results, notes } = await call("configure", body, options);
  if (!results.length) throw new Error(notes.join(" ") || "The time ran out.");
  return results[0];
}
