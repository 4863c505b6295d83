"""`entail rewrite`."""

from __future__ import annotations

import json

import click

from cnf.rewriting.normal_forms import FORMS
from kb import sentences
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line, Option
from kb.commands.support.context import Context
from kb.commands.support.result import Output
from kb.results.sentences import rewrite_lines


@Command(
    "rewrite",
    "Put a sentence in a normal form.",
    Argument("sentence"),
    Option("--to", "form", required=True, type=click.Choice(FORMS, case_sensitive=False)),
    flags.STEPS,
    flags.JSON,
    example='"P <=> Q" --to dnf',
    doing="rewriting",
    line=Line("SENTENCE --to FORM", "P <=> Q --to dnf"),
    uses_choices=False,
).defined_by
def run(context: Context, sentence: str, form: str, steps: bool) -> Output:
    """Print SENTENCE in negation, conjunctive or disjunctive normal form, over its own symbols."""
    (given,) = context.sentences(sentence)
    lines = sentences.normal_form_steps(given, form) if steps else []
    result = str(lines[-1].sentence if steps else sentences.normal_form(given, form))
    if context.as_json:
        shown = [{"sentence": str(line.sentence), "law": line.law} for line in lines]
        yield json.dumps({"sentence": result, "form": form, "steps": shown if steps else None})
    else:
        yield rewrite_lines(lines) if steps else result
