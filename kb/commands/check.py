"""`entail check`."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any

import click

from cnf.errors import ArgumentError, EntailError, EntailWarning, ParseError, printable, withheld
from cnf.sentence import Sentence
from kb.commands.support import flags
from kb.commands.support.command import Argument, Command, Line, Option, Role
from kb.commands.support.context import Context
from kb.commands.support.result import Content, Exit, Note, Part, Report, Result
from kb.engine.spelling import warn_of_near_misses
from kb.knowledge_base import KnowledgeBase
from kb.questions.arguments import split_pair
from kb.results.check import CheckedFile
from kb.results.describe import MOST_LISTED, counted

_MOST_TRACED = 200  # findings of each kind; each may take a search
_BY_PRECEDENCE = (Exit.YES, Exit.UNKNOWN, Exit.NO, Exit.BAD_INPUT)


@Command(
    "check",
    "Find conflicts, dead and core symbols, and rules with no effect.",
    flags.FILE,
    Argument("others", Role.INPUT, nargs=-1, metavar="[FILE]..."),
    flags.TELL,
    flags.LET,
    Option(
        "--conflicts",
        type=click.IntRange(1),
        metavar="N",
        help="Show up to N conflicts.  [default: 1, or 3 in the REPL]",
    ),
    flags.switch("--redundant", help="List the sentences that follow from the others."),
    flags.switch("--strict", help="Fail on any warning too."),
    Option("--keep", multiple=True, metavar="LABEL", help="Never propose to retract this rule."),
    Option(
        "--cost",
        "costs",
        multiple=True,
        metavar="LABEL=N",
        help="What retracting it costs, if not 1.",
    ),
    flags.path(
        "--baseline",
        role=Role.INPUT,
        metavar="OLD",
        help="Report, and fail on, only what OLD does not have.",
    ),
    flags.switch("--why", "reasons", help="Give the reason for each finding."),
    flags.ALL,
    Option(
        "--format",
        "form",
        type=click.Choice(["text", "json", "sarif"], case_sensitive=False),
        help="sarif is for code scanning and editors.  [default: text, or by OUT's suffix]",
    ),
    flags.JSON,
    flags.OUTPUT,
    *flags.COMPLETE_SOLVER,
    example="rules.kb --why",
    doing="checking",
    line=Line("", "--why"),
    uses_choices=False,
).defined_by
def run(
    context: Context,
    conflicts: int | None,
    strict: bool,
    baseline: str | None,
    costs: Sequence[str],
    show_all: bool,
    form: str | None,
    output: str | None,
    others: Sequence[str] = (),
    **options: Any,
) -> Result:
    """Say whether FILE is consistent. If not, show a conflict and the least to retract; if so, its
    dead and core symbols, root causes first, and features and rules that have no effect.
    With --baseline, the new rules of a conflict are marked, and are the first to be retracted.
    Several files are checked separately, each with the whole --timeout.

    Exits 0 when it is consistent. Exits 1 when it is not, with --strict after a warning, or with
    --baseline after a new finding; and otherwise 3 when the time runs out. Exits 2 when a file
    cannot be read.
    """
    form = _chosen_format(form, output, context.as_json)
    paths = list(dict.fromkeys([context.file, *others]))
    are_several = len(paths) > 1
    if are_several and (baseline is not None or costs or options["keep"]):
        raise click.UsageError("--baseline, --keep and --cost go with one FILE")
    with context.overrides.shared():
        with withheld(EntailWarning) as earlier:
            old = None if baseline is None else context.load(baseline)
        loaded = [_load(context, path, are_several or form == "sarif") for path in paths]
    context.check_outputs(output)
    known = set(map(_without_location, earlier))
    most = None if show_all else MOST_LISTED if form == "text" else _MOST_TRACED
    options |= context.settings | {"costs": dict(map(split_pair, costs)), "most_traced": most}
    options["conflicts"] = conflicts or (3 if context.session else 1)
    options["reasons"] |= form == "sarif"  # for the related locations
    checks: list[CheckedFile] = []
    for path, (kb, given) in zip(paths, loaded, strict=True):
        fresh = [each for each in given if _without_location(each) not in known]
        if isinstance(kb, EntailError):
            checks.append(CheckedFile(path, kb, fresh))
            yield from _error_notes(kb)
        else:
            with kb.assuming(_conflicting_choices(context)):
                checks.append(CheckedFile(path, kb.check(old, **options), fresh))
    yield _rendered(checks, form, output, most)
    codes = [_exit_code(each, strict) for each in checks]
    first = checks[0].outcome
    has_choices = context.session and context.session.choices
    if has_choices and not isinstance(first, EntailError) and first.consistent:
        yield Note("the choices are possible; these findings are about the rules without them")
    if strict and (total := sum(len(each.warnings) for each in checks)):
        yield Note(f"--strict: {counted(total, 'warning')}")
    return max(codes, key=_BY_PRECEDENCE.index)


run.arguments.clear()  # The REPL checks its own knowledge base, and takes no FILE.


def _chosen_format(form: str | None, output: str | None, as_json: bool) -> str:
    if as_json and form not in (None, "json"):
        raise click.UsageError("choose one of --json and --format")
    if form or as_json:
        return form or "json"
    name = (output or "").lower()
    if name.endswith((".sarif", ".sarif.json")):
        return "sarif"
    return "json" if name.endswith((".json", ".jsonl")) else "text"


def _load(
    context: Context, path: str | None, goes_on: bool
) -> tuple[KnowledgeBase | EntailError, list[str]]:
    """The knowledge base, or if the run `goes_on` the error, and the warnings of reading it."""
    shown = len(context.warnings)
    found: KnowledgeBase | EntailError
    try:
        if path is None or path == context.file:
            found = context.kb
        else:
            found = context.load(path)
            if context.told:
                told = context.told_document(found.constants)
                warn_of_near_misses(told, dict.fromkeys(found.symbols))
                found.tell(told)
    except EntailError as error:
        if not goes_on or isinstance(error, ArgumentError):
            raise
        found = error
    return found, list(context.warnings)[shown:]


def _error_notes(error: EntailError) -> Iterator[Note]:
    text = str(error) if isinstance(error, ParseError) else f"error: {error}"
    return map(Note, text.split("\n"))


def _rendered(
    checks: Sequence[CheckedFile], form: str, output: str | None, most: int | None
) -> Part:
    if form == "sarif":
        from kb.results.sarif import sarif_log

        return Content([sarif_log(checks), "\n"], output)
    first = checks[0].outcome
    if form == "text" and len(checks) == 1 and not output and not isinstance(first, EntailError):
        return Report(first, first.consistent, most)
    are_named = len(checks) > 1
    if form == "json":
        lines = [_json_line(each, are_named) for each in checks]
    else:
        lines = [line for each in checks for line in _text_lines(each, are_named, most)]
    return Content([f"{line}\n" for line in lines], output) if output else lines


def _json_line(checked: CheckedFile, is_named: bool) -> str:
    file, outcome, given = checked
    if isinstance(outcome, EntailError):
        return json.dumps({"file": file, "error": str(outcome), "warnings": given})
    text = outcome.to_json(given)
    return json.dumps({"file": file} | json.loads(text)) if is_named else text


def _text_lines(checked: CheckedFile, is_named: bool, most: int | None) -> list[str]:
    outcome = checked.outcome
    verdict, *rest = ["unreadable"] if isinstance(outcome, EntailError) else outcome.lines(most)
    return [f"{printable(str(checked.file))}: {verdict}" if is_named else verdict, *rest]


def _exit_code(checked: CheckedFile, strict: bool) -> Exit:
    found = checked.outcome
    if isinstance(found, EntailError):
        return Exit.BAD_INPUT
    has_new_findings = found.has_baseline and found.findings
    if found.consistent is False or (strict and checked.warnings) or has_new_findings:
        return Exit.NO
    return Exit.UNKNOWN if found.cut_short else Exit.YES


def _conflicting_choices(context: Context) -> list[Sentence]:
    """A choice is no fault of the rules, so choices count only if they leave no model."""
    if context.session and context.session.choices:
        with context.kb.assuming(context.session.choices):
            if context.kb.ask("false", **context.settings):
                return context.session.choices
    return []


def _without_location(warning: str) -> str:
    return warning.partition(": ")[2] or warning
