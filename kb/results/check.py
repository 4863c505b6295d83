"""The findings of a check, as lines of text and as JSON."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, zip_longest
from typing import Any, NamedTuple

from cnf.entry import Entry, Source
from cnf.errors import EntailError, UndecidedError, printable, shorten
from cnf.rewriting.junctions import negated
from cnf.sentence import Not, Sentence
from cnf.text.names import spell_name
from cnf.text.printing_style import notation
from kb.results import describe
from kb.results.describe import MOST_LISTED
from kb.results.diagnostics import diagnostics_json
from kb.results.explanation import Explanation, explanation_json
from kb.results.explanation.outline import Outline
from kb.results.explanation.rendering import premise_lines, step_lines
from kb.results.instances import by_schema, first_groups, group_lines, schema_of

_LONGEST_FORCED = 80
_LONGEST_RULE = 160
_TITLES = {
    "dead": "dead symbols, which are true in no model",
    "false-optional": "features that are optional in the tree, but cannot be left out",
    "never-applies": "rules whose condition can never hold",
    "redundant": "each of these follows from the others",
    "core": "core symbols, which are true in every model",
}


@dataclass
class Finding:
    """A claim that the rules entail, and that their author may not have meant.

    Attributes:
        kind: "dead", "false-optional", "never-applies", "redundant" or "core".
        claim: The sentence that is entailed, such as `~Towbar` for a dead symbol.
        symbol: The symbol that it is about, or None if it is about a rule.
        rule: The rule that it is about. For a symbol, the last rule of its reason.
        declared: Where the symbol is declared, if it is a feature.
        forces: The other literals that it forces.
        is_secondary: Whether it follows directly from the dead and core symbols.
        reason: Why the claim is entailed, if reasons were asked for.

    Examples:
        >>> from kb import KnowledgeBase
        >>> finding = KnowledgeBase("P => Q; P => ~Q").check().findings[0]
        >>> finding.kind, finding.symbol
        ('dead', 'P')
    """

    kind: str
    claim: Sentence
    symbol: str | None = None
    rule: Entry | None = None
    declared: Source | None = None
    forces: list[Sentence] = field(default_factory=list)
    is_secondary: bool = False
    reason: Explanation | None = None

    @property
    def source(self) -> Source | None:
        """The location of the feature's declaration, or else of the rule. None if it has none."""
        return self.declared or (self.rule.source if self.rule else None)


@dataclass(repr=False)
class CheckReport:
    """What `KnowledgeBase.check` found. What it did not look for or reach in time is None.

    Attributes:
        consistent: Whether there is a model.
        conflicts: Minimal sets of entries that contradict each other. One whose counting argument
            has `minimal` False may have entries that are not needed.
        all_conflicts: Whether it is known that there is no other conflict.
        repair: A cheapest set of entries to retract, if there is a conflict that can be repaired.
        forced: The backbone: the symbols that have the same value in every model.
        redundant: The entries that follow from the others.
        findings: The findings, kind by kind. With a baseline, only the new ones.
        has_baseline: Whether a baseline was given.
        cut_short: Why the check is not complete, or None if it is.
        new_rules: The sentences that the baseline does not entail, if there is a baseline and a
            conflict.
        counting_arguments: For each conflict in turn, an explanation of `false` that adds
            inequalities, or None if it has none or needs none.

    Examples:
        >>> from kb import KnowledgeBase
        >>> report = KnowledgeBase("P; Q; ~P").check()
        >>> bool(report), len(report.conflicts)  # As a bool it is `consistent`.
        (False, 1)
    """

    consistent: bool | None = None
    conflicts: list[list[Entry]] = field(default_factory=list)
    all_conflicts: bool = False
    repair: list[Entry] | None = None
    forced: dict[str, bool] | None = None
    redundant: list[Entry] | None = None
    findings: list[Finding] = field(default_factory=list)
    has_baseline: bool = False
    cut_short: str | None = None
    new_rules: set[Sentence] | None = None
    counting_arguments: tuple[Explanation | None, ...] = ()

    def __bool__(self) -> bool:
        """Whether it is consistent. Raises UndecidedError when that is unknown."""
        if self.consistent is None:
            raise UndecidedError(f"consistency is unknown: {self.cut_short}")
        return self.consistent

    def __str__(self) -> str:
        return "\n".join(self.lines())

    __repr__ = __str__

    def lines(self, most: int | None = MOST_LISTED) -> Iterator[str]:
        """Render it as text, as `entail check` prints it.

        Args:
            most: How many items of each list to show, or None for all.

        Returns:
            The lines, without line ends or colour.

        Examples:
            >>> from kb import KnowledgeBase
            >>> next(KnowledgeBase("P").check().lines())
            'consistent'
        """
        yield {True: "consistent", False: "inconsistent", None: "unknown"}[self.consistent]
        for conflict, argument in zip_longest(self.conflicts, self.counting_arguments):
            if argument is None:
                yield from _section("these conflict", conflict, self, most)
            else:
                yield from _counted_conflict(argument, self, most)
        if self.repair:
            yield from _section("the least to retract", self.repair, self, most)
        elif self.conflicts and not self.cut_short:
            yield "  nothing that may be retracted would repair that"
        if self.conflicts and not self.all_conflicts:
            yield "  there may be other conflicts: entail check --conflicts N lists more"
        if self.forced is not None and not self.has_baseline:
            yield f"  forced: {_forced(self.forced)}"
        for kind, group in groupby(self.findings, lambda each: each.kind):
            findings = list(group)
            new = "new " if self.has_baseline and kind != "redundant" else ""
            yield f"  {new}{_TITLES[kind]}:"
            listed = [
                each for each in findings if not (each.is_secondary and self.has_baseline and most)
            ]
            groups = by_schema(listed, lambda each: None if each.symbol else schema_of(each.rule))
            yield from first_groups(groups, lambda each: _finding_lines(each, most), most)
            if plain := len(findings) - len(listed):
                yield f"    {plain:,} because of dead or core symbols, which --all lists"
        if self.has_baseline and self.consistent and not self.findings and not self.cut_short:
            yield "  nothing is new since the baseline"
        elif self.redundant == [] and not self.has_baseline:
            yield "  no sentence follows from the others"
        if self.cut_short:
            yield f"  {self.cut_short}: the check is not complete"

    @notation("plain")
    def to_json(self, warnings: Sequence[str] = ()) -> str:
        """Render it as JSON.

        Args:
            warnings: The texts for the "warnings" field, such as those that loading gave.

        Returns:
            One object on one line.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> json.loads(KnowledgeBase("P").check().to_json())["forced"]
            {'P': True}
        """

        def rule(entry: Entry) -> dict[str, Any]:
            mark = {} if self.new_rules is None else {"new": entry.sentence in self.new_rules}
            return describe.entry_json(entry) | mark

        def listed(entries: list[Entry] | None) -> object:
            return None if entries is None else list(map(rule, entries))

        fields = {
            **{key: value for key, value in vars(self).items() if key != "new_rules"},
            "conflicts": list(map(listed, self.conflicts)),
            "counting_arguments": [
                None if each is None else explanation_json(each) for each in self.counting_arguments
            ],
            "repair": listed(self.repair),
            "redundant": listed(self.redundant),
            "findings": list(map(_finding_json, self.findings)),
            "warnings": list(warnings),
            "diagnostics": diagnostics_json(self, warnings),
        }
        return json.dumps(fields)

    def to_sarif(
        self, file: str | os.PathLike[str] | None = None, warnings: Sequence[str] = ()
    ) -> str:
        """Render it as a SARIF 2.1.0 log, for code scanning and editors.

        Paths are written relative to the working directory. After `check(reasons=True)`, the
        related locations of a finding are all the rules of its reason.

        Args:
            file: The file that was checked. A result with no line of its own is located there.
            warnings: Texts to report as results too, such as those that loading gave.

        Returns:
            The log, as JSON.

        Examples:
            >>> import json
            >>> from kb import KnowledgeBase
            >>> log = json.loads(KnowledgeBase("P; ~P").check().to_sarif())
            >>> [result["ruleId"] for result in log["runs"][0]["results"]]
            ['conflict']
        """
        from kb.results.sarif import sarif_log

        name = None if file is None else os.fspath(file)
        return sarif_log([CheckedFile(name, self, list(map(str, warnings)))])


