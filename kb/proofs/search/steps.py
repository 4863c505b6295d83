"""A proof as a tree of steps. A leaf names a sentence that is on an earlier line."""

from __future__ import annotations

from typing import NamedTuple

from kb.proofs.search.formulas import Formula

GIVEN = "given"  # a leaf
CUT = "cut"  # its last part, after the other parts have been proved as lemmas


class Step(NamedTuple):
    formula: Formula
    rule: str
    parts: tuple[Step, ...]
    cost: int  # in lines, if none were shared
    needs: int  # a bit for each formula that must be on an earlier line

    def uses(self, formula: Formula) -> bool:
        return bool(self.needs >> formula & 1)


def given(formula: Formula) -> Step:
    return Step(formula, GIVEN, (), 0, 1 << formula)


def infer(formula: Formula, rule: str, *parts: Step) -> Step:
    cost, needs = 1, 0
    for part in parts:
        cost += part.cost
        needs |= part.needs
    return Step(formula, rule, parts, cost, needs)


def subproof(assumption: Formula, body: Step) -> Step:
    """A step whose formula is the assumption. A body that is on an earlier line is reiterated."""
    reiterates = body.rule == GIVEN and body.formula != assumption
    cost = 1 + body.cost + reiterates
    return Step(assumption, "AS", (body,), cost, body.needs & ~(1 << assumption))


def cut(lemmas: list[Step], body: Step) -> Step:
    cost, needs, proved = body.cost, 0, 0
    for lemma in lemmas:
        cost += lemma.cost
        needs |= lemma.needs
        proved |= 1 << lemma.formula
    return Step(body.formula, CUT, (*lemmas, body), cost, needs | body.needs & ~proved)
