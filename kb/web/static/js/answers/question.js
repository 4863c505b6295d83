// One query on one text. Every command that it runs sees that text, so its parts agree.

import { call, openBase } from "../api.js";
import * as store from "../store.js";

const UNKNOWN = 3; // the exit code

export class Question {
  constructor(query) {
    this.query = query;
    this.text = store.get("text", "");
    this.format = store.get("format", "kb");
    this.file = null;
    this.error = null; // in the query
    this.answer = null;
    this.opposite = null;
    this.warnings = new Set();
  }

  isCurrent() {
    return this.text === store.get("text", "") && this.format === store.get("format", "kb");
  }

  async base(options) {
    this.checkCurrent();
    const base = await openBase(options);
    this.file = base.name;
    return base;
  }

  async run(command, body, options) {
    await this.base(options);
    this.checkCurrent();
    const reply = await call(command, body, options);
    if (reply.exit === UNKNOWN && !reply.results.length && !reply.output) {
      throw new Error(reply.notes.join("; "));
    }
    // Those of the text itself are marked in the editor.
    const isOwn = (warning) => !warning.startsWith(`${this.file}:`);
    reply.warnings.filter(isOwn).forEach((warning) => this.warnings.add(warning));
    return reply;
  }

  giveUp() {
    if (this.answer) this.opposite = this.opposite || { entailed: null };
    else this.query = "";
  }

  checkCurrent() {
    if (!this.isCurrent()) throw new Error("the knowledge base was edited meanwhile");
  }

  // Asks what is not known yet: the query, and if it does not follow, its negation.
  async decide(options, onChange) {
    if (!this.query.trim() || this.error) return;
    try {
      this.answer = this.answer || (await this.ask(this.query, options));
    } catch (error) {
      // The panels that need no query still work after a mistake in it.
      if (error.file !== "<query>") throw error;
      this.error = error;
    }
    onChange();
    if (this.answer && this.answer.entailed === false && !this.opposite) {
      this.opposite = await this.ask(`~(${this.answer.query})`, options);
      onChange();
    }
  }

  async ask(query, options) {
    try {
      return (await this.run("ask", { typed: [query] }, options)).results[0];
    } catch (error) {
      if (error.kind !== "time_limit") throw error;
      return { query, entailed: null, reason: error.message };
    }
  }
}
