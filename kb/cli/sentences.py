"""The commands that take sentences and no file."""

from __future__ import annotations

import json
from typing import Any

import click

from cnf.errors import InconsistentError
from cnf.parsing.lists import QuestionReader
from cnf.rewriting.normal_forms import FORMS
from kb import sentences
from kb.cli import flags, inputs
from kb.cli.exits import Exit, of_verdict
from kb.console import terminal, waiting
from kb.knowledge_base import KnowledgeBase
from kb.results.answer import Answer
from kb.results.describe import NO_MODEL
from kb.results.sentences import rewrite_lines, satisfiability_lines, validity_json, validity_lines
from kb.results.truth_table import FORMATS, format_for

_several = click.argument("typed", nargs=-1, required=True, metavar="SENTENCE...")


@click.command(short_help="Decide whether SENTENCE is true in every row.")
@click.argument("sentence")
@flags.as_json
@flags.complete_solver
@waiting.shown("deciding")
def valid(sentence: str, as_json: bool, **settings: Any) -> Exit:
    """Decide whether SENTENCE is a tautology, or "P, P => Q |- Q" a valid argument.

    Exits 0 when it is, 1 when it is not, with a row that shows it, and 3 when that is unknown.
    """
    return _report(sentences.valid(inputs.read_sentence(sentence), **settings), as_json)


@click.command(short_help="Decide whether A and B agree in every row.")
@click.argument("a")
@click.argument("b")
@flags.as_json
@flags.complete_solver
@waiting.shown("deciding")
def equivalent(a: str, b: str, as_json: bool, **settings: Any) -> Exit:
    """Decide whether the sentences A and B agree in every row.

    Exits 0 when they do, 1 when they do not, with a row that shows it, and 3 when that is unknown.
    """
    left, right = inputs.read_sentences(a, b)
    return _report(sentences.equivalent(left, right, **settings), as_json)


def _report(answer: Answer, as_json: bool) -> Exit:
    if as_json:
        terminal.show_json(validity_json(answer))
    else:
        terminal.show([terminal.coloured(answer.entailed, "\n".join(validity_lines(answer)))])
    return of_verdict(answer.entailed)


@click.command(short_help="Decide whether some row makes each SENTENCE true.")
@_several
@flags.as_json
@flags.complete_solver
@waiting.shown("deciding")
def satisfiable(typed: tuple[str, ...], as_json: bool, **settings: Any) -> Exit:
    """Show a row that makes each SENTENCE true. Exits 1 when there is none."""
    inputs.refuse_files(typed)
    with QuestionReader("<sentence>") as reader:
        listed = [each for text in typed for each in reader.sentences(text)]
    model = KnowledgeBase(listed).model(**settings)
    if as_json:
        terminal.show_json({"satisfiable": model is not None, "model": model})
    else:
        terminal.show(satisfiability_lines(model))
    return of_verdict(model is not None)


@click.command(short_help="Print the truth table of sentences, or of an argument.")
@_several
@click.option("--conclusion", metavar="SENTENCE", help="Take the others as its premises.")
@click.option("--subsentences", is_flag=True, help="Add a column for each compound part.")
@click.option("--format", "form", type=click.Choice(list(FORMATS)), help="[default: text]")
@flags.as_json
@flags.output
def table(
    typed: tuple[str, ...],
    conclusion: str | None,
    subsentences: bool,
    form: str | None,
    as_json: bool,
    output: str | None,
) -> None:
    """Print a truth table with a column for each SENTENCE.

    For an argument, such as "P, P => Q |- Q", the rows where the premises hold are marked, and
    those that refute it. With -o, the file's suffix chooses the format.
    """
    if as_json and form not in (None, "json"):
        raise click.UsageError("choose one of --json and --format")
    inputs.refuse_files(typed)
    made = sentences.truth_table(*typed, conclusion=conclusion, subsentences=subsentences)
    text = FORMATS["json" if as_json else form or format_for(output)](made)
    if output is None and form in (None, "text"):
        terminal.show([text.removesuffix("\n")])
    else:
        terminal.emit([text], output)


@click.command(short_help="Put SENTENCE in a normal form.")
@click.argument("sentence")
@click.option("--to", "form", required=True, type=click.Choice(FORMS, case_sensitive=False))
@click.option("--steps", is_flag=True, help="Show each line on the way, with its law.")
@flags.as_json
@waiting.shown("rewriting")
def rewrite(sentence: str, form: str, steps: bool, as_json: bool) -> None:
    """Print SENTENCE in negation, conjunctive or disjunctive normal form, over its own symbols."""
    given = inputs.read_sentence(sentence)
    lines = sentences.normal_form_steps(given, form) if steps else []
    result = str(lines[-1].sentence if steps else sentences.normal_form(given, form))
    if as_json:
        shown = [{"sentence": str(line.sentence), "law": line.law} for line in lines]
        terminal.show_json({"sentence": result, "form": form, "steps": shown if steps else None})
    else:
        terminal.show(rewrite_lines(lines) if steps else [result])


@click.command(short_help="Shorten SENTENCE.")
@click.argument("sentence")
@click.option("--given", metavar="FILE", help="Use the rules in FILE as well.")
@flags.as_json
@flags.complete_solver
@waiting.shown("simplifying")
def simplify(sentence: str, given: str | None, as_json: bool, **settings: Any) -> Exit:
    """Print an equivalent sentence with as few literals as can be found.

    Exits 1 when the FILE of --given has no model.
    """
    read = inputs.read_sentence(sentence)
    shorten = sentences.simplify if given is None else inputs.read_knowledge(given, ()).simplify
    try:
        result = str(shorten(read, **settings))
    except InconsistentError:
        terminal.note(NO_MODEL)
        return Exit.NO
    terminal.show([json.dumps({"sentence": result}) if as_json else result])
    return Exit.YES
