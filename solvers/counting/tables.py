"""Polynomials with exact coefficients in numpy arrays, and how the terms of a product line up.

An array holds 64-bit integers where its values are known to fit, and otherwise Python's.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solvers.budget import Budget
from solvers.counting.steps import NO_SPAN, Step

Array: TypeAlias = NDArray[Any]

PAIRS_AT_ONCE = 2**16
SMALLEST_BLOCK = 200  # terms for each block, on average, that make slices quicker than indices


class Table(NamedTuple):
    """The terms of a step. A dense table has no `keys`, and a coefficient for every key."""

    step: Step
    keys: Array | None  # ascending
    coefficients: Array

    def keys_at(self, rows: Array) -> Array:
        return rows if self.keys is None else self.keys[rows]

    def rows_of(self, keys: Array) -> tuple[Array, Array]:
        """For each key a row, and whether that row has the key."""
        if self.keys is None:
            return keys.astype(np.int64, copy=False), np.ones(len(keys), np.bool_)
        rows = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return rows, self.keys[rows] == keys

    def values(self, rows: Array, is_wide: bool) -> dict[int, Any]:
        """By open dimension, its value in each of these terms, or one value for all."""
        keys = self.keys_at(rows).astype(object if is_wide else np.int64, copy=False)
        values: dict[int, Any] = {each: span.low for each, span in self.step.spans.items()}
        for dimension in self.step.axes[:0:-1]:
            length = self.step.length(dimension)
            values[dimension], keys = keys % length + values[dimension], keys // length
        for dimension in self.step.axes[:1]:
            values[dimension] += keys
        return values


class Block(NamedTuple):
    """The slice `source` of the large factor, times one term of the small, adds to the slice
    `target` of the product. Along the axes `merged`, all of it goes to one value."""

    row: int
    source: tuple[slice, ...]
    target: tuple[slice, ...]
    merged: tuple[int, ...]


class Product:
    """Two tables whose product is a part of `step`."""

    def __init__(
        self, step: Step, factors: Sequence[Table], bounds: list[list[int]], budget: Budget
    ) -> None:
        self.small, self.large = sorted(factors, key=lambda table: len(table.coefficients))
        self._step, self._bounds, self._budget = step, bounds, budget
        self._closed = (
            factors[0].step.open_sums() | factors[1].step.open_sums()
        ) - step.open_sums()
        self._is_wide = step.is_wide or any(table.step.is_wide for table in factors)

    def pairs(self, rows: Array | None = None) -> Iterator[tuple[Array, Array, Array]]:
        """In batches: rows of the large factor, rows of the small, and the keys of their products.

        `rows` limits the large factor. Pairs that give a sum the wrong outputs are left out.
        """
        rows = np.flatnonzero(self.large.coefficients) if rows is None else rows
        small_rows = np.flatnonzero(self.small.coefficients)
        for start in range(0, len(rows), PAIRS_AT_ONCE):
            ones = rows[start : start + PAIRS_AT_ONCE]
            large, count = self.large.values(ones, self._is_wide), PAIRS_AT_ONCE // len(ones)
            for at in range(0, len(small_rows), count):
                self._budget.check()
                others = small_rows[at : at + count]
                small = self.small.values(others[:, None], self._is_wide)
                keys, is_right = self._combined(large, small, (len(others), len(ones)))
                batch = np.tile(ones, len(others)), others.repeat(len(ones)), keys.ravel()
                if self._closed:
                    kept = is_right.ravel()
                    batch = batch[0][kept], batch[1][kept], batch[2][kept]
                yield batch

    def _combined(
        self, large: dict[int, Any], small: dict[int, Any], shape: tuple[int, int]
    ) -> tuple[Array, Array]:
        step = self._step
        zeros = np.zeros(shape, object if self._is_wide else np.int64)

        def value_of(dimension: int) -> Any:
            return zeros + large.get(dimension, 0) + small.get(dimension, 0)

        keys, is_right = zeros, np.ones(shape, np.bool_)
        for dimension in step.axes:
            low, high, _ = step.spans[dimension]
            digits = np.minimum(np.maximum(value_of(dimension) - low, 0), zeros + (high - low))
            keys = keys * (high - low + 1) + digits
        for index in self._closed:
            value, outputs = value_of(2 * index), value_of(2 * index + 1)
            for at, bound in enumerate(self._bounds[index]):
                is_right &= (value >= bound) == (outputs >> at & 1 == 1)
        return keys.astype(object if step.is_wide else np.int64, copy=False), is_right

    def has_blocks(self) -> bool:
        """Whether `blocks` can stand for `pairs`, given a dense product, and is quicker."""
        large, axes = self.large, self._step.axes
        return (
            large.keys is None
            and not self._closed
            and set(large.step.axes) <= set(axes)
            and len(large.coefficients) >= SMALLEST_BLOCK * 2 ** len(axes)
            and bool(axes)
        )

    def shaped(self, array: Array, step: Step) -> Array:
        """A view of a dense array of the step, along the axes of the product."""
        return array.reshape([step.length(dimension) for dimension in self._step.axes])

    def blocks(self) -> Iterator[Block]:
        large, axes = self.large.step, self._step.axes
        stride = max(1, 4 * PAIRS_AT_ONCE * large.length(axes[-1]) // large.size)
        for row in np.flatnonzero(self.small.coefficients).tolist():
            shifts = self.small.values(np.array([row]), True)
            cuts = [
                self._cuts(each, int(np.ravel(shifts.get(each, 0))[0]), stride, each == axes[-1])
                for each in axes
            ]
            for parts in product(*cuts):
                self._budget.check()
                source, target, is_merged = zip(*parts, strict=True)
                yield Block(row, source, target, tuple(np.flatnonzero(is_merged).tolist()))

    def _cuts(
        self, dimension: int, shift: int, stride: int, is_last: bool
    ) -> list[tuple[slice, slice, bool]]:
        """Along one axis: what falls below the product's span, within it, and above it."""
        length, size = self.large.step.length(dimension), self._step.length(dimension)
        shift += self.large.step.spans.get(dimension, NO_SPAN).low - self._step.spans[dimension].low
        first, last = (min(max(end - shift, 0), length) for end in (0, size))
        stride = stride if is_last else length
        cuts = []
        for start, stop, end in ((0, first, 0), (first, last, None), (last, length, size - 1)):
            for at in range(start, stop, stride):
                to = min(at + stride, stop)
                target = slice(at + shift, to + shift) if end is None else slice(end, end + 1)
                cuts.append((slice(at, to), target, end is not None))
        return cuts


def collected(keys: Sequence[Array], coefficients: Sequence[Array]) -> tuple[Array, Array]:
    """Distinct ascending keys, each with the sum of its coefficients."""
    joined = np.concatenate(keys)
    order = np.argsort(joined, kind="stable")  # quick on runs that are already in order
    joined = joined[order]
    is_first = np.ones(len(joined), np.bool_)
    is_first[1:] = joined[1:] != joined[:-1]
    starts = np.flatnonzero(is_first)
    return joined[starts], np.add.reduceat(np.concatenate(coefficients)[order], starts)
