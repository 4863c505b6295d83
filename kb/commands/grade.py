"""`entail grade`."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from cnf.errors import ArgumentError, EntailError, ParseError, printable
from cnf.formats.reading import name_of, read_utf8
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.folders import files_in
from kb.commands.support.result import Content, Exit, Note, Result
from kb.results import tables

if TYPE_CHECKING:
    from kb.results.proofs.check import ProofCheck

_COLUMNS = ("file", "verdict", "line", "message", "suggestion", "argument")
_TABLES = (".csv", ".tsv", ".json", ".jsonl", ".xlsx")
_EXITS = {"correct": Exit.YES, "wrong": Exit.NO, "unreadable": Exit.BAD_INPUT}


@Command(
    "grade",
    "Check natural-deduction proofs.",
    Argument("proofs", Role.INPUT, nargs=-1, required=True, metavar="PROOF..."),
    Option("--argument", role=Role.TEXT, metavar="ARGUMENT", help="What each proof must prove."),
    flags.switch("--basic", help="Refuse the derived rules DS, MT, DNE, DeM and LEM."),
    Option("--format", "form", type=click.Choice(["text", "csv", "json"]), help="[default: text]"),
    flags.JSON,
    flags.OUTPUT,
    flags.TIMEOUT,
    example='homework --argument "P -> Q, ~Q |- ~P" --format csv',
    doing="grading",
    in_session=False,
).defined_by
def run(
    context: Context,
    proofs: Sequence[str],
    argument: str | None,
    basic: bool,
    form: str | None,
    output: str | None,
) -> Result:
    """Check each PROOF, a Fitch proof as in forall x: Calgary, or a folder of them.

    Prints one row for each file, with its first wrong line. Exits 0 when all are correct, 1 when
    one is wrong, and 2 when one cannot be read. --timeout limits, for each file, the search for a
    counterexample, and never changes a verdict.
    """
    from kb.proofs.arguments import read_argument
    from kb.proofs.grading import grade

    if context.as_json and form not in (None, "json"):
        raise click.UsageError("choose one of --json and --format")
    context.refuse_file_names([argument or ""])
    wanted = None if argument is None else read_argument(argument)
    paths: list[str] = []
    for given in proofs:
        inside = files_in(context.source(given))
        skipped = {path for path in inside or () if path.lower().endswith(_TABLES)}
        yield from (Note(f"skipped {printable(path)}: it is a table") for path in sorted(skipped))
        paths += [given] if inside is None else [path for path in inside if path not in skipped]
    if not paths:
        raise ArgumentError(f"there is no proof in {printable(', '.join(proofs))}")
    rows: list[tuple[str, ProofCheck | EntailError]] = []
    for path in context.counted(paths, "proofs", len(paths)):
        source = context.source(path)
        try:
            text = read_utf8(source).decode()
            found = grade(text, wanted, basic, context.settings.get("timeout"), name_of(source))
            rows.append((path, found))
        except EntailError as error:
            rows.append((path, error))
    yield Content(_rendered(rows, "json" if context.as_json else form or "text"), output)
    verdicts = [_fields(*row)["verdict"] for row in rows]
    if len(rows) > 1:
        yield Note(
            ", ".join(f"{verdicts.count(each)} {each}" for each in _EXITS if each in verdicts)
        )
    return max(_EXITS[verdict] for verdict in verdicts)


def _rendered(rows: Sequence[tuple[str, ProofCheck | EntailError]], form: str) -> Iterator[str]:
    if form == "csv":
        records = (_fields(*row) for row in rows)
        yield tables.csv_text(_COLUMNS, ([each[name] for name in _COLUMNS] for each in records))
        return
    for path, found in rows:
        if form == "json":
            yield json.dumps(_fields(path, found)) + "\n"
        else:
            text = f"unreadable: {_reason(found)}" if isinstance(found, EntailError) else found
            yield printable(f"{path}: {text}") + "\n"


def _fields(path: str, found: ProofCheck | EntailError) -> dict[str, Any]:
    from kb.results.proofs.check import FIELDS, check_json

    if not isinstance(found, EntailError):
        return {"file": path, **check_json(found)}
    failed = {"correct": False, "verdict": "unreadable", "message": _reason(found), "steps": []}
    return {"file": path, **dict.fromkeys(FIELDS), **failed}


def _reason(error: EntailError) -> str:
    return error.message if isinstance(error, ParseError) else str(error)
