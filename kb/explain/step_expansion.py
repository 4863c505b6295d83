"""Expands into smaller steps each inference that three-valued evaluation does not confirm."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from cnf.entry import Entry
from cnf.errors import UndecidedError
from cnf.rewriting.junctions import conjuncts, literals_in, negated, signed
from cnf.sentence import Iff, Implies, NamedLiteral, Not, Sentence, Symbol, size_of
from kb.explain.derivation import (
    DEEPEST_CASE,
    Derivation,
    Goal,
    Inference,
    Known,
    Rule,
    in_order,
    infer,
    suppositions_of,
)
from kb.explain.propagators import Given, Indices, Propagation
from kb.explain.three_valued import evaluated, forced_by_evaluation
from solvers.budget import Budget

_MOST_CASES = 32  # for one inference
_LARGEST_EXPANDED = 3000  # nodes
_FIRST_CASE = DEEPEST_CASE + 3  # inside every case of the derivation itself


def expand_steps(last: Inference, premises: Sequence[Entry], budget: Budget) -> None:
    """Changes the inferences in place."""
    parts: dict[int, _Parts] = {}
    for inference in list(in_order(last, budget)):
        index = inference.premise
        if index is not None:
            budget.check()
            if index not in parts:
                parts[index] = _Parts(premises[index].sentence)
            if parts[index].by_name:
                _expand(inference, index, parts[index], budget)
    if not any(each.by_name for each in parts.values()):
        return
    for inference in list(in_order(last, budget)):
        if inference.part is not None:
            _show_other_side(inference, inference.part)
    _merge_duplicates(last, budget)


def _merge_duplicates(last: Inference, budget: Budget) -> None:
    """Two inferences that are expanded separately may reach the same conclusion."""
    said: dict[object, list[Inference]] = {}
    replacement: dict[Inference, Inference] = {}
    for each in list(in_order(last, budget)):
        if each.rule != "supposed":
            each.earlier = tuple(replacement.get(one, one) for one in each.earlier)
            each.supposed = suppositions_of(each.earlier, each.closes)
        if each.rule != "supposed" and not isinstance(each.conclusion, Goal):
            alike = said.setdefault(each.conclusion, [])
            replacement[each] = next(
                (one for one in alike if {*one.supposed} <= {*each.supposed}), each
            )
            alike.append(replacement[each])


class _Parts:
    """The conjuncts of a premise. Empty if three-valued evaluation is complete for the premise."""

    def __init__(self, premise: Sentence) -> None:
        self.each: list[Sentence] = []
        self.by_name: dict[str, list[Sentence]] = {}
        self.size = size_of(premise)
        if literals_in(premise) > len(premise.symbols) or len(conjuncts(premise)) > 1:
            self.each = [part if sign else Not(part) for part, sign in conjuncts(premise)]
        for part in self.each:
            for name in part.symbols:
                self.by_name.setdefault(name, []).append(part)


def _expand(inference: Inference, index: int, parts: _Parts, budget: Budget) -> None:
    known = _known(inference)
    given = {name: value for name, (value, _) in known.items()}
    goal = inference.conclusion if isinstance(inference.conclusion, tuple) else None
    if goal:
        candidates = parts.by_name[goal[0]]
    elif known:
        candidates = parts.by_name[next(iter(known))]
    else:
        candidates = parts.each
    for part in candidates:
        if _shows(part, given, goal):
            inference.part = part
            return
    try:
        if parts.size > _LARGEST_EXPANDED:
            raise UndecidedError
        rules = [
            Rule(list(part.symbols), partial(_propagate, part, part.symbols, budget), index, part)
            for part in parts.each
        ]
        expanded = _derive(Derivation(rules, known, _MOST_CASES, budget), len(rules), goal)
    except UndecidedError:
        budget.check()
        inference.rule = "search"
    else:
        for field in ("rule", "premise", "earlier", "closes", "part"):
            setattr(inference, field, getattr(expanded, field))


def _derive(derivation: Derivation, rules: int, goal: NamedLiteral | None) -> Inference:
    end = derivation.propagate(range(rules))
    if goal is None:
        return end or derivation.split(_FIRST_CASE, _FIRST_CASE)
    name, value = goal
    if name in derivation.known:
        return derivation.known[name][1]
    supposition, end = derivation.case((name, not value), _FIRST_CASE, _FIRST_CASE)
    return infer(goal, "lemma", [end], closes=(supposition,))


def _known(inference: Inference) -> Known:
    causes = ((each.conclusion, each) for each in inference.earlier)
    return {said[0]: (said[1], each) for said, each in causes if isinstance(said, tuple)}


def _shows(part: Sentence, given: Mapping[str, bool], goal: NamedLiteral | None) -> bool:
    """Whether three-valued evaluation forces the goal or, with no goal, finds a conflict."""
    values = evaluated(part, given)
    is_false = values[id(part)] is False
    return is_false if goal is None else not is_false and goal in forced_by_evaluation(part, values)


def _needed(part: Sentence, given: Mapping[str, bool], goal: NamedLiteral | None) -> list[str]:
    needed = dict(given)
    for name in reversed(list(given)):
        del needed[name]
        if not _shows(part, needed, goal):
            needed[name] = given[name]
    return [name for name in given if name in needed]


def _propagate(
    part: Sentence, names: Sequence[str], budget: Budget, indexed: Given, _: Indices
) -> Propagation:
    given = {names[index]: value for index, value in indexed}

    def causes(goal: NamedLiteral | None) -> Indices:
        budget.check()
        return tuple(map(names.index, _needed(part, given, goal)))

    values = evaluated(part, given)
    if values[id(part)] is False:
        return Propagation(causes(None))
    # If both values of a symbol are forced, keep the first. The next call finds the conflict.
    forced = dict(reversed(list(forced_by_evaluation(part, values))))
    return Propagation(
        None,
        tuple(
            (names.index(name), value, causes((name, value)))
            for name, value in reversed(forced.items())
        ),
    )


def _show_other_side(inference: Inference, part: Sentence) -> None:
    """In a sentence such as `A <=> ~A & B`, deriving one side from the other is a step too."""
    top, positive = signed(part)
    if not positive or not isinstance(top, Iff | Implies) or size_of(top) > _LARGEST_EXPANDED:
        return
    left, right = top.args
    if set(left.symbols).isdisjoint(right.symbols):
        return
    known = _known(inference)
    given = {name: value for name, (value, _) in known.items()}
    goal = inference.conclusion if isinstance(inference.conclusion, tuple) else None
    sides = [(left, right), (negated(right), negated(left))]
    sides += [(right, left), (negated(left), negated(right))] if type(top) is Iff else []
    for ground, shown in sorted(sides, key=lambda each: size_of(each[0])):
        is_compound = type(signed(shown)[0]) is not Symbol
        if is_compound and _shows(Not(ground), given, None) and _shows(shown, given, goal):
            grounds = [known[name][1] for name in _needed(Not(ground), given, None)]
            side = infer(shown, "forward", grounds, inference.premise)
            side.part = part
            inference.earlier = (side, *(known[name][1] for name in _needed(shown, given, goal)))
            inference.premise = inference.part = None
            return
