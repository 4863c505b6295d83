"""The REPL's commands that only look."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from cnf.errors import ArgumentError, InconsistentError, UndecidedError, printable
from cnf.formats.writing import write_text
from cnf.parsing.parser import parse
from kb import for_commands
from kb.console import waiting
from kb.console.terminal import coloured
from kb.questions.arguments import split_list
from kb.repl.changing import path_in, warn_of_unsaved_choices
from kb.repl.counting import projection_lines
from kb.repl.flags import split_flags
from kb.repl.lines import without_comments
from kb.repl.workspace import Workspace
from kb.results import describe
from kb.results.explanation import METHODS

_NO_MODEL = "the knowledge base is inconsistent: check shows the clash"
_SECONDS_TO_COUNT = 1
# With more symbols than this, whole models would all look alike.
_WIDE = 24
_WIDE_MODELS_SHOWN = 3


class Unlisted(str):
    """A last line that says what a lazy listing left out. It is shown however long the output."""


def ask(space: Workspace, text: str) -> Iterator[str]:
    for report in space.kb.reports([parse(text)], **space.settings):
        yield from coloured(report.entailed, report.text).split("\n")


def why(space: Workspace, text: str) -> Iterator[str]:
    text, flags = split_flags(text, {"method": METHODS})
    yield from str(space.kb.why(text, method=flags.get("method"), **space.settings)).split("\n")


def list_(space: Workspace, text: str) -> Iterator[str]:
    wanted, is_empty = text.strip(), True
    for number, entry in enumerate(space.kb, 1):
        line = str(entry)
        if wanted in line:
            is_empty = False
            yield f"{number:>3}. {line}"
    if is_empty:
        yield f"no sentence has {printable(wanted)}" if wanted else "the knowledge base is empty"


def check(space: Workspace, text: str) -> Iterator[str]:
    rest, flags = split_flags(text, {"why": (), "redundant": (), "all": ()})
    if without_comments(rest).strip():
        raise ArgumentError("check takes nothing after it but --why, --redundant and --all")
    most = None if "all" in flags else describe.MOST_LISTED
    wishes: dict[str, Any] = {
        "redundant": "redundant" in flags,
        "reasons": "why" in flags,
        "most_traced": most,
    }
    with space.kb.assuming(space.choices):
        do_clash = bool(space.choices and space.kb.ask("false", **space.settings))
    # A choice is no fault of the rules, unless it is part of a clash.
    with space.kb.assuming(space.choices if do_clash else []):
        found = space.kb.check(conflicts=3, **wishes, **space.settings)
    yield from coloured(found.consistent, "\n".join(found.lines(most))).split("\n")


def diff(space: Workspace, text: str) -> Iterator[str]:
    path = path_in(text)
    if path is None:
        raise ArgumentError("diff needs the file of an older version")
    found = space.older_version(path).diff(space.kb, **space.settings)
    yield from found.lines(describe.MOST_LISTED if space.lines else None)


def model(space: Workspace, _: str) -> Iterator[str]:
    found = space.kb.model(**space.settings)
    if found is None:
        yield _NO_MODEL
    else:
        yield (
            _true_part(found) if space.lines and len(found) > _WIDE else describe.model_line(found)
        )


def models(space: Workspace, text: str) -> Iterator[str]:
    text, flags = split_flags(text, {"only-true": ()})
    is_typed = bool(text.strip())
    over = split_list([text]) if is_typed else for_commands.projection_of(space.kb)
    found = iter(waiting.counted(space.kb.models(over, **space.settings), "found"))
    width = len(space.kb.symbols if over is None else over)
    is_wide = bool(space.lines) and not is_typed and not flags and width > _WIDE
    yield from () if is_typed else projection_lines(space)
    shown = 0
    for model in islice(found, _WIDE_MODELS_SHOWN if is_wide else space.lines or None):
        shown += 1
        yield _true_part(model) if is_wide else describe.model_text(model, bool(flags))
    if not shown:
        yield _NO_MODEL
    elif next(found, None) is not None:
        yield Unlisted(f"... and {'more' if is_typed else _models_beyond(space, over, shown)}")


def backbone(space: Workspace, _: str) -> Iterator[str]:
    try:
        forced = space.kb.backbone(**space.settings)
    except InconsistentError:
        yield _NO_MODEL
    else:
        yield from describe.literals(forced, forced) or ["no symbol is forced"]


def abduce(space: Workspace, text: str) -> Iterator[str]:
    split = re.search(r"(?<=\S)\s+among\s", without_comments(text))
    query, among = (
        (text[: split.start()], split_list([text[split.end() :]])) if split else (text, None)
    )
    found = iter(waiting.counted(space.kb.abduce(query, among, **space.settings), "found"))
    shown = 0
    for literals in islice(found, space.lines or None):
        shown += 1
        yield describe.hypothesis_line(literals)
    if not shown:
        yield describe.NO_HYPOTHESIS
    elif next(found, None) is not None:
        yield Unlisted(f"... and more than these {shown}")


def dimacs(space: Workspace, text: str) -> Iterator[str]:
    path, content = path_in(text), space.kb.to_dimacs()
    if path is None:
        yield from content.splitlines()
    else:
        space.check_target(path)
        with waiting.writing(path):
            write_text(path, [content])
        yield f"wrote {printable(path)}"
    warn_of_unsaved_choices(space)


def _true_part(model: dict[str, bool]) -> str:
    true = [name for name, value in model.items() if value]
    shown = ", ".join(describe.literals(model, true[:_WIDE]))
    return f"{len(true):,} of {len(model):,} true: {shown}" + ", ..." * (len(true) > _WIDE)


def _models_beyond(space: Workspace, over: list[str] | None, shown: int) -> str:
    try:
        total = for_commands.count_listed(space.kb, over, _SECONDS_TO_COUNT)
        return describe.counted(total - shown, "more model")
    except UndecidedError:
        return f"more than these {shown}"
