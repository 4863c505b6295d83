"""The agenda of forward chaining and the goal tree of backward chaining."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from kb.results.describe import indent
from kb.results.explanation.data import ExplanationData, Pop

_OUTCOMES = {
    "proved": "",
    "failed": ": fails",
    "fact": ": a fact",
    "no rule": ": fails, since no rule concludes it",
    "cycle": ": fails, since it is a goal already",
    "proved before": ": proved above",
    "failed before": ": fails, as above",
}


def trace_lines(explanation: ExplanationData) -> Iterator[str]:
    if explanation.agenda:
        yield f"agenda: {_agenda(explanation.agenda[0])}"
    for pop in explanation.agenda[1:]:
        fired = "".join(f"; {rule} fires" for rule in pop.fired)
        yield f"  take {pop.symbol}{fired}; agenda: {_agenda(pop)}"
    if explanation.goals:
        yield "goals:"
    for depth, goal, rule, outcome in explanation.goals:
        yield f"  {indent(depth)}{goal}{'' if rule is None else f', by {rule}'}{_OUTCOMES[outcome]}"


def trace_json(explanation: ExplanationData) -> dict[str, Any]:
    agenda = [
        {
            "take": _text(pop.symbol),
            "fired": list(map(str, pop.fired)),
            "next": list(map(str, pop.agenda)),
            "waiting": pop.waiting,
        }
        for pop in explanation.agenda
    ]
    goals = [
        {"depth": depth, "goal": str(goal), "rule": _text(rule), "outcome": outcome}
        for depth, goal, rule, outcome in explanation.goals
    ]
    return {name: lines for name, lines in [("agenda", agenda), ("goals", goals)] if lines}


def _agenda(pop: Pop) -> str:
    hidden = pop.waiting - len(pop.agenda)
    shown = ", ".join(map(str, pop.agenda)) or "empty"
    return f"{shown}, and {hidden:,} more" if hidden else shown


def _text(value: object) -> str | None:
    return None if value is None else str(value)
