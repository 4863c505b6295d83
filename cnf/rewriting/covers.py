"""The shortest sum of prime implicants for a truth table, as in Quine and McCluskey."""

from __future__ import annotations

from functools import cache, reduce
from operator import and_

from cnf.rewriting.rows import columns_of, every_row

# A conjunction. The symbol at place p is p + 1, and its negation is -p - 1.
Cube = frozenset[int]

_MOST_BRANCHES = 1500


def shortest_cover(true: int, false: int, width: int) -> list[Cube]:
    """Cubes that hold in the `true` rows and in none of the `false`. Other rows are free.

    It has the fewest literals, unless proving that takes too many branches.
    """
    columns = columns_of(width)
    primes = [
        (cube, reduce(and_, (columns[abs(one) - 1][one > 0] for one in cube), true))
        for cube in sorted(_primes(every_row(width) ^ false, width), key=sorted)
    ]
    rows = [1 << row for row in range(1 << width) if true >> row & 1]
    choices = sorted(
        ((row, [each for each in primes if each[1] & row]) for row in rows),
        key=lambda each: len(each[1]),
    )
    best: list[Cube] = []
    least, branches = width * len(rows) + 1, _MOST_BRANCHES

    def search(chosen: list[Cube], cost: int, left: int) -> None:
        nonlocal best, least, branches
        branches -= 1
        if not left:
            best, least = (chosen, cost) if cost < least else (best, least)
            return
        options = next(options for row, options in choices if row & left)
        for cube, held in sorted(
            options, key=lambda each: len(each[0]) / (each[1] & left).bit_count()
        ):
            if cost + len(cube) + lower_bound(left & ~held) < least:
                search([*chosen, cube], cost + len(cube), left & ~held)
            if branches <= 0:
                return

    def lower_bound(left: int) -> int:
        """Rows that share no prime need one each."""
        bound = 0
        for row, cheapest, reach in bounds:
            if row & left:
                bound, left = bound + cheapest, left & ~reach
        return bound

    bounds = [
        (
            row,
            min(len(cube) for cube, _ in options),
            reduce(int.__or__, (held for _, held in options)),
        )
        for row, options in choices
    ]
    search([], 0, true)
    return best


def _primes(allowed: int, width: int) -> frozenset[Cube]:
    @cache
    def primes(rows: int, width: int) -> frozenset[Cube]:
        """One either lacks the last symbol, or is a prime of one half and not of both."""
        if not rows or rows == every_row(width):
            return frozenset([Cube()] * bool(rows))
        low, high = rows & every_row(width - 1), rows >> (1 << width - 1)
        shared = primes(low & high, width - 1)
        halves = [(-width, primes(low, width - 1)), (width, primes(high, width - 1))]
        return shared.union(cube | {last} for last, half in halves for cube in half - shared)

    return primes(allowed, width)
