"""The findings of checks as a log in SARIF 2.1.0, for code scanning and editors.

A fingerprint depends on the file and on what was found, but on no line number or label, so a
result keeps it when other lines change. The log has no time in it: equal checks give equal logs.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import quote

from cnf.entry import Source
from cnf.errors import EntailError, ParseError, printable
from cnf.support.file_system import files
from cnf.text.printing_style import notation
from kb.results.check import CheckedFile, CheckReport
from kb.results.diagnostics import (
    MOST_MENTIONED,
    Diagnostic,
    is_in_file,
    is_path,
    report_diagnostics,
    rule_text,
)
from kb.results.sarif_rules import RULES

Json = dict[str, Any]

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_MOST_RELATED = 100  # GitHub shows no more
_LOCATED = re.compile(r"(.+?)(?::(\d+))?(?::(\d+))?: (.*)")
_LINE_NUMBER = re.compile(r"(?::|\blines? )\d+")
_HARMLESS_BRACKETS = re.compile(r"\[[^][\\]*\](?!\()")


@notation("plain")
def sarif_log(checks: Iterable[CheckedFile]) -> str:
    """One run for all the files. URIs are relative to the working directory."""
    results: list[Json] = []
    notifications: list[Json] = []
    written: set[str] = set()  # A file that several others import has its results once.
    occurrences: Counter[str] = Counter()
    for checked in checks:
        file = checked.file if is_path(checked.file) else None
        earlier = frozenset(written)
        for result in _results(checked):
            fields = _result_json(result, file)
            if (key := json.dumps(fields)) in earlier:
                continue
            written.add(key)
            digest = _digest(result, file)
            occurrences[digest] += 1
            fingerprints = {"entail/v1": f"{digest}:{occurrences[digest]}"}
            results.append(fields | {"partialFingerprints": fingerprints})
        if failure := _failure(checked):
            notifications.append(
                {"level": "error", "message": {"text": _escaped(failure)}} | _locations(None, file)
            )
    invocation = {
        "executionSuccessful": not notifications,
        "toolExecutionNotifications": notifications,
    }
    run = {
        "tool": {"driver": _driver()},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


# What is reported.


def _results(checked: CheckedFile) -> Iterator[Diagnostic]:
    outcome = checked.outcome
    if isinstance(outcome, ParseError):
        for error in outcome.errors:
            identity = [_LINE_NUMBER.sub("", error.message), error.text.strip()]
            source = Source(error.file, error.line)
            yield Diagnostic("syntax-error", error.message, identity, source, error.column)
    elif isinstance(outcome, CheckReport):
        yield from report_diagnostics(outcome)
    for warning in checked.warnings:
        yield _warning(warning, checked.file)


def _failure(checked: CheckedFile) -> str | None:
    """Why results may be missing, if no result says so."""
    outcome = checked.outcome
    if isinstance(outcome, EntailError):
        return None if isinstance(outcome, ParseError) else str(outcome)
    return outcome.cut_short and f"{outcome.cut_short}: the check is not complete"


def _warning(warning: str, file: str | None) -> Diagnostic:
    """Readers start a warning with FILE, FILE:LINE or FILE:LINE:COLUMN where they know it."""
    source, column, text = None, None, warning
    shown = printable(file or "")
    is_of_file = bool(file) and warning.startswith(f"{shown}:")
    if found := _LOCATED.fullmatch("_" + warning.removeprefix(shown) if is_of_file else warning):
        name = file if file and is_of_file else found[1]
        if is_of_file or files().is_file(name):
            source, text = Source(name, int(found[2] or 1)), found[4]
            column = int(found[3]) if found[3] else None
    return Diagnostic("input-warning", text, [_LINE_NUMBER.sub("", text)], source, column)


# How it is written.


@cache
def _driver() -> Json:
    driver: Json = {"name": "entail"}
    with suppress(metadata.PackageNotFoundError):
        driver["version"] = metadata.version("entail-kb")
    driver["rules"] = [
        {
            "id": name,
            "name": name.title().replace("-", ""),
            "shortDescription": {"text": rule.title},
            "fullDescription": {"text": rule.meaning},
            "help": {"text": f"{rule.meaning} {rule.advice}"},
            "defaultConfiguration": {"level": rule.level},
        }
        for name, rule in RULES.items()
    ]
    return driver


def _result_json(result: Diagnostic, file: str | None) -> Json:
    """GitHub shows a related location only if the message links to it."""
    related, mentions = [], []
    for number, entry in enumerate(result.related[:_MOST_RELATED], 1):
        text = rule_text(entry)
        if entry.source and is_in_file(entry.source):
            message = {"text": _escaped(text)}
            related.append({"id": number, "message": message} | _location(entry.source))
            mentions.append(f"[{_escaped(text, is_link=True)}]({number})")
        else:
            mentions.append(_escaped(text))
    text = _escaped(result.text)
    if mentions:
        hidden = len(result.related) - MOST_MENTIONED
        text += f" See {'; '.join(mentions[:MOST_MENTIONED])}"
        text += f"; and {hidden:,} more." if hidden > 0 else "."
    return {
        "ruleId": result.rule,
        "ruleIndex": list(RULES).index(result.rule),
        "level": result.level or RULES[result.rule].level,
        "message": {"text": text},
        **_locations(result.source, file, result.column),
        **({"relatedLocations": related} if related else {}),
    }


def _digest(result: Diagnostic, file: str | None) -> str:
    path = file or (result.source.file if result.source else None)
    uri = _uri(path) if path and is_path(path) else None
    return hashlib.sha256(json.dumps([result.rule, uri, *result.identity]).encode()).hexdigest()


def _escaped(text: str, is_link: bool = False) -> str:
    """Braces would make a placeholder (section 3.11.5), and brackets a link (3.11.6).

    Some viewers show the backslashes, so text such as `Pit[1,2]` gets none outside a link.
    """
    text = printable(text)
    if is_link or re.search(r"[][\\]", _HARMLESS_BRACKETS.sub("", text)):
        text = re.sub(r"[][\\]", r"\\\g<0>", text)
    return text.replace("{", "{{").replace("}", "}}")


def _locations(source: Source | None, file: str | None, column: int | None = None) -> Json:
    """GitHub needs a location, so what has none is put at the start of the checked file."""
    if source and is_in_file(source):
        return {"locations": [_location(source, column)]}
    return {"locations": [_location(Source(file, 1))]} if file else {}


def _location(source: Source, column: int | None = None) -> Json:
    region = {"startLine": max(source.line, 1)} | ({"startColumn": column} if column else {})
    return {"physicalLocation": {"artifactLocation": {"uri": _uri(source.file)}, "region": region}}


def _uri(file: str) -> str:
    """A file outside the working directory gets an absolute URI, since `..` is not allowed."""
    path = Path(os.path.abspath(file))
    for each in (path, Path(files().resolved(file))):
        if each.is_relative_to(Path.cwd()):
            return quote(os.fsencode(each.relative_to(Path.cwd()).as_posix()))
    return path.as_uri()
