"""What a solver returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple, NoReturn, TypeAlias

from cnf.errors import ArgumentTypeError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Values: TypeAlias = "NDArray[np.bool_]"  # the value of variable v is at v - 1
Stats = dict[str, int | float]


class Status(Enum):
    """A solver's answer.

    Attributes:
        SAT: The formula has a model.
        UNSAT: The formula has no model. Only a complete solver says so.
        UNKNOWN: The solver stopped without an answer. `Result.reason` says why.
    """

    SAT = "SAT"
    UNSAT = "UNSAT"
    UNKNOWN = "UNKNOWN"


class Progress(NamedTuple):
    """A point of `Result.history`: a new best of a walk, or a generation's fittest individual.

    Attributes:
        step: The number of flips or generations so far.
        attempt: The number of the try, from 1.
        true_clauses: How many clauses the assignment satisfies.
    """

    step: int
    attempt: int
    true_clauses: int


class TraceStep(NamedTuple):
    """One step of DPLL, as passed to the function given as `trace=`.

    Attributes:
        kind: "decision", "unit", "pure", "conflict" or "backtrack". A backtrack undoes a decision
            and assigns its negation.
        literal: The literal that is assigned, or None for a conflict.
        depth: The number of branches on the current path, including this step's.
        clause: For a unit or a conflict, the index of its clause in the formula. Otherwise None.
    """

    kind: str
    literal: int | None
    depth: int
    clause: int | None


@dataclass(frozen=True)
class Result:
    """What `solve` returns. It has no truth value: compare `status` instead.

    Attributes:
        status: SAT, UNSAT or UNKNOWN.
        model: When SAT, a signed integer for each variable, in order. Otherwise None.
        stats: `seconds`, and the solver's own counts, such as `conflicts` or `flips`.
        reason: When UNKNOWN, why there is no answer. Otherwise None.
        timed_out: Whether the timeout ended the search.
        best: From an incomplete solver, the assignment that satisfies the most clauses, in the
            form of `model`. Otherwise None.
        history: From an incomplete solver, its progress. Otherwise empty.

    Examples:
        >>> from solvers import solve
        >>> result = solve([[1], [-1]], "walksat", max_flips=10)
        >>> result.status.name, result.model, result.stats["best_true_clauses"]
        ('UNKNOWN', None, 1)
    """

    status: Status
    model: list[int] | None = field(default=None, repr=False)
    stats: Stats = field(default_factory=dict)
    reason: str | None = None
    timed_out: bool = False
    best: list[int] | None = field(default=None, repr=False)
    history: list[Progress] = field(default_factory=list, repr=False)

    def __bool__(self) -> NoReturn:
        raise ArgumentTypeError("a result is SAT, UNSAT or UNKNOWN, not true or false: see .status")


@dataclass(eq=False, repr=False)
class RunState:
    """What an engine records as it runs, so that a timeout loses none of it."""

    stats: Stats = field(default_factory=dict)
    values: Values | None = None  # a model when SAT; else a model finder's best assignment
    history: list[Progress] = field(default_factory=list)
    reason: str | None = None  # why a complete solver has no answer, if not for the timeout

    @property
    def most_true(self) -> int:
        return max((point.true_clauses for point in self.history), default=0)

    def finder_status(self, num_clauses: int) -> Status:
        """A model finder's status, which is never UNSAT."""
        return Status.SAT if self.most_true == num_clauses else Status.UNKNOWN
