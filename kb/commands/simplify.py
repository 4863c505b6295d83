"""`entail simplify`."""

from __future__ import annotations

import json
from contextlib import suppress

from cnf.coercion.convert import SentenceLike
from cnf.errors import InconsistentError
from cnf.parsing.parser import parse_from
from cnf.rewriting.junctions import literals_in
from kb import sentences
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Exit, Result


@Command(
    "simplify",
    "Shorten a sentence.",
    Argument("sentence"),
    flags.path("--given", role=Role.INPUT, metavar="FILE", help="Use the rules in FILE as well."),
    flags.LET,
    flags.JSON,
    *flags.COMPLETE_SOLVER,
    example='"P & Q | P & ~Q"',
    doing="simplifying",
    line=Line("SENTENCE", "P & Q | P & ~Q"),
).defined_by
def run(context: Context, sentence: str, given: str | None) -> Result:
    """Print an equivalent sentence with as few literals as can be found.

    Exits 1 when the FILE of --given has no model.
    """
    context.refuse_file_names([sentence])
    with context.overrides.shared():
        rules = None if given is None else context.load(given)
    if rules is not None and rules.constants:
        read: SentenceLike = parse_from(sentence, "<sentence>", scope=rules.constants)
    else:
        (read,) = context.sentences(sentence)
    simplify = sentences.simplify if rules is None else rules.simplify
    try:
        found = simplify(read, **context.settings)
    except InconsistentError:
        yield context.no_model()
        return Exit.NO
    yield json.dumps({"sentence": str(found)}) if context.as_json else str(found)
    if context.is_verbose and given is None and set(found.symbols) & set(context.kb.symbols):
        with suppress(InconsistentError):
            shorter = context.kb.simplify(found, **context.settings)
            if literals_in(shorter) < literals_in(found):
                yield f"  given the knowledge base: {shorter}"
    return Exit.YES
