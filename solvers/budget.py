"""How long a call may run. The search loops consult it every few milliseconds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Real
from time import monotonic

from cnf.errors import ArgumentError, UndecidedError

# How long a call that only waits for other threads or processes sleeps at a time.
SECONDS_BETWEEN_CHECKS = 0.02


class OutOfBudgetError(UndecidedError):
    """The time is up. Calls that can answer "unknown" catch this and do so."""


class CalledOff(BaseException):
    """Nobody wants the result any more. Like Ctrl-C, it passes through every handler of errors."""


_REASONS_TO_STOP: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("stop", default=())


@contextmanager
def called_off_when(is_over: Callable[[], bool]) -> Iterator[None]:
    """Inside the block, the check of any budget raises CalledOff once `is_over()`."""
    token = _REASONS_TO_STOP.set((*_REASONS_TO_STOP.get(), is_over))
    try:
        yield
    finally:
        _REASONS_TO_STOP.reset(token)


class Budget:
    __slots__ = ("_deadline", "timeout")

    def __init__(self, timeout: float | None = None) -> None:
        if timeout is not None and (
            isinstance(timeout, bool) or not isinstance(timeout, Real) or not timeout >= 0
        ):
            raise ArgumentError(f"timeout is None or a number of seconds, not {timeout!r}")
        self.timeout = math.inf if timeout is None else float(timeout)
        self._deadline = monotonic() + self.timeout

    @property
    def remaining(self) -> float:
        return max(0.0, self._deadline - monotonic())

    def resume(self, remaining: float) -> None:
        self._deadline = monotonic() + remaining

    def check(self) -> None:
        for is_over in _REASONS_TO_STOP.get():
            if is_over():
                raise CalledOff
        if monotonic() >= self._deadline:
            raise self.expired()

    def expired(self) -> OutOfBudgetError:
        return OutOfBudgetError(f"timed out after {self.timeout:g} s")


UNLIMITED = Budget()
