"""Runs a plan: forwards for the count, backwards for the marginals, and downwards for samples."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from random import Random
from typing import Any

import numpy as np

from cnf.errors import UndecidedError
from solvers.budget import Budget, measure
from solvers.counting.compiler import product
from solvers.counting.planning import Plan
from solvers.counting.steps import Step
from solvers.counting.tables import Array, Product, Table, collected

MOST_TERMS = 2**25  # in one table
MOST_SORTED_TERMS = 2**23  # in a sparse one, whose sorting cannot be interrupted
_SPARSE = 8  # a table is sparse if fewer than one in this many keys has a term
_WORD = 2**63


class Distributions:
    """The tables of a plan's steps, given the values of the circuit's nodes.

    Pass `keeps_all` for `flows` and `sample`. Otherwise a table is dropped after its last use.
    """

    def __init__(
        self, plan: Plan, values: list[int], keeps_all: bool, most_bytes: int, budget: Budget
    ) -> None:
        self._plan, self._budget, self._most_bytes = plan, budget, most_bytes
        self._tables: dict[Step, Table] = {}
        # No less than the magnitudes of a step's coefficients together, or those of its factors.
        self._masses: dict[Step, int] = {}
        self._bytes = done = 0
        last_uses = {each: step for step in plan.steps for each in _factors(step)}
        measure("distributions of sums", lambda: done, len(plan.steps))
        for step in plan.steps:
            budget.check()
            if step.products:
                masses = self._masses
                masses[step] = sum(masses[one] * masses[other] for one, other in step.products)
                table = self._multiplied(step)
            else:
                value = product([values[node] for node in step.nodes])
                self._masses[step] = max(1, abs(value))
                table = Table(step, None, np.array([value], _dtype(abs(value))))
            self._tables[step] = table
            self._bytes += self._bytes_of(step, len(table.coefficients), table.keys is not None)
            for each in () if keeps_all else _factors(step):
                if last_uses[each] is step:
                    _, keys, coefficients = self._tables.pop(each)
                    self._bytes -= self._bytes_of(each, len(coefficients), keys is not None)
            done += 1
        self.total = int(self._tables[plan.steps[-1]].coefficients.sum())

    def _multiplied(self, step: Step) -> Table:
        products, dtype = self._products(step), _dtype(self._masses[step])
        pairs = sum(
            len(each.large.coefficients) * len(each.small.coefficients) for each in products
        )
        if step.size > min(MOST_TERMS, _SPARSE // 2 * pairs):
            return self._sparse(step, products, dtype)
        self._require_room(step, step.size, False)
        sums = np.zeros(step.size, dtype)
        for each in products:
            if each.has_blocks():
                source = each.shaped(each.large.coefficients, each.large.step)
                target = each.shaped(sums, step)
                for row, taken, given, merged in each.blocks():
                    part = source[taken].sum(merged, keepdims=True) if merged else source[taken]
                    target[given] += _scaled(part, each.small.coefficients[row], dtype)
            else:
                for ones, others, keys in each.pairs():
                    np.add.at(sums, keys.astype(np.int64), _terms(each, ones, others, dtype))
        if _SPARSE * np.count_nonzero(sums) >= step.size:
            return Table(step, None, sums)
        keys = np.flatnonzero(sums)
        return Table(step, keys.astype(object) if step.is_wide else keys, sums[keys])

    def _sparse(self, step: Step, products: list[Product], dtype: Any) -> Table:
        keys = [np.zeros(0, object if step.is_wide else np.int64)]
        coefficients, pending = [np.zeros(0, dtype)], 0
        most = MOST_SORTED_TERMS // (8 if step.is_wide else 1)
        for each in products:
            for ones, others, batch in each.pairs():
                keys.append(batch)
                coefficients.append(_terms(each, ones, others, dtype))
                pending += len(batch)
                self._require_room(step, 3 * (len(keys[0]) + pending), True)
                if pending > most:
                    merged = collected(keys, coefficients)
                    keys, coefficients, pending = [merged[0]], [merged[1]], 0
                    if len(keys[0]) > most:
                        raise UndecidedError(
                            f"the sums take more than {most:,} different values, which is the limit"
                        )
        return Table(step, *collected(keys, coefficients))

    def flows(self) -> dict[int, int]:
        """For each node of a monomial, the weight of the models that enter the circuit there.

        By reverse differentiation: a step's derivatives are those of the total by its coefficients.
        """
        root = self._plan.steps[-1]
        dtype = _dtype(self._masses[root])
        derivatives = {root: np.ones(len(self._tables[root].coefficients), dtype)}
        flows: dict[int, int] = defaultdict(int)
        measure("distributions left", self._tables.__len__)
        for step in reversed(self._plan.steps):
            self._budget.check()
            table, outer = self._tables.pop(step), derivatives.pop(step)
            for node in step.nodes:
                flows[node] += int(outer[0]) * int(table.coefficients[0])
            for each in _factors(step) - derivatives.keys():
                length = len(self._tables[each].coefficients)
                self._require_room(root, length, False)
                self._bytes += self._bytes_of(root, length, False)
                derivatives[each] = np.zeros(length, dtype)
            for pair in self._products(step) if len(outer) else ():
                inner = derivatives[pair.large.step], derivatives[pair.small.step]
                _differentiate(pair, table, outer, *inner)
            self._bytes -= self._bytes_of(root, len(outer), False)
            self._bytes -= self._bytes_of(step, len(outer), table.keys is not None)
        return flows

    def sample(self, count: int, random: Random) -> list[list[int]]:
        """For each model, the nodes of the circuit from which the rest of it is to be drawn."""
        nodes: list[list[int]] = [[] for _ in range(count)]
        # By step: the models that pass through it, and the row of the term that each has there.
        visits: dict[Step, list[tuple[Array, Array]]] = defaultdict(list)
        visits[self._plan.steps[-1]].append((np.arange(count), np.zeros(count, np.int64)))
        for step in reversed(self._plan.steps):
            self._budget.check()
            if step in visits:
                models, rows = map(np.concatenate, zip(*visits.pop(step), strict=True))
                for model in models.tolist() if step.nodes else ():
                    nodes[model] += step.nodes
                for factor, chosen, own in self._draw(step, rows, random) if step.products else ():
                    visits[factor].append((models[chosen], own))
        return nodes

    def _draw(self, step: Step, rows: Array, random: Random) -> Iterator[tuple[Step, Array, Array]]:
        """For each of the terms `rows`, one of the pairs that add to it, drawn by their shares.

        Yields a factor, the indices into `rows` that chose it, and their rows in that factor.
        """
        table = self._tables[step]
        dtype, wanted = table.coefficients.dtype, table.keys_at(rows)
        # A model takes the pair at which the running total of its term's pairs passes its rank.
        ranks = np.array(list(map(random.randrange, table.coefficients[rows].tolist())), dtype)
        is_wanted = np.zeros(len(table.coefficients), np.bool_)
        is_wanted[rows] = True
        for each in self._products(step):
            for ones, others, keys in each.pairs(_sources(each, table, is_wanted)):
                targets, is_found = table.rows_of(keys)
                order = np.flatnonzero(is_found & is_wanted[targets])
                order = order[np.argsort(keys[order], kind="stable")]
                ones, others, keys = ones[order], others[order], keys[order]
                totals = np.zeros(len(keys) + 1, dtype)
                totals[1:] = np.cumsum(_terms(each, ones, others, dtype))
                before = totals[np.searchsorted(keys, wanted, "left")]
                shares = totals[np.searchsorted(keys, wanted, "right")] - before
                chosen = np.flatnonzero((ranks >= 0) & (ranks < shares))
                picks = np.searchsorted(totals, before[chosen] + ranks[chosen], "right") - 1
                ranks -= shares
                if len(chosen):
                    yield each.large.step, chosen, ones[picks]
                    yield each.small.step, chosen, others[picks]

    def _products(self, step: Step) -> list[Product]:
        tables, bounds = self._tables, self._plan.bounds
        return [
            Product(step, (tables[one], tables[other]), bounds, self._budget)
            for one, other in step.products
        ]

    def _bytes_of(self, step: Step, terms: int, has_keys: bool) -> int:
        key = _bytes_for(max(step.size, _WORD) if step.is_wide else 0) if has_keys else 0
        return terms * (key + _bytes_for(self._masses[step]))

    def _require_room(self, step: Step, terms: int, has_keys: bool) -> None:
        if self._bytes + self._bytes_of(step, terms, has_keys) > self._most_bytes:
            raise UndecidedError(
                f"the tables of the sums are past the limit of {self._most_bytes >> 20:,} MiB"
            )


def _differentiate(pair: Product, table: Table, outer: Array, large: Array, small: Array) -> None:
    """Adds to the derivatives by the factors' coefficients, given those by the product's.

    Where a coefficient is 0 its derivative may be left out, since no model passes through it.
    """
    dtype = outer.dtype
    if table.keys is None and pair.has_blocks():
        source = pair.shaped(pair.large.coefficients, pair.large.step)
        inner, outer = pair.shaped(large, pair.large.step), pair.shaped(outer, table.step)
        for row, taken, given, _ in pair.blocks():
            inner[taken] += _scaled(outer[given], pair.small.coefficients[row], dtype)
            small[row] += (outer[given] * source[taken]).sum()
        return
    for ones, others, keys in pair.pairs():
        rows, is_found = table.rows_of(keys)
        ones, others, passed = ones[is_found], others[is_found], outer[rows[is_found]]
        np.add.at(large, ones, passed * pair.small.coefficients[others])
        np.add.at(small, others, passed * pair.large.coefficients[ones])


def _sources(pair: Product, table: Table, is_wanted: Array) -> Array | None:
    """The rows of the large factor that can add to a wanted term, if they are quick to find."""
    if table.keys is not None or not pair.has_blocks():
        return None
    is_source = np.zeros(len(pair.large.coefficients), np.bool_)
    inner, outer = pair.shaped(is_source, pair.large.step), pair.shaped(is_wanted, table.step)
    for _, taken, given, _ in pair.blocks():
        inner[taken] |= outer[given]
    return np.flatnonzero(is_source)


def _terms(pair: Product, ones: Array, others: Array, dtype: Any) -> Array:
    large = pair.large.coefficients[ones].astype(dtype, copy=False)
    terms: Array = large * pair.small.coefficients[others]
    return terms


def _scaled(array: Array, factor: int, dtype: Any) -> Array:
    array = array.astype(dtype, copy=False)
    return array if factor == 1 else array * int(factor)


def _factors(step: Step) -> set[Step]:
    return {each for pair in step.products for each in pair}


def _dtype(most: int) -> Any:
    return np.int64 if most < _WORD else object


def _bytes_for(most: int) -> int:
    return 8 if most < _WORD else 48 + most.bit_length() // 7
