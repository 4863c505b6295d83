"""Decides whether choices extend to a model: one solver call, with the choices as assumptions.

A `Validator` belongs to one snapshot and has solvers of its own. So the results that refer to it
can be explained later, whatever has happened to the knowledge base since.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import closing
from functools import partial
from threading import RLock
from typing import TYPE_CHECKING, Any, NamedTuple

from cnf.encoding.flat import LITERAL_BYTES, as_array, flatten
from cnf.entry import Entry
from cnf.errors import ArgumentTypeError, EntailError, UndecidedError, excerpt
from cnf.formats.configurations import read_configurations
from cnf.formula import Formula
from cnf.sentence import is_many
from cnf.support.caching import cached_property
from kb.batch.replica import Blueprint
from kb.batch.running import locally_or_shared
from kb.configuration.given_choices import ChoiceReader, abstract_features, left_to_follow
from kb.engine.engine import Engine
from kb.engine.exits import Held
from kb.engine.incremental import MOST_CONFLICTS
from kb.engine.literals import LiteralTable
from kb.engine.one_shot import model_within
from kb.engine.snapshot import Snapshot
from kb.results.answer import Assignment
from kb.results.validation import Validation
from solvers.budget import UNLIMITED, Budget
from solvers.cdcl.solver import Solver
from solvers.method import DEFAULT_METHOD

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from kb.configuration.diagnosis import Diagnoser


class _Literals(NamedTuple):
    given: bytes
    following: bytes  # the variables that `complete` leaves open

    def assumptions(self, table: LiteralTable, complete: bool) -> list[int]:
        """The given literals, and then those that `complete` adds."""
        literals = table.assumptions(self.given + self.following, complete)
        start = len(self.given) // LITERAL_BYTES
        del literals[start : start + len(self.following) // LITERAL_BYTES]
        return literals


Order = _Literals | EntailError  # or why it cannot be read
Verdict = bool | str  # or why there is none


class _Decider:
    """What a worker needs. One thread at a time."""

    def __init__(self, blueprint: Blueprint, table: LiteralTable | None = None) -> None:
        self._blueprint = blueprint
        self._table = table or LiteralTable(dict(blueprint.variables), blueprint.num_vars)
        self._solvers: dict[bool, Solver] = {}

    def is_valid(self, order: _Literals, complete: bool, budget: Budget) -> bool:
        # Propagation decides a whole configuration. Earlier models help only with a partial one.
        is_whole = complete or len(order.given) == LITERAL_BYTES * len(self._blueprint.variables)
        solver = self._solvers.get(is_whole)
        if solver is None or solver.is_broken:
            solver = Solver(keep_models=not is_whole)
            solver.add(self._blueprint.clauses, self._blueprint.num_vars, budget)
            solver.add_gates(self._blueprint.gates, self._blueprint.num_vars, budget)
            self._solvers[is_whole] = solver
        assumptions = order.assumptions(self._table, complete)
        found = solver.solve(assumptions, budget, MOST_CONFLICTS)
        return self._solve_one_shot(assumptions, budget) if found is None else found

    def _solve_one_shot(self, assumptions: list[int], budget: Budget) -> bool:
        """A long search goes to a solver that may simplify, as it does in `ask`."""
        clauses, _, num_vars, _, gates = self._blueprint
        units = flatten([each for literal in assumptions for each in (literal, 0)])
        formula = Formula._from_flat(as_array([clauses, units]), num_vars, gates=gates)
        return model_within(formula, budget, DEFAULT_METHOD) is not None


class Validator:
    def __init__(self, snapshot: Snapshot, blueprint: Blueprint, abstract: list[str]) -> None:
        self.reader = ChoiceReader(snapshot.variables, snapshot.num_vars)
        self._snapshot, self._blueprint = snapshot, blueprint
        self._abstract = [name for name in abstract if name in snapshot.variables]
        self._decider = _Decider(blueprint, self.reader.table)
        self._mutex = RLock()

    @classmethod
    def of(cls, engine: Engine, budget: Budget) -> Validator:
        validator: Validator | None = engine.memo.get(cls)
        if validator is None:
            blueprint = Blueprint.of(engine, budget, with_relevance=False)
            snapshot = Snapshot.of_engine(engine, budget)
            abstract = abstract_features(engine.store.features)
            validator = engine.memo[cls] = cls(snapshot, blueprint, abstract)
        return validator

    def validate(
        self, choices: object, complete: bool, timeout: float | None, budget: Budget
    ) -> Validation:
        order = self._literals(choices, complete)
        return self._result(order, complete, timeout, self._is_valid(order, complete, budget))

    def validate_many(
        self, orders: Any, complete: bool, timeout: float | None, executor: Executor | None
    ) -> Generator[Validation]:
        def here(order: Order) -> Validation:
            verdict = _verdict(self._is_valid, complete, timeout, _payload(order))
            return self._result(order, complete, timeout, verdict)

        def on_workers(read: Iterator[Order], executor: Executor) -> Iterator[Validation]:
            from solvers.parallel.ordered import ordered_map

            make_server = partial(_server, self._blueprint, complete, timeout)
            with closing(ordered_map(executor, make_server, read, _payload)) as verdicts:
                for order, verdict in verdicts:
                    yield self._result(order, complete, timeout, verdict)

        if isinstance(orders, os.PathLike):
            orders = read_configurations(orders, self._snapshot.variables)
        read = (self._read(each, complete) for each in _rows(orders))
        return locally_or_shared(read, here, on_workers, executor)

    def with_following(self, order: _Literals, budget: Budget) -> bytes:
        """The given literals of a valid, complete order, and the abstract features that are on.

        Each is off unless the order and the values of those before it need it to be on.
        """
        given, following = order
        while following and not self._is_valid(_Literals(given, b""), True, budget):
            # Binary search for the first that cannot be off along with all those before it.
            low, high = 0, len(following) // LITERAL_BYTES - 1
            while low < high:
                middle = (low + high) // 2
                rest = following[(middle + 1) * LITERAL_BYTES :]
                if self._is_valid(_Literals(given, rest), True, budget):
                    low = middle + 1
                else:
                    high = middle
            start, end = low * LITERAL_BYTES, (low + 1) * LITERAL_BYTES
            given, following = given + following[start:end], following[end:]
        return given

    @cached_property
    def diagnoser(self) -> Diagnoser:
        from kb.configuration.diagnosis import Diagnoser  # It imports numpy.

        return Diagnoser(self._snapshot)

    def _literals(self, choices: object, complete: bool) -> _Literals:
        following = left_to_follow(choices, self._abstract) if complete else []
        return _Literals(
            self.reader.read(choices), self.reader.read(following) if following else b""
        )

    def _read(self, choices: object, complete: bool) -> Order:
        try:
            return self._literals(choices, complete)
        except EntailError as error:
            return error

    def _is_valid(self, order: _Literals, complete: bool, budget: Budget) -> bool:
        with Held(self._mutex):
            return self._decider.is_valid(order, complete, budget)

    def _result(
        self, order: Order, complete: bool, timeout: float | None, verdict: Verdict
    ) -> Validation:
        if isinstance(order, EntailError):
            return Validation(None, complete, error=str(order))
        evidence = _Evidence(self, order, complete, timeout, verdict is True)
        if isinstance(verdict, str):
            return Validation(None, complete, evidence, reason=verdict)
        return Validation(verdict, complete, evidence)


class _Evidence:
    """Works out the parts of a `Validation`. Each has the whole timeout."""

    def __init__(
        self,
        validator: Validator,
        order: _Literals,
        complete: bool,
        timeout: float | None,
        is_valid: bool,
    ) -> None:
        self._validator, self._order, self._complete = validator, order, complete
        self._timeout, self._is_valid = timeout, is_valid

    def choices(self) -> Assignment[bool]:
        reader, flat = self._validator.reader, self._order.given
        if self._is_valid and self._order.following:
            flat = self._validator.with_following(self._order, Budget(self._timeout))
        return reader.named(reader.table.assumptions(flat, False))

    def conflict(self) -> tuple[list[Entry], Assignment[bool]]:
        rules, literals = self._validator.diagnoser.conflict(*self._problem())
        return rules, self._validator.reader.named(literals)

    def take_back(self) -> Assignment[bool] | None:
        literals = self._validator.diagnoser.take_back(*self._problem())
        return None if literals is None else self._validator.reader.named(literals)

    def _problem(self) -> tuple[list[int], list[int], Budget]:
        literals = self._order.assumptions(self._validator.reader.table, self._complete)
        given = len(self._order.given) // LITERAL_BYTES
        return literals[:given], literals[given:], Budget(self._timeout)


def _rows(orders: Any) -> Iterable[object]:
    if hasattr(orders, "columns") and hasattr(orders, "itertuples"):  # a pandas DataFrame
        names = list(orders.columns)
        rows = orders.itertuples(index=False, name=None)
        collect = dict if len(set(names)) == len(names) else list
        return (collect(zip(names, row, strict=True)) for row in rows)
    if isinstance(orders, str):
        raise ArgumentTypeError(
            f"expected a list of configurations, not one str: "
            f"to read a file, give Path({excerpt(orders)})"
        )
    if isinstance(orders, Mapping) or not is_many(orders):
        raise ArgumentTypeError(
            f"validate_many takes a list of configurations, not one {type(orders).__name__}"
        )
    listed: Iterable[object] = orders
    return listed


def _payload(order: Order) -> _Literals | None:
    return None if isinstance(order, EntailError) else order


def _verdict(
    is_valid: Callable[[_Literals, bool, Budget], bool],
    complete: bool,
    timeout: float | None,
    order: _Literals | None,
) -> Verdict:
    try:
        budget = UNLIMITED if timeout is None else Budget(timeout)
        return order is not None and is_valid(order, complete, budget)
    except UndecidedError as error:
        return str(error)


def _server(
    blueprint: Blueprint, complete: bool, timeout: float | None
) -> Callable[[Any], Verdict]:
    return partial(_verdict, _Decider(blueprint).is_valid, complete, timeout)
