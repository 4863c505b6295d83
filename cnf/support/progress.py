"""The current stage of long work and its progress, for a front end to show.

The work only records its stage. Another thread polls it, so reporting does not slow the work.
"""

from __future__ import annotations

from _thread import get_ident
from collections.abc import Callable, Iterator, Sequence
from operator import length_hint
from typing import ClassVar, NamedTuple, TypeVar

Item = TypeVar("Item")


class Stage(NamedTuple):
    doing: str
    done: Callable[[], int]
    total: int | None


class Board:
    is_watched = False
    stage: Stage | None = None
    by_thread: ClassVar[dict[int, Stage | None]] = {}  # for threads that are watched separately


def announce(doing: str, done: Callable[[], int] = int, total: int | None = None) -> None:
    if Board.is_watched:
        Board.stage = Stage(doing, done, total)
    elif get_ident() in Board.by_thread:
        Board.by_thread[get_ident()] = Stage(doing, done, total)


def tracked(items: Sequence[Item], doing: str) -> Iterator[Item]:
    iterator, total = iter(items), len(items)
    announce(doing, lambda: total - length_hint(iterator), total)
    return iterator
