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
    SAT = "SAT"
    UNSAT = "UNSAT"
    UNKNOWN = "UNKNOWN"


class Progress(NamedTuple):
    """A point in a model finder's run: a new best of a walk, or each generation's fittest."""

    step: int  # flips or generations so far
    attempt: int  # the try, from 1
    true_clauses: int


@dataclass(frozen=True)
class Result:
    """`model` has a signed integer for each variable when SAT; `reason` says why when UNKNOWN."""

    status: Status
    model: list[int] | None = field(default=None, repr=False)
    stats: Stats = field(default_factory=dict)
    reason: str | None = None
    timed_out: bool = False
    # From a model finder: the assignment with most true clauses, and how it got there.
    best: list[int] | None = field(default=None, repr=False)
    history: list[Progress] = field(default_factory=list, repr=False)

    def __bool__(self) -> NoReturn:
        raise ArgumentTypeError("a result is SAT, UNSAT or UNKNOWN, not true or false: see .status")


@dataclass
class Run:
    """What an engine is handed to fill in. What it records outlives a timeout."""

    stats: Stats = field(default_factory=dict)
    values: Values | None = None  # a model when SAT; else a model finder's best assignment
    history: list[Progress] = field(default_factory=list)
    reason: str | None = None  # why a complete solver has no answer, if not for the timeout

    @property
    def most_true(self) -> int:
        return max((point.true_clauses for point in self.history), default=0)

    def verdict(self, num_clauses: int) -> Status:
        """A model finder's status, which is never UNSAT."""
        return Status.SAT if self.most_true == num_clauses else Status.UNKNOWN
