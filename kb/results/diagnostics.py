"""What a check found, as messages at lines of the input, for editors and for SARIF."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from cnf.entry import Entry, Source
from cnf.errors import shorten
from cnf.rewriting.junctions import negated
from cnf.text.names import spell_name
from kb.results.describe import counted, entry_text, first_few
from kb.results.sarif_rules import RULES

if TYPE_CHECKING:
    from kb.results.check import CheckReport, Finding

MOST_MENTIONED = 10
_LONGEST_RULE = 160
_LOCATED = re.compile(r"(.+?):(\d{1,9})(?::(\d{1,9}))?: (.*)", re.DOTALL)


class Diagnostic(NamedTuple):
    rule: str
    text: str  # not yet escaped
    identity: Sequence[str]  # what the fingerprint is made from
    source: Source | None
    column: int | None = None
    related: Sequence[Entry] = ()
    level: str | None = None  # if it is not the rule's


def report_diagnostics(report: CheckReport) -> Iterator[Diagnostic]:
    yield from _conflicts(report)
    yield from map(_finding, report.findings)


def diagnostics_json(report: CheckReport, warnings: Sequence[str]) -> list[dict[str, Any]]:
    found = [*map(_warning, warnings), *report_diagnostics(report)]
    return list(map(_diagnostic_json, found))


def _diagnostic_json(diagnostic: Diagnostic) -> dict[str, Any]:
    file, line = diagnostic.source or (None, None)
    sources = dict.fromkeys(each.source for each in diagnostic.related if each.source)
    return {
        "kind": diagnostic.rule,
        "level": diagnostic.level or RULES[diagnostic.rule].level,
        "message": diagnostic.text,
        "file": file,
        "line": line,
        "column": diagnostic.column,
        "related": [{"file": each.file, "line": each.line} for each in sources],
    }


def _warning(warning: str) -> Diagnostic:
    """Readers start a warning with FILE:LINE or FILE:LINE:COLUMN where they know it."""
    if found := _LOCATED.fullmatch(warning):
        file, line, column, text = found.groups()
        source = Source(file, int(line))
        return Diagnostic("input-warning", text, (), source, int(column) if column else None)
    return Diagnostic("input-warning", warning, (), None)


def _conflicts(report: CheckReport) -> Iterator[Diagnostic]:
    """Each is located at a rule to retract, or else at a new rule, or else at its last rule."""
    if report.consistent is False and not report.conflicts:
        yield Diagnostic("conflict", "The rules are inconsistent.", (), None)
    repair, new = report.repair or [], report.new_rules or set()
    retracted = set(repair)
    advice = first_few([rule_text(each) for each in repair], MOST_MENTIONED)
    for conflict in report.conflicts:
        main = max(
            reversed(conflict),
            key=lambda each: (is_in_file(each.source), each in retracted, each.sentence in new),
        )
        others = [each for each in conflict if each is not main]
        fault = f"conflicts with {counted(len(others), 'other rule')}" if others else "cannot hold"
        text = f"The rule {rule_text(main)} {fault}."
        text += f" The least to retract: {advice}." if advice else ""
        identity = sorted(str(each.sentence) for each in conflict)
        yield Diagnostic("conflict", text, identity, main.source, related=others)


def _finding(finding: Finding) -> Diagnostic:
    rule, identity = finding.rule, [str(finding.claim)]
    related = list(finding.reason.premises) if finding.reason else [rule] if rule else []
    if finding.symbol is None and rule is not None:
        identity.append(str(rule.sentence))
        subject = f"The rule {rule_text(rule)}"
    else:
        related.sort(key=lambda each: each != rule)  # The probable cause comes first.
        subject = spell_name(finding.symbol or "")
    text = f"{subject} {_predicate(finding)}."
    if finding.forces:
        text += f" It forces {first_few(list(map(str, finding.forces)), MOST_MENTIONED)}."
    level = "note" if finding.is_secondary else None
    return Diagnostic(finding.kind, text, identity, finding.source, None, related, level)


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


def rule_text(entry: Entry) -> str:
    return shorten(entry_text(entry), _LONGEST_RULE)


def is_in_file(source: Source | None) -> bool:
    return source is not None and is_path(source.file)


def is_path(name: str | None) -> bool:
    """Text that came from no file has a name such as `<stdin>` or `<tell>`."""
    return name is not None and name != "-" and not re.fullmatch(r"<[\w ]+>|", name)
