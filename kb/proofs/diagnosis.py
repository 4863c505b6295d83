"""More about a wrong line: whether it follows at all, and a rule that would have given it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cnf.sentence import And, Implies, Sentence
from kb.proofs.binary import binary
from kb.proofs.checker import Scope
from kb.proofs.rules import DERIVED, RULES, Binding, Cited, justifies, match
from kb.proofs.wording import justification
from kb.results.answer import Assignment
from kb.results.describe import first_few, literals
from kb.results.proofs.line import Citation, ProofLine
from kb.sentences import valid

_MOST_SEARCHED = 150  # of the latest lines and subproofs
_MOST_SHOWN = 20


class Diagnosis(NamedTuple):
    follows: bool | None = None
    counterexample: Assignment[bool] | None = None
    suggestion: str | None = None
    remark: str = ""


def diagnose(
    line: ProofLine, scope: Scope, given: Sequence[Sentence], basic: bool, timeout: float | None
) -> Diagnosis:
    """`given` has the premises and the open assumptions."""
    answer = valid(Implies(And(given), line.sentence), timeout=timeout)
    grounds = "the premises and open assumptions" if line.depth else "the premises"
    if answer.entailed is None:
        return Diagnosis(remark=f"The time ran out on whether it follows from {grounds}")
    if (model := answer.counterexample) is not None:
        if line.rule not in RULES and not line.citations:
            return Diagnosis()  # It may be meant as a premise or an assumption.
        row = first_few(literals(model, model), _MOST_SHOWN) or "no symbols to set"
        remark = f"It does not follow from {grounds} (counterexample: {row}){_spacing(model)}"
        return Diagnosis(False, Assignment(model), None, remark)
    suggestion = right_rule(line, scope, basic)
    if suggestion == justification(line.rule, line.citations):
        return Diagnosis(follows=True)  # Only its place is wrong.
    how = f": write {suggestion}" if suggestion else ", but it needs more steps"
    return Diagnosis(True, None, suggestion, f"It does follow from {grounds}{how}")


def _spacing(model: Mapping[str, bool]) -> str:
    joined = next((name for name in model if re.fullmatch(r"[A-Z]\d*(v[A-Z]\d*)+", name)), None)
    return f". {joined} is one symbol: put spaces around v for 'or'" if joined else ""


def right_rule(line: ProofLine, scope: Scope, basic: bool) -> str | None:
    """A right justification, with the same citations or the same rule if there is such a one."""
    rules = [rule for rule in RULES if not (basic and rule in DERIVED)]
    sentence = binary(line.sentence)
    if all(each in scope.citable for each in line.citations):
        cited = [scope.citable[each] for each in line.citations]
        for rule in rules:
            if justifies(rule, cited, sentence):
                return justification(rule, line.citations)
    latest = dict(list(scope.citable.items())[: -_MOST_SEARCHED - 1 : -1])
    for rule in sorted(rules, key=lambda rule: rule != line.rule):
        for form in RULES[rule]:
            binding: Binding = {}
            if match(form.result, sentence, binding) and (
                found := _citations(form.cited, binding, latest)
            ):
                return justification(rule, found)
    return None


def _citations(
    schemas: Sequence[Cited], binding: Binding, citable: Mapping[Citation, Cited]
) -> list[Citation] | None:
    if not schemas:
        return []
    for citation, cited in citable.items():
        extended = dict(binding)
        if match(schemas[0], cited, extended):
            rest = _citations(schemas[1:], extended, citable)
            if rest is not None:
                return [citation, *rest]
    return None
