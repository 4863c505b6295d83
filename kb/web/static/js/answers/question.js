// One query on one text. Every command that it runs sees that text, so its parts agree.

import { call, openBase } from "../api.js";
import * as store from "../store.js";

export class Question {
  constructor(query) {
    this.query = query;
    this.text = store.get("text", "");
    this.format = store.get("format", "kb");
    this.answer = null;
    this.opposite = null;
    this.warnings = new Set();
  }

  isCurrent() {
    return this.text === store.get("text", "") && this.format === store.get("format", "kb");
  }

  async base(options) {
    this.checkCurrent();
    return openBase(options);
  }

  async run(command, body, options) {
    this.checkCurrent();
    const reply = await call(command, body, options);
    (reply.warnings || []).forEach((each) => this.warnings.add(each.message || each));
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
