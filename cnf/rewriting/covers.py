"""The shortest sum of prime implicants for a truth table, as in Quine and McCluskey."""

from __future__ import annotations

from functools import cache, reduce
from operator import and_

from cnf.rewriting.rows import columns_of, every_row
from cnf.support.limits import Check

# A conjunction. The symbol at index i is i + 1, and its negation is -i - 1.
Cube = frozenset[int]

_MOST_BRANCHES = 1500


def shortest_cover(true: int, false: int, width: int) -> list[Cube]:
    """Cubes that hold in the `true` rows and in none of the `false`. The rest are don't-cares.

    It has the fewest literals, unless proving that takes too many branches.
    """
    primes = prime_implicants(true, false, width)
    rows = [1 << row for row in range(1 << width) if true >> row & 1]
    choices = sorted(
        ((row, [each for each in primes if each[1] & row]) for row in rows),
        key=lambda each: len(each[1]),
    )
    best: list[Cube] = []
    least, branches = width * len(rows) + 1, _MOST_BRANCHES

    def search(chosen: list[Cube], cost: int, uncovered: int) -> None:
        nonlocal best, least, branches
        branches -= 1
        if not uncovered:
            if cost < least:
                best, least = chosen, cost
            return
        options = next(options for row, options in choices if row & uncovered)
        for cube, covered in sorted(
            options, key=lambda each: len(each[0]) / (each[1] & uncovered).bit_count()
        ):
            if cost + len(cube) + lower_bound(uncovered & ~covered) < least:
                search([*chosen, cube], cost + len(cube), uncovered & ~covered)
            if branches <= 0:
                return

    def lower_bound(uncovered: int) -> int:
        """Rows that have no prime implicant in common each need their own."""
        bound = 0
        for row, cheapest, reach in bounds:
            if row & uncovered:
                bound, uncovered = bound + cheapest, uncovered & ~reach
        return bound

    bounds = [
        (
            row,
            min(len(cube) for cube, _ in options),
            reduce(int.__or__, (covered for _, covered in options)),
        )
        for row, options in choices
    ]
    search([], 0, true)
    return best


def prime_implicants(
    true: int, false: int, width: int, check: Check = None
) -> list[tuple[Cube, int]]:
    """Each minimal cube that holds in no `false` row, with the `true` rows in which it holds."""
    columns = columns_of(width)
    return [
        (cube, reduce(and_, (columns[abs(one) - 1][one > 0] for one in cube), true))
        for cube in sorted(_primes(every_row(width) ^ false, width, check), key=sorted)
    ]


def _primes(allowed: int, width: int, check: Check) -> frozenset[Cube]:
    @cache
    def primes(rows: int, width: int) -> frozenset[Cube]:
        """Shannon expansion on the last symbol: a prime without it is a prime of both cofactors'
        conjunction, and a prime with it extends a prime of only one cofactor."""
        if check:
            check()
        if not rows:
            return frozenset()
        if rows == every_row(width):
            return frozenset([Cube()])
        low, high = rows & every_row(width - 1), rows >> (1 << width - 1)
        shared = primes(low & high, width - 1)
        halves = [(-width, primes(low, width - 1)), (width, primes(high, width - 1))]
        return shared.union(cube | {last} for last, half in halves for cube in half - shared)

    return primes(allowed, width)
