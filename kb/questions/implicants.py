"""Prime implicants and covers of a sentence by calls to the SAT oracle, with no truth table.

A *row* is a cube with every symbol. An implicant need entail the sentence only in the models of the
knowledge base, and a cover need hold only in those, so every other row is a don't-care.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from cnf.rewriting.covers import Cube
from cnf.sentence import Sentence
from kb.questions.gates import GatedOracle
from kb.questions.mus import shrink


class Implicants:
    """Its cubes number the symbols as `names` does."""

    def __init__(self, oracle: GatedOracle, sentence: Sentence, names: Sequence[str]) -> None:
        self._oracle, self._holds = oracle, oracle.literal_for(sentence)
        variables = [oracle.variable(name) for name in names]
        self._indices = np.array(variables, np.int32) - 1
        self._literals = {
            sign * number: sign * variable
            for number, variable in enumerate(variables, 1)
            for sign in (1, -1)
        }
        self._numbers = {literal: number for number, literal in self._literals.items()}
        self._exclusions: dict[Cube, int] = {}

    def expanded(self, implicant: Cube) -> Cube:
        """A prime implicant among its literals."""
        needed = shrink(self._oracle, self._assumed(implicant), [-self._holds])
        return Cube(self._numbers[literal] for literal in needed)

    def completion(self, cubes: Iterable[Cube], most: int) -> dict[Cube, Cube] | None:
        """Rows that `cubes` miss, each with a prime implicant, until all is covered.

        None if those implicants have more than `most` literals.
        """
        oracle, found = self._oracle, dict[Cube, Cube]()
        uncovered = oracle.new_variable()
        for cube in cubes:
            self._exclude(cube, uncovered)
        while most >= 0 and oracle.satisfiable([self._holds, uncovered]):
            row = self._row()
            found[row] = self.expanded(row)
            self._exclude(found[row], uncovered)
            most -= len(found[row])
        oracle.add([-uncovered])
        return found if most >= 0 else None

    def irredundant(self, cover: Iterable[Cube]) -> dict[Cube, Cube]:
        """The cubes that are needed, each under a row that no other covers. Long ones go first."""
        untried = sorted(dict.fromkeys(cover), key=len)
        others = [self._exclusion(cube) for cube in untried]
        needed: dict[Cube, Cube] = {}
        for index, cube in reversed(list(enumerate(untried))):
            own = others.pop(index)
            if self._oracle.satisfiable([self._holds, *self._assumed(cube), *others]):
                needed[self._row()] = cube
                others.append(own)
        return needed

    def primes_of(self, row: Cube) -> list[Cube]:
        """Every prime implicant that covers the row, by Reiter's hitting-set tree.

        A node stands for the primes within `allowed` that have all of `kept`. Each but the node's
        own lacks a literal of that one, and the first such literal decides the child.
        """
        primes: list[Cube] = []
        nodes = [(row, Cube())]
        while nodes:
            self._oracle.budget.check()
            allowed, kept = nodes.pop()
            prime = next((each for each in primes if each <= allowed), None)
            if prime is None:
                if self._oracle.satisfiable([-self._holds, *self._assumed(allowed)]):
                    continue
                prime = self.expanded(allowed)
                primes.append(prime)
            for literal in sorted(prime - kept):
                nodes.append((allowed - {literal}, kept))
                kept |= {literal}
        return primes

    def _assumed(self, cube: Cube) -> list[int]:
        return [self._literals[number] for number in sorted(cube, key=abs)]

    def _row(self) -> Cube:
        values = self._oracle.solver.values()[self._indices].tolist()
        return Cube(number if value else -number for number, value in enumerate(values, 1))

    def _exclude(self, cube: Cube, selector: int) -> None:
        self._oracle.add([-selector, *(-literal for literal in self._assumed(cube))])

    def _exclusion(self, cube: Cube) -> int:
        """A variable: while it is assumed, the cube is false."""
        if cube not in self._exclusions:
            self._exclusions[cube] = self._oracle.new_variable()
            self._exclude(cube, self._exclusions[cube])
        return self._exclusions[cube]
