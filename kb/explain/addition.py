"""Refutes sentences by adding their inequalities: a Farkas proof, arranged for a reader.

Some inequalities give a least value for a sum, and the others a smaller greatest value. The linear
relaxation only proposes the multipliers. The result is checked in exact numbers.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from cnf.rewriting.junctions import negated
from cnf.sentence import Sentence
from cnf.text.numbers import common_denominator, plain
from kb.explain.inequalities import Inequalities, Stated
from kb.results.explanation.data import Addend
from solvers.budget import Budget
from solvers.linear.farkas import refuting_sum
from solvers.linear.rows import Row

_ROUNDS_OF_ASCENT = 3


class Addition(NamedTuple):
    """Each addend with the indices of its sentences, and the known symbols that are used."""

    addends: list[tuple[Addend, tuple[int, ...]]]
    names: list[str]


def add_up(
    sentences: Sequence[Sentence], known: Mapping[str, bool], budget: Budget
) -> Addition | None:
    system = Inequalities(sentences, known, budget)
    if not system.sums and not system.has_groups:
        return None
    for candidates in (system.sums, system.sums + system.clauses)[: 1 + bool(system.clauses)]:
        opened = [(each, _open_row(each.row, system.values)) for each in candidates]
        opened = [(each, row) for each, row in opened if row.bound > 0]
        rows = [row for _, row in opened]
        if multipliers := _multipliers(rows, budget):
            used = [
                (*pair, times) for pair, times in zip(opened, multipliers, strict=True) if times
            ]
            return _arranged(system, _in_users_units(used, budget))
    return None


def _open_row(row: Row, values: Mapping[int, bool]) -> Row:
    """Without the atoms whose value is known."""
    terms = [term for term in row.terms() if abs(term[0]) not in values]
    reached = sum(weight for each, weight in row.terms() if values.get(abs(each)) == (each > 0))
    return Row(tuple(each for each, _ in terms), tuple(w for _, w in terms), row.bound - reached)


def _multipliers(rows: list[Row], budget: Budget) -> list[int] | None:
    """The plain sum is tried first: it is the easiest to read, and needs no solver."""
    for index, row in enumerate(rows):
        if sum(row.weights) < row.bound:
            return [int(each == index) for each in range(len(rows))]
    ones = [1] * len(rows)
    if _excess(rows, ones) > 0:
        return ones
    found = {id(row): times for times, row in refuting_sum(rows, budget)} if len(rows) > 1 else {}
    return [found.get(id(row), 0) for row in rows] if found else None


def _combined(rows: Sequence[Row], multipliers: Sequence[int]) -> tuple[dict[int, int], int]:
    """The coefficient of each variable in the sum of the rows, and its bound."""
    coefficients: dict[int, int] = defaultdict(int)
    bound = 0
    for row, times in zip(rows, multipliers, strict=True):
        bound += times * (row.bound - sum(weight for each, weight in row.terms() if each < 0))
        for literal, weight in row.terms():
            coefficients[abs(literal)] += times * (weight if literal > 0 else -weight)
    return coefficients, bound


def _excess(rows: Sequence[Row], multipliers: Sequence[int]) -> int:
    """By how much the sum of the rows misses its bound at best."""
    coefficients, bound = _combined(rows, multipliers)
    return bound - sum(each for each in coefficients.values() if each > 0)


def _in_users_units(
    used: list[tuple[Stated, Row, int]], budget: Budget
) -> list[tuple[Stated, Fraction]]:
    """Multipliers of the rows as integers. If it can, it takes the longest weighted sum just once,
    so that the totals are in that sum's units, such as prices."""
    stated, rows, given = zip(*used, strict=True)
    weighted = [index for index, each in enumerate(stated) if each.is_weighted]
    if weighted:
        anchor = max(weighted, key=lambda index: len(stated[index].row.literals))
        rounded = [round(Fraction(each, given[anchor])) for each in given]
        _ascend(rows, rounded, anchor, budget)
        if _excess(rows, rounded) > 0:
            pairs = zip(stated, rounded, strict=True)
            return [(each, times * stated[anchor].unit) for each, times in pairs if times]
    shown = [times / each.unit for each, times in zip(stated, given, strict=True)]
    scale = common_denominator(shown)
    factor = Fraction(scale, gcd(*(int(each * scale) for each in shown)))
    return [(each, times * factor) for each, times in zip(stated, given, strict=True)]


def _ascend(rows: Sequence[Row], multipliers: list[int], anchor: int, budget: Budget) -> None:
    """Coordinate ascent on the excess. A choice of one option then costs just the cheapest."""
    coefficients, _ = _combined(rows, multipliers)
    for index in [each for each in range(len(rows)) if each != anchor] * _ROUNDS_OF_ASCENT:
        budget.check()
        row, old = rows[index], multipliers[index]
        # Each literal starts to count against the excess at some multiplier.
        turns = sorted(
            (old + (-coefficients[each] if each > 0 else coefficients[-each]) // weight, weight)
            for each, weight in row.terms()
        )
        slope = row.bound
        for turn, weight in turns:
            if (slope := slope - weight) <= 0:
                multipliers[index] = max(0, turn)
                break
        for each, weight in row.terms():
            change = (multipliers[index] - old) * weight
            coefficients[abs(each)] += change if each > 0 else -change


def _arranged(system: Inequalities, used: list[tuple[Stated, Fraction]]) -> Addition:
    def shown(variable: int) -> Sentence:
        atom = system.atoms[variable - 1]
        return atom if system.counted.get(variable, variable) > 0 else negated(atom)

    addends = []
    names: list[str] = []
    surplus: dict[int, Fraction] = defaultdict(Fraction)  # of the least sum over the greatest
    for (row, given, unit, _), times in used:
        weights, bound = {}, row.bound
        for literal, weight in row.terms():
            is_counted = system.counted.get(abs(literal), abs(literal)) == literal
            weights[abs(literal)] = weight if is_counted else -weight
            bound -= 0 if is_counted else weight
            surplus[abs(literal)] += times * weights[abs(literal)]
        at_least = bound > 0 or (bound == 0 and max(weights.values(), default=0) > 0)
        scale = unit if at_least else -unit
        terms = tuple((plain(weight * scale), shown(each)) for each, weight in weights.items())
        addend = Addend("rule", at_least, plain(bound * scale), terms, plain(times / unit))
        addends.append((addend, row.sources))
        names += given
    for origin, at_least, variables in _remainders(system, surplus):
        if variables:
            terms = tuple((plain(abs(surplus[each])), shown(each)) for each in variables)
            total = 0 if origin == "false" else sum(abs(surplus[each]) for each in variables)
            addends.append((Addend(origin, at_least, plain(total), terms), ()))
        if origin != "unlimited":
            names += [name for each in variables for name in system.names_in(shown(each))]
    if sum(each.total if each.at_least else -each.total for each, _ in addends) <= 0:
        raise AssertionError("the inequalities do not add up to a contradiction")
    return Addition(addends, list(dict.fromkeys(names)))


def _remainders(
    system: Inequalities, surplus: Mapping[int, Fraction]
) -> Iterator[tuple[str, bool, list[int]]]:
    """Bounds on the atoms that do not cancel, so that none counts more in the least sum."""
    values = {
        each: value == (system.counted.get(each, each) > 0) for each, value in system.values.items()
    }
    over = [each for each, amount in surplus.items() if amount > 0]
    yield "true", True, [each for each in surplus if surplus[each] < 0 and values.get(each)]
    yield "false", False, [each for each in over if values.get(each) is False]
    yield "unlimited", False, [each for each in over if values.get(each) is not False]
