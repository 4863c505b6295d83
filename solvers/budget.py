"""Time limits, cancellation and progress.

The search loops consult their budget every few milliseconds. They do not report progress:
a gauge is registered before the work, and the display polls it from another thread.
"""

from __future__ import annotations

import math
from _thread import get_ident
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar, copy_context
from itertools import chain, islice
from numbers import Real
from time import monotonic
from typing import Any, ClassVar, NamedTuple, TypeVar

from cnf.errors import ArgumentError, UndecidedError

# How long a call that only waits for other threads or processes sleeps at a time.
SECONDS_BETWEEN_CHECKS = 0.02
_ITEMS_BETWEEN_CHECKS = 2000

Item = TypeVar("Item")


class OutOfBudgetError(UndecidedError):
    """The budget is spent. Calls that can answer "unknown" catch this and do so."""

    def __reduce__(self) -> tuple[object, ...]:
        return _out_of_budget, self.args


def _out_of_budget(*arguments: object) -> OutOfBudgetError:
    """For pickle, which cannot find the class under the name that it shows."""
    return OutOfBudgetError(*arguments)


# The class is internal, so a traceback shows the public error that users can catch.
OutOfBudgetError.__module__ = UndecidedError.__module__
OutOfBudgetError.__name__ = OutOfBudgetError.__qualname__ = UndecidedError.__name__


class Cancelled(BaseException):
    """The result is no longer needed. Like KeyboardInterrupt, it passes `except Exception`."""


_REASONS_TO_STOP: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("stop", default=())


def run_cancellable(is_over: Callable[[], bool], work: Callable[..., Item], *more: Any) -> Item:
    """Inside `work`, the check of any budget raises Cancelled once `is_over()`. It runs in a
    context of its own, so nothing has to be undone afterwards."""
    context = copy_context()
    context.run(_REASONS_TO_STOP.set, (*_REASONS_TO_STOP.get(), is_over))
    return context.run(work, *more)


def _seconds(timeout: Any) -> float:
    if isinstance(timeout, bool) or not isinstance(timeout, Real):
        raise ArgumentError(f"timeout is None or a number of seconds, not {timeout!r}")
    try:
        seconds = float(timeout)
    except OverflowError:
        seconds = -math.inf if timeout < 0 else math.inf
    if not seconds >= 0:
        raise ArgumentError(f"timeout is a number of seconds that is not negative, not {seconds:g}")
    return seconds


class Budget:
    __slots__ = ("_deadline", "is_limited", "timeout")

    def __init__(self, timeout: float | None = None) -> None:
        self.timeout = math.inf if timeout is None else _seconds(timeout)
        self.is_limited = self.timeout < math.inf
        self._deadline = monotonic() + self.timeout

    @property
    def remaining(self) -> float:
        return max(0.0, self._deadline - monotonic())

    @property
    def checker(self) -> Callable[[], None] | None:
        """`check`, or None without a time limit, so that a tight loop can skip the call."""
        return self.check if self.is_limited else None

    def resume(self, remaining: float) -> None:
        self._deadline = monotonic() + remaining

    def check(self) -> None:
        for is_over in _REASONS_TO_STOP.get():
            if is_over():
                raise Cancelled
        if monotonic() >= self._deadline:
            raise self.expired()

    def paced(self, items: Iterable[Item]) -> Iterable[Item]:
        """The items, with a check after every few thousand."""
        return chain.from_iterable(self._runs(iter(items))) if self.is_limited else items

    def _runs(self, items: Iterator[Item]) -> Iterator[list[Item]]:
        yield list(islice(items, _ITEMS_BETWEEN_CHECKS))
        while run := list(islice(items, _ITEMS_BETWEEN_CHECKS)):
            self.check()
            yield run

    def expired(self) -> OutOfBudgetError:
        return OutOfBudgetError(f"timed out after {self.timeout:g} s")


UNLIMITED = Budget()


class Gauge(NamedTuple):
    unit: str
    done: Callable[[], int]
    total: int | None = None
    source: object = None


SEVERAL_THREADS = 0


class Meter:
    thread: int | None = None  # the thread whose progress is shown, or SEVERAL_THREADS
    gauge: Gauge | None = None
    by_thread: ClassVar[dict[int, Gauge | None]] = {}  # a key for each of several threads


def measure(unit: str, done: Callable[[], int], total: int | None = None) -> None:
    """`done` is called from another thread, at any moment."""
    _show(Gauge(unit, done, total))


def measure_conflicts(solver: Any) -> None:
    """Call before any search. The count runs on for as long as the solver is the same."""
    thread = get_ident()
    if thread == Meter.thread or thread in Meter.by_thread:
        gauge, stats = Meter.by_thread.get(thread, Meter.gauge), getattr(solver, "stats", None)
        # An engine in another process has no counts to give while it searches.
        if callable(stats) and (gauge is None or gauge.source is not solver):
            before = stats()["conflicts"]
            _show(Gauge("conflicts", lambda: stats()["conflicts"] - before, None, solver))


def _show(gauge: Gauge) -> None:
    thread = get_ident()
    if thread in Meter.by_thread:
        Meter.by_thread[thread] = gauge
    elif thread == Meter.thread:
        Meter.gauge = gauge
