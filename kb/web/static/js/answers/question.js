// One query on one text. Every command that it runs sees that text, so its parts agree.

import { call, openBase } from "../api.js";
import * as store from "../store.js";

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
  async decide(options, onVerdict) {
    if (!this.query.trim()) return;
    if (!this.answer) {
      [this.answer] = (await this.run("ask", { typed: [this.query] }, options)).results;
    }
    onVerdict();
    if (this.answer.entailed === false && !this.opposite) {
      this.checkCurrent();
      const typed = [`~(${this.answer.query})`];
      [this.opposite] = (await call("ask", { typed }, options)).results;
      onVerdict();
    }
  }
}
