"""`entail convert`."""

from __future__ import annotations

import json

from cnf.errors import warn_about
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Output


@Command(
    "convert",
    "Convert a file to another format.",
    *flags.KNOWLEDGE,
    Argument("out", Role.OUTPUT),
    Option(
        "--to",
        metavar="FORMAT",
        help="kb, csv, tsv, cnf or dimacs, opb, uvl or xml.  [default: the suffix of OUT]",
    ),
    flags.switch(
        "--plain", help="Leave out the comments that hold the sentences in DIMACS or OPB."
    ),
    flags.JSON,
    example="rules.kb rules.uvl",
    doing="converting",
    in_session=False,
    prints_sentences=False,
).defined_by
def run(context: Context, out: str, to: str | None, plain: bool) -> Output:
    """Write FILE to OUT in another format, with the same models.

    OUT is compressed if it ends in .gz, .xz or .bz2, and - is standard output. A warning names
    whatever the format cannot hold. With --json it prints the format and the file, or for - the
    text.
    """
    from cnf.formats.conversion import converted_lines, target_format

    target = target_format(out, to)
    document = context.kb._store().document()
    path, name = (None, "<stdout>") if out == "-" else (out, out)
    context.check_outputs(path)
    lines = converted_lines(document, target, name, plain)
    if queries := context.stored_queries():
        warn_about(name, f"the queries ({len(queries):,}) are left out")
    pieces = context.counted(lines, "lines written")
    if path or not context.as_json:
        yield Content(pieces, path)
    if context.as_json:
        text = None if path else "".join(pieces)
        yield json.dumps({"format": target.suffixes[0][1:], "file": path, "text": text})
