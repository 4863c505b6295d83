"""Algebraic factoring: `A & C | A & D | B & C | B & D` is `(A | B) & (C | D)`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import chain

from cnf.rewriting.covers import Cube
from cnf.rewriting.junctions import joined
from cnf.rewriting.laws import DUAL
from cnf.sentence import And, Or, Sentence
from cnf.support.limits import Check
from cnf.support.trampoline import Call, unwind


def factored(
    cubes: Iterable[Cube], atom: Callable[[int], Sentence], outer: type[And | Or], check: Check
) -> Sentence:
    """`outer` joins the cubes, and its dual the atoms of each. Lower numbers come first."""
    inner = DUAL[outer]

    def sort_key(cubes: Iterable[Cube]) -> list[tuple[int, int]]:
        return sorted({(abs(one), -one) for cube in cubes for one in cube})

    def factor(remaining: set[Cube]) -> Call[Sentence]:
        terms: list[tuple[list[tuple[int, int]], Sentence]] = []
        while remaining and Cube() not in remaining:
            if check:
                check()
            counts = Counter(chain.from_iterable(remaining))
            common = max(counts, key=lambda one: (counts[one], -abs(one), one))
            if counts[common] == 1:
                break
            having = [cube for cube in remaining if common in cube]
            shared = Cube.intersection(*having)
            kernel = {cube - shared for cube in having}
            some = max(kernel, key=lambda cube: (len(cube), sorted(cube)))
            quotient = {
                rest
                for rest in (cube - some for cube in remaining if some <= cube)
                if all(rest.isdisjoint(part) and rest | part in remaining for part in kernel)
            }
            remaining = remaining - {rest | part for rest in quotient for part in kernel}
            factors = [(yield factor(quotient)), (yield factor(kernel))]
            terms.append((sort_key([*quotient, *kernel]), joined(inner, factors)))
        terms += [
            (sort_key([cube]), joined(inner, map(atom, sorted(cube, key=abs))))
            for cube in remaining
        ]
        return joined(outer, [term for _, term in sorted(terms, key=lambda each: each[0])])

    return unwind(factor(set(cubes)))
