"""Derivations whose lines are whole sentences, and how they become numbered steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from cnf.entry import Entry
from cnf.sentence import And, Implies, Sentence
from kb.results.explanation import Step, StepContext

Scope = tuple["Line", ...]  # the suppositions in force, outermost first

# A conditional is best derived just before it is used.
_MINOR_FIRST = ("modus ponens", "modus tollens")


@dataclass(eq=False, slots=True)
class Line:
    """`rule` is that of a `Step`, or "premise" or "supposed".

    A ground whose scope is deeper than the line's own ends a supposition that the line closes.
    """

    claim: Sentence
    rule: str
    grounds: tuple[Line, ...] = ()
    scope: Scope = ()
    name: str | None = None
    cost: int = field(init=False)  # the size of its derivation as a tree

    def __post_init__(self) -> None:
        self.cost = 1 + sum(ground.cost for ground in self.grounds)


def lines_under(last: Line, outermost: Scope = ()) -> list[Line]:
    """Each line after its grounds. The lines of a supposition come just before it is closed."""
    found: dict[Line, None] = {}

    def visit(line: Line) -> None:
        if line not in found:
            for ground in reversed(line.grounds) if line.name in _MINOR_FIRST else line.grounds:
                visit(ground)
            found[line] = None

    visit(last)
    derived = [line for line in found if line.rule not in ("premise", "supposed")]

    def listed(scope: Scope) -> list[Line]:
        lines = []
        for line in derived:
            if line.scope == scope:
                for ground in line.grounds:
                    lines += listed(ground.scope) if len(ground.scope) > len(scope) else []
                lines.append(line)
        return lines

    return listed(outermost)


def as_steps(last: Line, premises: Sequence[Entry]) -> list[Step]:
    steps: dict[Line, Step] = {}
    for line in lines_under(last):
        cited = {each.claim for each in line.grounds if each.rule == "premise"}
        given = tuple(each.claim for each in line.grounds if each.rule == "supposed")
        earlier = {steps[each].number: steps[each] for each in line.grounds if each in steps}
        supposed = [each.claim for each in line.scope]
        steps[line] = Step(
            len(steps) + 1,
            Implies(And(supposed), line.claim) if supposed else line.claim,
            line.rule,
            tuple(entry for entry in premises if entry.sentence in cited),
            tuple(earlier[number] for number in sorted(earlier)),
            _setting=StepContext(line.claim, tuple(zip(supposed)), given, None, None),
            name=line.name,
        )
    return list(steps.values())