class CheckedFile(NamedTuple):
    """A file's report, or the error that prevented it, and the warnings that reading it gave."""

    file: str | None
    outcome: CheckReport | EntailError
    warnings: Sequence[str]


def _forced(forced: Mapping[str, bool]) -> str:
    listed = ", ".join(describe.literals(forced, list(forced)[:_LONGEST_FORCED]))
    if len(listed) <= _LONGEST_FORCED:
        return listed or "nothing"
    core = sum(forced.values())
    return f"{core:,} core and {len(forced) - core:,} dead, which backbone lists"


def _finding_lines(finding: Finding, most: int | None) -> Iterator[str]:
    yield _finding_line(finding)
    if finding.reason is not None:
        yield from list(finding.reason.lines(most))[1:]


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
    dead = sum(type(each) is Not for each in finding.forces)
    counts = [(dead, "dead"), (len(finding.forces) - dead, "core")]
    if finding.forces:
        text += f", forcing {' and '.join(f'{n:,} {word}' for n, word in counts if n)}"
        text += " symbol" if len(finding.forces) == 1 else " symbols"
    if finding.rule and finding.rule.sentence == finding.claim:
        return f"{text}; as stated in {rule}"
    return text if rule is None else f"{text}; see {rule}"


def _section(
    title: str, entries: Iterable[Entry], found: CheckReport, most: int | None
) -> Iterator[str]:
    def is_new(entry: Entry) -> bool:
        return entry.sentence in (found.new_rules or ())

    def lines(entry: Entry) -> list[str]:
        return [describe.entry_line(entry) + ("   [new]" if is_new(entry) else "")]

    groups = by_schema(entries, schema_of)
    for _, members in groups:
        members.sort(key=is_new, reverse=True)  # so that folding hides the old ones first
    yield f"  {title}:"
    yield from group_lines(groups, lines, most)


def _counted_conflict(argument: Explanation, found: CheckReport, most: int | None) -> Iterator[str]:
    """Like rules share a line, unless all are asked for. A new rule is always shown."""
    outline, premises = Outline(argument), list(enumerate(argument.premises, 1))
    new = {number for number, entry in premises if entry.sentence in (found.new_rules or ())}
    yield "  these conflict:"
    if most is not None:
        yield from premise_lines(outline, most, left_out=new)

    def lines(premise: tuple[int, Entry]) -> list[str]:
        number, entry = premise
        mark = "   [new]" if number in new else ""
        return [f"{outline.names[number]}. {describe.entry_line(entry)}{mark}"]

    listed = [each for each in premises if most is None or each[0] in new]
    yield from group_lines(by_schema(listed, lambda each: schema_of(each[1])), lines, None)
    yield "  because:"
    yield from step_lines(outline, most)
    if not argument.minimal:
        yield f"  {argument.cut_short}: some of these premises may not be needed"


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
        "drags": list(map(str, finding.forces)),
        "reason": None if finding.reason is None else explanation_json(finding.reason),
    }
