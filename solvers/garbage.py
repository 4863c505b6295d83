"""Python's cycle collector, which searches new objects again and again while many are made."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collections() -> Iterator[None]:
    """For work that makes many objects and no cycles."""
    was_on = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_on:
            gc.enable()


def collect_seldom() -> None:
    """For a process of our own."""
    gc.set_threshold(200_000, 50, 100)
