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
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from cnf.entry import Entry, Source
from cnf.errors import EntailError, ParseError, printable, shorten
from cnf.rewriting.junctions import negated
from cnf.text.names import spell_name
from cnf.text.printing_style import notation
from kb.results.check import CheckedFile, CheckReport, Finding
from kb.results.describe import counted, entry_text, first_few
from kb.results.sarif_rules import RULES

Json = dict[str, Any]

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_MOST_RELATED = 100  # GitHub shows no more
_MOST_LINKED = 10
_LONGEST_RULE = 160
_LOCATED = re.compile(r"(.+?)(?::(\d+))?(?::(\d+))?: (.*)")
_LINE_NUMBER = re.compile(r"(?::|\blines? )\d+")
_HARMLESS_BRACKETS = re.compile(r"\[[^][\\]*\](?!\()")


class _Result(NamedTuple):
    rule: str
    text: str  # not yet escaped
    identity: Sequence[str]  # what the fingerprint is made from
    source: Source | None
    column: int | None = None
    related: Sequence[Entry] = ()
    level: str | None = None  # if it is not the rule's


@notation("plain")
def sarif_log(checks: Iterable[CheckedFile]) -> str:
    """One run for all the files. URIs are relative to the working directory."""
    results: list[Json] = []
    notifications: list[Json] = []
    written: set[str] = set()  # A file that several others import has its results once.
    occurrences: Counter[str] = Counter()
    for checked in checks:
        file = checked.file if _is_path(checked.file) else None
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


def _results(checked: CheckedFile) -> Iterator[_Result]:
    outcome = checked.outcome
    if isinstance(outcome, ParseError):
        for error in outcome.errors:
            identity = [_LINE_NUMBER.sub("", error.message), error.text.strip()]
            source = Source(error.file, error.line)
            yield _Result("syntax-error", error.message, identity, source, error.column)
    elif isinstance(outcome, CheckReport):
        yield from _conflicts(outcome)
        yield from map(_finding, outcome.findings)
    for warning in checked.warnings:
        yield _warning(warning, checked.file)


def _failure(checked: CheckedFile) -> str | None:
    """Why results may be missing, if no result says so."""
    outcome = checked.outcome
    if isinstance(outcome, EntailError):
        return None if isinstance(outcome, ParseError) else str(outcome)
    return outcome.cut_short and f"{outcome.cut_short}: the check is not complete"


def _conflicts(report: CheckReport) -> Iterator[_Result]:
    """Each is located at a rule to retract, or else at a new rule, or else at its last rule."""
    if report.consistent is False and not report.conflicts:
        yield _Result("conflict", "The rules are inconsistent.", (), None)
    repair, new = report.repair or [], report.new_rules or set()
    retracted = set(repair)
    advice = first_few([_rule_text(each) for each in repair], _MOST_LINKED)
    for conflict in report.conflicts:
        main = max(
            reversed(conflict),
            key=lambda each: (_is_in_file(each.source), each in retracted, each.sentence in new),
        )
        others = [each for each in conflict if each is not main]
        fault = f"conflicts with {counted(len(others), 'other rule')}" if others else "cannot hold"
        text = f"The rule {_rule_text(main)} {fault}."
        text += f" The least to retract: {advice}." if advice else ""
        identity = sorted(str(each.sentence) for each in conflict)
        yield _Result("conflict", text, identity, main.source, related=others)


def _finding(finding: Finding) -> _Result:
    rule, identity = finding.rule, [str(finding.claim)]
    related = list(finding.reason.premises) if finding.reason else [rule] if rule else []
    if finding.symbol is None and rule is not None:
        identity.append(str(rule.sentence))
        subject = f"The rule {_rule_text(rule)}"
    else:
        related.sort(key=lambda each: each != rule)  # The probable cause comes first.
        subject = spell_name(finding.symbol or "")
    text = f"{subject} {_predicate(finding)}."
    if finding.forces:
        text += f" It forces {first_few(list(map(str, finding.forces)), _MOST_LINKED)}."
    level = "note" if finding.is_secondary else None
    return _Result(finding.kind, text, identity, finding.source, None, related, level)


def _predicate(finding: Finding) -> str:
    match finding.kind:
        case "dead":
            return "is dead: it is true in no model"
        case "core":
            return "is core: it is true in every model"
        case "false-optional":
            return f"is optional in the tree, but always comes with {finding.claim.args[0]}"
        case "never-applies":
            return f"has a condition that never holds: {shorten(str(negated(finding.claim)))}"
    return "follows from the others"


def _warning(warning: str, file: str | None) -> _Result:
    """Readers start a warning with FILE, FILE:LINE or FILE:LINE:COLUMN where they know it."""
    source, column, text = None, None, warning
    shown = printable(file or "")
    is_of_file = bool(file) and warning.startswith(f"{shown}:")
    if found := _LOCATED.fullmatch("_" + warning.removeprefix(shown) if is_of_file else warning):
        name = file if file and is_of_file else found[1]
        if is_of_file or os.path.isfile(name):
            source, text = Source(name, int(found[2] or 1)), found[4]
            column = int(found[3]) if found[3] else None
    return _Result("input-warning", text, [_LINE_NUMBER.sub("", text)], source, column)


def _rule_text(entry: Entry) -> str:
    return shorten(entry_text(entry), _LONGEST_RULE)


# How it is written.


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


def _result_json(result: _Result, file: str | None) -> Json:
    """GitHub shows a related location only if the message links to it."""
    related, mentions = [], []
    for number, entry in enumerate(result.related[:_MOST_RELATED], 1):
        text = _rule_text(entry)
        if entry.source and _is_in_file(entry.source):
            message = {"text": _escaped(text)}
            related.append({"id": number, "message": message} | _location(entry.source))
            mentions.append(f"[{_escaped(text, is_link=True)}]({number})")
        else:
            mentions.append(_escaped(text))
    text = _escaped(result.text)
    if mentions:
        hidden = len(result.related) - _MOST_LINKED
        text += f" See {'; '.join(mentions[:_MOST_LINKED])}"
        text += f"; and {hidden:,} more." if hidden > 0 else "."
    return {
        "ruleId": result.rule,
        "ruleIndex": list(RULES).index(result.rule),
        "level": result.level or RULES[result.rule].level,
        "message": {"text": text},
        **_locations(result.source, file, result.column),
        **({"relatedLocations": related} if related else {}),
    }


def _digest(result: _Result, file: str | None) -> str:
    path = file or (result.source.file if result.source else None)
    uri = _uri(path) if path and _is_path(path) else None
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
    if source and _is_in_file(source):
        return {"locations": [_location(source, column)]}
    return {"locations": [_location(Source(file, 1))]} if file else {}


def _location(source: Source, column: int | None = None) -> Json:
    region = {"startLine": max(source.line, 1)} | ({"startColumn": column} if column else {})
    return {"physicalLocation": {"artifactLocation": {"uri": _uri(source.file)}, "region": region}}


def _uri(file: str) -> str:
    """A file outside the working directory gets an absolute URI, since `..` is not allowed."""
    path = Path(os.path.abspath(file))
    for each in (path, Path(file).resolve()):
        if each.is_relative_to(Path.cwd()):
            return quote(os.fsencode(each.relative_to(Path.cwd()).as_posix()))
    return path.as_uri()


def _is_in_file(source: Source | None) -> bool:
    return source is not None and _is_path(source.file)


def _is_path(name: str | None) -> bool:
    """Text that came from no file has a name such as `<stdin>` or `<tell>`."""
    return name is not None and name != "-" and not re.fullmatch(r"<[\w ]+>|", name)
