"""`entail simplify`."""

from __future__ import annotations

import json
from contextlib import suppress

import click

from cnf.coercion.convert import SentenceLike
from cnf.errors import InconsistentError
from cnf.parsing.parser import parse_from
from cnf.rewriting.junctions import literals_in
from kb import sentences
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Result


@Command(
    "simplify",
    "Shorten a sentence.",
    Argument("sentence"),
    Option(
        "--to",
        "form",
        type=click.Choice(["dnf", "cnf"], case_sensitive=False),
        help="Find this form with the fewest literals.",
    ),
    flags.path("--given", role=Role.INPUT, metavar="FILE", help="Use the rules in FILE as well."),
    flags.LET,
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example='"P & Q | P & ~Q"',
    doing="simplifying",
    line=Line("SENTENCE", "P & Q | P & ~Q"),
).defined_by
def run(context: Context, sentence: str, form: str | None, given: str | None) -> Result:
    """Print an equivalent sentence with as few literals as can be found.

    With --to, the next line says whether the form is proved minimal, and up to four symbols get a
    Karnaugh map. Cases that the FILE of --given rules out are don't-cares.

    Exits 1 when the FILE of --given has no model.
    """
    context.refuse_file_names([sentence])
    with context.overrides.shared():
        rules = None if given is None else context.load(given)
    if rules is not None and rules.constants:
        read: SentenceLike = parse_from(sentence, "<sentence>", scope=rules.constants)
    else:
        (read,) = context.sentences(sentence)
    asked = sentences if rules is None else rules
    try:
        if form is None:
            found = asked.simplify(read, **context.settings)
            yield json.dumps({"sentence": str(found)}) if context.as_json else str(found)
        else:
            minimal = asked.minimal_form(read, form, **context.settings)
            found = minimal.sentence
            yield from [minimal.to_json()] if context.as_json else minimal.lines()
    except InconsistentError:
        yield context.no_model()
        return Exit.NO
    if context.is_verbose and given is None and set(found.symbols) & set(context.kb.symbols):
        with suppress(InconsistentError):
            shorter = context.kb.simplify(found, form, **context.settings)
            if literals_in(shorter) < literals_in(found):
                yield f"  given the knowledge base: {shorter}"
    return Exit.YES
