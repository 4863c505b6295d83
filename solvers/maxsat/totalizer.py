"""Counts true literals in unary, only as far as is needed (Martins et al., 2014)."""

from __future__ import annotations

from collections.abc import Callable, Sequence


class Totalizer:
    """`outputs[k]` is true if more than k inputs are. Nothing makes it false."""

    __slots__ = ("_halves", "outputs", "size")

    def __init__(self, inputs: Sequence[int]) -> None:
        self.size, half = len(inputs), len(inputs) // 2
        self.outputs = [] if half else list(inputs)
        self._halves = (Totalizer(inputs[:half]), Totalizer(inputs[half:])) if half else None

    def more_than(self, count: int, new_variable: Callable[[], int], clauses: list[int]) -> int:
        """The clauses that it takes are appended, each closed by 0."""
        while len(self.outputs) <= count:
            assert self._halves
            wanted, output = len(self.outputs) + 1, new_variable()
            left, right = self._halves
            for half in self._halves:
                if len(half.outputs) < min(wanted, half.size):
                    half.more_than(wanted - 1, new_variable, clauses)
            for taken in range(max(0, wanted - right.size), min(wanted, left.size) + 1):
                if taken:
                    clauses.append(-left.outputs[taken - 1])
                if taken < wanted:
                    clauses.append(-right.outputs[wanted - taken - 1])
                clauses += (output, 0)
            self.outputs.append(output)
        return self.outputs[count]
