"""What a solver returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from cnf.errors import ArgumentTypeError

Values = NDArray[np.bool_]  # the value of variable v is at v - 1
Stats = dict[str, int | float]


class Status(Enum):
    SAT = "SAT"
    UNSAT = "UNSAT"
    UNKNOWN = "UNKNOWN"


@dataclass(frozen=True)
class Result:
    """`model` has a signed integer for each variable when SAT; `reason` says why when UNKNOWN."""

    status: Status
    model: list[int] | None = field(default=None, repr=False)
    stats: Stats = field(default_factory=dict)
    reason: str | None = None

    def __bool__(self) -> NoReturn:
        raise ArgumentTypeError("a result is SAT, UNSAT or UNKNOWN, not true or false: see .status")


@dataclass
class Run:
    """What an engine is handed to fill in. What it records outlives a timeout."""

    stats: Stats = field(default_factory=dict)
    values: Values | None = None  # a model when SAT
