"""The findings of a check, as lines of text and as JSON."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

from cnf.entry import Entry
from cnf.errors import printable, shorten
from cnf.rewriting.junctions import negated
from cnf.sentence import Not
from cnf.text.names import spell_name
from kb.lint.check import CheckReport
from kb.lint.findings import Finding
from kb.results import describe
from kb.results.explanation_text import explanation_json, text_lines

_LONGEST_FORCED = 80
_LONGEST_RULE = 160
_TITLES = {
    "dead": "dead symbols, which are true in no model",
    "false-optional": "features that are optional in the tree, but cannot be left out",
    "never-applies": "rules whose condition can never hold",
    "redundant": "each of these follows from the others",
    "core": "core symbols, which are true in every model",
}


def audit_lines(found: CheckReport, most: int | None = describe.MOST_LISTED) -> Iterator[str]:
    yield {True: "consistent", False: "inconsistent", None: "unknown"}[found.consistent]
    for conflict in found.conflicts:
        yield from _section("these clash", conflict, found)
    if found.repair:
        yield from _section("the least to retract", found.repair, found)
    elif found.conflicts and not found.cut_short:
        yield "  nothing that may be retracted would mend that"
    if found.conflicts and not found.all_conflicts:
        yield "  there may be other clashes: entail check --conflicts N lists more"
    if found.forced is not None and not found.has_baseline:
        yield f"  forced: {_forced(found.forced)}"
    for kind, group in groupby(found.findings, lambda each: each.kind):
        findings = list(group)
        yield f"  {'new ' * (found.has_baseline and kind != 'redundant')}{_TITLES[kind]}:"
        listed = [
            each for each in findings if not (each.is_secondary and found.has_baseline and most)
        ]
        for finding in listed[:most]:
            yield f"    {_finding_line(finding)}"
            if finding.reason is not None:
                yield from (f"    {line}" for line in list(text_lines(finding.reason))[1:])
        yield from describe.rest_line(len(listed), most, "    ")
        if plain := len(findings) - len(listed):
            yield f"    {plain:,} because of dead or core symbols, which --all lists"
    if found.has_baseline and found.consistent and not found.findings and not found.cut_short:
        yield "  nothing is new since the baseline"
    elif found.redundant == [] and not found.has_baseline:
        yield "  no sentence follows from the others"
    if found.cut_short:
        yield f"  {found.cut_short}: the check is not complete"


def _forced(forced: Mapping[str, bool]) -> str:
    listed = ", ".join(describe.literals(forced, list(forced)[:_LONGEST_FORCED]))
    if len(listed) <= _LONGEST_FORCED:
        return listed or "nothing"
    core = sum(forced.values())
    return f"{core:,} core and {len(forced) - core:,} dead, which backbone lists"


def _finding_line(finding: Finding) -> str:
    rule = finding.rule and describe.entry_line(finding.rule, _LONGEST_RULE)
    if finding.symbol is None:
        is_whole = finding.kind == "redundant" or (
            finding.rule and finding.rule.sentence.args[:1] == (negated(finding.claim),)
        )
        return f"{rule}" if is_whole else f"{rule}; never {shorten(str(negated(finding.claim)))}"
    text = spell_name(finding.symbol)
    if finding.declared:
        text += f" ({printable(str(finding.declared))})"
    if finding.kind == "false-optional":
        text += f" comes with {finding.claim.args[0]}"
    dead = sum(type(each) is Not for each in finding.dragged)
    counts = [(dead, "dead"), (len(finding.dragged) - dead, "core")]
    if finding.dragged:
        text += f", dragging along {' and '.join(f'{n:,} {word}' for n, word in counts if n)}"
    if finding.rule and finding.rule.sentence == finding.claim:
        return f"{text}; as stated in {rule}"
    return text if rule is None else f"{text}; see {rule}"


def _section(title: str, entries: Iterable[Entry], found: CheckReport) -> Iterator[str]:
    yield f"  {title}:"
    for entry in entries:
        is_new = entry.sentence in (found.new_rules or ())
        yield f"    {describe.entry_line(entry)}{'   [new]' * is_new}"


def audit_json(found: CheckReport) -> dict[str, Any]:
    def rule(entry: Entry) -> dict[str, Any]:
        mark = {} if found.new_rules is None else {"new": entry.sentence in found.new_rules}
        return describe.entry_json(entry) | mark

    def listed(entries: list[Entry] | None) -> object:
        return None if entries is None else list(map(rule, entries))

    return {
        **{key: value for key, value in vars(found).items() if key != "new_rules"},
        "conflicts": list(map(listed, found.conflicts)),
        "repair": listed(found.repair),
        "redundant": listed(found.redundant),
        "findings": list(map(_finding_json, found.findings)),
    }


def _finding_json(finding: Finding) -> dict[str, Any]:
    file, line = finding.source or (None, None)
    return {
        "kind": finding.kind,
        "symbol": finding.symbol,
        "claim": str(finding.claim),
        "file": file,
        "line": line,
        "rule": finding.rule and describe.entry_json(finding.rule),
        "secondary": finding.is_secondary,
        "drags": list(map(str, finding.dragged)),
        "reason": None if finding.reason is None else explanation_json(finding.reason),
    }
