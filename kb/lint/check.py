"""All that `entail check` reports."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Set
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import NamedTuple

from cnf.entry import Entry
from cnf.errors import ArgumentError, InconsistentError, UndecidedError
from cnf.sentence import FALSE, TRUE, Sentence
from cnf.support.progress import tracked
from kb.engine.engine import Engine
from kb.engine.fast_path import is_consistent
from kb.engine.session import Session
from kb.engine.snapshot import Entries, Snapshot
from kb.explain.counted_core import explain_core
from kb.explain.premises import PremiseFinder
from kb.explain.steps import counting_argument
from kb.explain.why import explainer
from kb.lint.findings import (
    KINDS,
    false_optionals,
    forced_findings,
    is_of_tree,
    vacuous_rules,
)
from kb.questions.backbone import backbone
from kb.questions.decide import refuted_by
from kb.questions.mcs import repairs
from kb.questions.mus import extract_mus
from kb.questions.mus_enumeration import reduced_cores
from kb.questions.redundancy import redundant
from kb.results.answer import Answer
from kb.results.check import CheckReport, Finding
from kb.results.explanation import Explanation
from solvers.budget import Budget
from solvers.method import Method


class CheckOptions(NamedTuple):
    """The arguments of `KnowledgeBase.check`. `kept` and `costs` name entries by index."""

    conflicts: int
    redundant: bool
    reasons: bool
    kept: Set[int]
    costs: Mapping[int, Fraction]
    most_traced: int | None


def check(
    session: Session,
    baseline: Session | None,
    options: CheckOptions,
    method: Method,
    budget: Budget,
) -> CheckReport:
    """What is found before the time runs out is kept."""
    found = CheckReport(has_baseline=baseline is not None)
    try:
        found.consistent = session.consult(is_consistent, budget, method)
        if found.consistent:
            found.all_conflicts = True
            session.consult(
                _lint, budget, method, found, _Baseline(baseline, method, budget), options
            )
        else:
            snapshot = session.consult(Snapshot.of_engine, budget)
            _list_conflicts(snapshot, baseline, method, budget, found, options)
    except UndecidedError:
        found.cut_short = str(budget.expired())
    return found


def _list_conflicts(
    snapshot: Snapshot,
    baseline: Session | None,
    method: Method,
    budget: Budget,
    found: CheckReport,
    options: CheckOptions,
) -> None:
    add = partial(_add_conflict, found, bool(snapshot.gates), method, budget)
    conflicts, most = reduced_cores(snapshot, method, budget, add), options.conflicts
    next(conflicts, None)
    kept, given = options.kept, options.costs
    costs: dict[int, int | Fraction] = dict(given)
    if baseline is not None:
        new = found.new_rules = baseline.consult(_new_rules, budget, method, snapshot)
        is_new = [entry.sentence in new for entry in budget.paced(snapshot.entries)]
        # Unless its cost is given, an old rule costs more than all the new ones together.
        high = 1 + sum(given.get(index, 1) for index, each in enumerate(is_new) if each)
        costs = {index: high for index, each in enumerate(is_new) if not each} | costs
    found.repair = next(repairs(snapshot, method, budget, kept, costs), None)
    if most > 1:
        while len(found.conflicts) < most and next(conflicts, None) is not None:
            pass
        are_minimal = all(each is None or each.minimal for each in found.counting_arguments)
        found.all_conflicts = are_minimal and len(found.conflicts) < most


def _add_conflict(
    found: CheckReport, has_sums: bool, method: Method, budget: Budget, core: list[Entry]
) -> list[int]:
    """Reports a conflict within the core, and returns its positions there."""
    answer = Answer(FALSE, True, None, True, None)
    counted = explain_core(core, answer, budget) if has_sums else None
    try:
        needed = extract_mus(core, TRUE, method, budget, counted is not None)
    except UndecidedError as error:
        if counted is None:
            raise
        found.conflicts.append(list(counted.premises))
        found.counting_arguments += (replace(counted, cut_short=str(error)),)
        budget.check()
        cited = set(map(id, counted.premises))
        return [position for position, entry in enumerate(core) if id(entry) in cited]
    conflict = [core[position] for position in needed]
    found.conflicts.append(conflict)
    if counted is not None and len(counted.premises) == len(conflict) == len(core):
        steps = counted.steps
    else:
        steps = counting_argument(conflict, FALSE, budget)
    found.counting_arguments += (Explanation(answer, conflict, steps) if steps else None,)
    return needed


def _new_rules(old: Engine, budget: Budget, method: Method, snapshot: Snapshot) -> set[Sentence]:
    """Those that the baseline does not entail; or if it is inconsistent, does not state."""
    stated = {entry.sentence for entry in budget.paced(Entries.of(old))}
    others = [
        each.sentence for each in budget.paced(snapshot.entries) if each.sentence not in stated
    ]
    if not is_consistent(old, budget, method):
        return set(others)
    return {
        rule
        for rule in tracked(others, "comparing with the baseline")
        if refuted_by(old, budget, rule, method) is not None
    }


class _Baseline:
    """A finding is old if its claim held there, so the two may be in different formats."""

    def __init__(self, session: Session | None, method: Method, budget: Budget) -> None:
        self._session, self._method, self._budget = session, method, budget
        try:
            self.forced = session.consult(backbone, budget, method) if session else None
        except InconsistentError:
            raise ArgumentError("the baseline is inconsistent, so nothing would be new") from None

    def has(self, finding: Finding) -> bool:
        if self._session is None:
            return False
        feature = self._session.store.features.get(finding.symbol or "")
        was_dead = self.forced is not None and self.forced.get(finding.symbol or "") is False
        if was_dead or (feature and feature.group == "mandatory"):
            return False
        return self._session.consult(refuted_by, self._budget, finding.claim, self._method) is None

    def lacks(self, rule: Entry) -> bool:
        if self._session is None:
            return False
        return (
            self._session.consult(refuted_by, self._budget, rule.sentence, self._method) is not None
        )

    def redundant_test(self) -> Callable[[Entry], bool]:
        if self._session is None:
            return lambda _: False
        snapshot = self._session.consult(Snapshot.of_engine, self._budget)
        sentences = {entry.sentence for entry in redundant(snapshot, self._method, self._budget)}
        return lambda entry: entry.sentence in sentences


def _lint(
    engine: Engine,
    budget: Budget,
    method: Method,
    found: CheckReport,
    old: _Baseline,
    options: CheckOptions,
) -> None:
    findings = found.findings
    forced = found.forced = backbone(engine, budget, method)
    try:
        findings += forced_findings(engine, budget, method, forced, old.forced)
        for search in (false_optionals, vacuous_rules):
            for finding in search(engine, budget, method, forced):
                if not old.has(finding):
                    findings.append(finding)
        if options.redundant:
            was_redundant = old.redundant_test()
            entries = redundant(Snapshot.of_engine(engine, budget), method, budget)
            found.redundant = [
                entry
                for entry in entries
                if not was_redundant(entry) and not is_of_tree(entry, engine.store.features)
            ]
            findings += [
                Finding("redundant", each.sentence, None, each) for each in found.redundant
            ]
    finally:
        _rank(findings, found.has_baseline)
    shown: Counter[str] = Counter()
    finder = PremiseFinder(engine, method, budget)
    for finding in tracked(findings, "tracing findings"):
        shown[finding.kind] += 1
        if options.most_traced is None or shown[finding.kind] <= options.most_traced:
            is_unsure = finding.symbol and found.has_baseline and not finding.is_secondary
            if finding.rule is None or (is_unsure and not old.lacks(finding.rule)):
                rules = finder.premises_for(finding.claim)[::-1]
                finding.rule = next(chain(filter(old.lacks, rules), rules), None)
            if options.reasons:
                _explain(engine, budget, method, finding)


def _rank(findings: list[Finding], has_baseline: bool) -> None:
    """Groups by kind. With a baseline, the kind whose cause forces the most comes first."""
    weights = dict.fromkeys(KINDS, 0)
    for each in findings if has_baseline else ():
        weights[each.kind] = max(weights[each.kind], (not each.is_secondary) + len(each.forces))
    findings.sort(
        key=lambda each: (
            -weights[each.kind],
            KINDS.index(each.kind),
            each.is_secondary,
            -len(each.forces),
        )
    )


def _explain(engine: Engine, budget: Budget, method: Method, finding: Finding) -> None:
    if finding.kind == "redundant":
        others = engine.store.copy()
        others.entries = dict(
            enumerate(
                (each for each in Entries.of(engine) if each is not finding.rule), others.next_key
            )
        )
        engine = Engine(others)
        engine.prepare((), budget)
    engine.remove_query(budget)
    finding.reason = explainer(None)(engine, budget, finding.claim, method, None)
