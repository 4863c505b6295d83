"""Exact reasoning with equations, whose weights may be far beyond floating point.

Divisibility: if all but a few weights of an equation are multiples of m, those few terms must
match its constant modulo m. That may fix a variable, or tie two together, which is substituted.
Cancellation: multiples of equations and of binary clauses are added to a row so that terms cancel,
in the hope that the row can then no longer hold.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product
from math import gcd

from solvers.linear.rows import Row, normalized, tightened

_MOST_ENUMERATED = 3
_MOST_ADDED = 4  # equations, to one row
_MOST_WORK = 100_000  # terms visited


class Equations:
    """Fills `lemmas` with clauses that follow from the rows and the binary clauses."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows = [normalized(row.terms(), row.bound) for row in rows]
        known = set(self._rows)
        self.equations = [
            row for row in self._rows if row.literals[0] > 0 and _opposite(row) in known
        ]
        self.lemmas: list[list[int]] = []
        self._equal: dict[int, int] = {}  # to a literal of a lower variable
        self._true: set[int] = set()
        self._work = 0

    def refute(self, pairs: Iterable[Sequence[int]]) -> Generator[int, None, bool]:
        """Yields its effort, and returns True if there is no model."""
        binary = {(min(pair), max(pair)) for pair in pairs}
        for first, second in sorted(binary):
            if (-second, -first) in binary:
                self._tie(first, -second)
        pending, equations = True, self.equations
        while pending and self._work < _MOST_WORK:
            known = len(self._equal) + len(self._true)
            for index, equation in enumerate(equations):
                equations[index] = self._substituted(equation)
                yield 20 + 3 * len(equation.literals)
                if not self._divide(equations[index]):
                    return True
            pending = len(self._equal) + len(self._true) > known
        implied = defaultdict(list)
        for pair in sorted(binary):
            first, second = map(self._representative, pair)
            implied[-first].append(second)
            implied[-second].append(first)
        containing = defaultdict(list)
        for index, equation in enumerate(equations):
            for literal in equation.literals:
                containing[abs(literal)].append(index)
        for row in self._rows:
            before, row, used = self._work, self._substituted(row), set[int]()
            while row.bound > 0 and self._work < 2 * _MOST_WORK:
                if _reach(row, implied) < row.bound:
                    return True
                sharing = (i for each in row.literals for i in containing[abs(each)][:_MOST_ADDED])
                counts = Counter(index for index in sharing if index not in used)
                if not counts or len(used) == _MOST_ADDED:
                    break
                index = counts.most_common(1)[0][0]
                used.add(index)
                row = self._cancelled(row, equations[index])
            yield 2 * (self._work - before)
        return False

    def _representative(self, literal: int) -> int:
        path = []
        while literal in self._equal:
            path.append(literal)
            literal = self._equal[literal]
        for each in path:
            self._equal[each], self._equal[-each] = literal, -literal
        return literal

    def _tie(self, first: int, second: int) -> None:
        low, high = sorted(map(self._representative, (first, second)), key=abs)
        if abs(low) != abs(high) and self._true.isdisjoint((high, -high)):
            self._equal[high], self._equal[-high] = low, -low

    def _substituted(self, row: Row) -> Row:
        self._work += len(row.literals)
        terms, true = [(self._representative(each), w) for each, w in row.terms()], self._true
        bound = row.bound - sum(weight for each, weight in terms if each in true)
        return normalized(((x, w) for x, w in terms if x not in true and -x not in true), bound)

    def _divide(self, equation: Row) -> bool:
        """False if the equation has no solution."""
        for few, modulus in _exceptions(equation):
            solutions = [
                {each if is_true else -each for (each, _), is_true in zip(few, values, strict=True)}
                for values in product((0, 1), repeat=len(few))
                if (sum(w * v for (_, w), v in zip(few, values, strict=True)) - equation.bound)
                % modulus
                == 0
            ]
            if not solutions:
                return False
            if forced := set.intersection(*solutions):
                self._true |= forced
                self.lemmas += [[each] for each in sorted(forced)]
                return True
            for first, second in combinations(sorted(solutions[0]), 2):
                if all((first in each) == (second in each) for each in solutions):
                    self._tie(first, second)
                    self.lemmas += [[first, -second], [-first, second]]
                    return True
        return True

    def _cancelled(self, row: Row, equation: Row) -> Row:
        """The row plus the multiple of the equation that cancels the most terms."""
        self._work += len(row.literals) + len(equation.literals)
        weights = dict(row.terms()) | {-each: -weight for each, weight in row.terms()}
        ratios: Counter[tuple[int, int]] = Counter()
        for literal, weight in equation.terms():
            if literal in weights:
                common = gcd(weight, weights[literal])
                ratios[weight // common, -weights[literal] // common] += 1
        (own, other), _ = ratios.most_common(1)[0]
        terms = [(each, own * weight) for each, weight in row.terms()]
        terms += [(each, other * weight) for each, weight in equation.terms()]
        total = normalized(terms, own * row.bound + other * equation.bound)
        return tightened(total) if gcd(*total.weights) > 1 else total


def _reach(row: Row, implied: Mapping[int, list[int]]) -> int:
    """An upper bound on the sum. Two literals that exclude each other share their common weight."""
    weights, total = dict(row.terms()), sum(row.weights)
    for literal in row.literals:
        for other in implied.get(literal, ()):
            if -other != literal and (shared := min(weights[literal], weights.get(-other, 0))):
                weights[literal] -= shared
                weights[-other] -= shared
                total -= shared
    return total


def _opposite(row: Row) -> Row:
    """The same sum is at most the bound."""
    return Row(tuple([-each for each in row.literals]), row.weights, sum(row.weights) - row.bound)


def _exceptions(equation: Row) -> Iterator[tuple[list[tuple[int, int]], int]]:
    """A few terms, and a modulus that divides all the other weights."""
    by_size = sorted(equation.terms(), key=lambda term: term[1])
    by_twos = sorted(by_size, key=lambda term: term[1] & -term[1])
    for count in range(min(_MOST_ENUMERATED, len(by_size)) + 1):
        for terms in (by_size, by_twos):
            modulus = gcd(*(weight for _, weight in terms[count:]))
            if modulus != 1:
                yield terms[:count], modulus or sum(equation.weights) + abs(equation.bound) + 1
