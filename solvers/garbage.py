"""Controls Python's cycle collector, which rescans new objects while many are being made."""

import gc
from collections.abc import Callable
from typing import Any, TypeVar

Value = TypeVar("Value")

_MANY_OBJECTS = 500_000


def without_collections(work: Callable[..., Value], *arguments: Any) -> Value:
    """For work that makes many objects and no cycles.

    Only a call that found the collector on turns it off, and that call always turns it on again.
    So no order of threads or interrupts can leave it off.
    """
    if not gc.isenabled():
        return work(*arguments)
    # Python 3.10 can be interrupted as it starts a `finally`, but it always frees an operand.
    return (_EnablesWhenFreed(), _with_collector_off(work, arguments))[1]


class _EnablesWhenFreed:
    __del__ = gc.enable  # a builtin, which Ctrl-C cannot stop


def _with_collector_off(work: Callable[..., Value], arguments: tuple[Any, ...]) -> Value:
    gc.disable()
    value = work(*arguments)
    if gc.get_count()[0] > _MANY_OBJECTS:
        # One search now, or else three at moments when a timeout may be running.
        gc.collect()
    return value


def collect_seldom() -> None:
    """For a process of our own."""
    gc.set_threshold(200_000, 50, 100)
