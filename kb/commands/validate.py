"""`entail validate`."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

import click

from cnf.entry import Source
from cnf.errors import ArgumentError, EntailError, ParseError, printable
from cnf.support.file_system import files
from kb.commands.support import flags, workers
from kb.commands.support.command import Argument, Command, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Exit, Note, Part, Result
from kb.results.describe import MOST_LISTED

if TYPE_CHECKING:
    from cnf.formats.configurations import Configuration
    from kb.results.validation import Validation

# The worst first: it decides the exit code.
_EXITS = {
    "unreadable": Exit.BAD_INPUT,
    "invalid": Exit.NO,
    "unknown": Exit.UNKNOWN,
    "valid": Exit.YES,
}
_SUFFIXES = {".csv": "csv", ".json": "json", ".jsonl": "json"}


@Command(
    "validate",
    "Check configurations, such as orders.",
    *flags.KNOWLEDGE,
    Argument("paths", Role.INPUT, nargs=-1, required=True, metavar="CONFIGURATION..."),
    flags.switch("--complete", help="Take every symbol that is not chosen as off."),
    Option(
        "--empty",
        type=click.Choice(["open", "off"]),
        help="What an empty cell of a table means.  [default: open]",
    ),
    Option("--ignore", multiple=True, metavar="HEADING", help="Leave out this column of a table."),
    Option(
        "--format",
        "form",
        type=click.Choice(["text", "csv", "json"]),
        help="[default: by the suffix of OUT, or else text]",
    ),
    flags.switch("--all", "show_all", help="Shorten no list and no rule."),
    flags.JSON,
    flags.OUTPUT,
    *workers.FLAGS,
    flags.TIMEOUT,
    example="car.uvl orders.csv --complete",
    doing="validating",
    in_session=False,
).defined_by
def run(
    context: Context,
    paths: Sequence[str],
    complete: bool,
    empty: str | None,
    ignore: Sequence[str],
    form: str | None,
    show_all: bool,
    output: str | None,
    jobs: int | None,
    cluster: str | None,
) -> Result:
    """Check each CONFIGURATION against FILE, and say why any is invalid.

    A CONFIGURATION is a table, JSON, FeatureIDE's XML, a list of names, or a folder of such files.
    Exits 2 when one cannot be read, else 1 when one is invalid, else 3 when the time ran out for
    one, and 0 when all are valid. The timeout is for each.
    """
    from kb.results.validation import Validation

    if context.as_json and form not in (None, "json"):
        raise click.UsageError("choose one of --json and --format")
    suffix = os.path.splitext(output or "")[1].lower()
    if suffix == ".tsv" and not (form or context.as_json):
        raise click.UsageError("the results are text, CSV or JSON: name OUT so, or give --format")
    form = "json" if context.as_json else form or _SUFFIXES.get(suffix, "text")
    kb, names = context.kb, context.kb.symbols
    # With --complete an empty cell is off anyway, and is reported as not chosen.
    empty = empty or ("open" if complete else None)
    orders: list[Configuration] = []
    for path in paths:
        for file in (yield from _files(context, path)):
            orders += _read(context, file, names, empty, ignore)
    if not orders:
        raise ArgumentError(f"there is no configuration in {printable(', '.join(paths))}")
    context.check_outputs(output)
    verdicts: Counter[str] = Counter()

    def rows(results: Iterator[Validation]) -> Iterator[tuple[Configuration, Validation]]:
        for order in context.counted(orders, "validated", len(orders)):
            found = Validation(None, complete, error=order.error) if order.error else next(results)
            verdicts[found.verdict] += 1
            yield order, found

    readable = (order for order in orders if not order.error)
    with workers.executor_for(jobs, cluster) as executor:
        results = kb.validate_many(readable, complete, executor=executor, **context.settings)
        with closing(results):
            yield Content(_rendered(rows(results), form, None if show_all else MOST_LISTED), output)
    if len(orders) > 1:
        counts = (f"{verdicts[each]:,} {each}" for each in reversed(_EXITS) if verdicts[each])
        yield Note(", ".join(counts))
    if not complete and verdicts["valid"] and any(order.lists_only_on for order in orders):
        yield Note("symbols that a list does not name were left open; --complete takes them as off")
    return next(code for verdict, code in _EXITS.items() if verdicts[verdict])


def _files(context: Context, path: str) -> Generator[Part, None, list[str]]:
    """The path itself, or those files of a folder that may hold configurations."""
    from cnf.formats.configurations.reader import files_of_folder

    if not (files().is_real and os.path.isdir(path)):
        return [path]
    kept = []
    for file, why_skipped in files_of_folder(path):
        if os.path.realpath(file) == os.path.realpath(context.file or ""):
            continue
        if why_skipped:
            yield Note(f"skipped {printable(file)}: {why_skipped}")
        else:
            kept.append(file)
    return kept


def _read(
    context: Context, path: str, names: Sequence[str], empty: str | None, ignore: Sequence[str]
) -> list[Configuration]:
    """A file that cannot be read counts as one configuration with an error."""
    from cnf.formats.configurations import Configuration, read_configurations

    source = context.source(path)
    try:
        with context.reading(path):
            return list(read_configurations(source, names, empty=empty, ignore=ignore))
    except ParseError as error:
        return [Configuration(path, Source(path, error.line or 1), error=error.message)]
    except EntailError as error:
        return [Configuration(path, Source(path, 1), error=str(error))]


def _rendered(
    rows: Iterable[tuple[Configuration, Validation]], form: str, most: int | None
) -> Iterator[str]:
    from kb.results.tables import csv_text
    from kb.results.validation import COLUMNS, cells_of

    if form == "csv":
        cells = ([order.label, *order.source, *cells_of(found, most)] for order, found in rows)
        yield csv_text(["label", "file", "line", *COLUMNS], cells)
        return
    for order, found in rows:
        file, line = order.source
        if form == "json":
            origin = {"label": order.label, "file": file, "line": line}
            yield json.dumps(origin | json.loads(found.to_json())) + "\n"
            continue
        is_file = order.label in (file, os.path.basename(file), _stem(file))
        heading = file if is_file else f"{order.label} ({order.source})"
        yield f"{printable(heading)}: " + "\n".join(found.lines(most)) + "\n"


def _stem(file: str) -> str:
    return os.path.splitext(os.path.basename(file))[0]
