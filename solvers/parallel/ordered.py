"""A lazy `map` over workers, with results in the order of the items.

Items travel in chunks that grow until one takes SECONDS_PER_TASK. A worker that meets slow items
hands back the rest of its chunk, to be shared out again. An error is raised in its item's turn.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from heapq import heappop, heappush
from itertools import islice
from time import perf_counter
from typing import Any, Generic, NamedTuple, TypeVar

from cnf.errors import WorkerError
from solvers.garbage import without_collections
from solvers.parallel.dispatcher import Dispatcher, Lost, dispatching
from solvers.parallel.payload import Failure, Handler

Item = TypeVar("Item")

SECONDS_PER_TASK = 0.2  # long enough to hide what a task costs, short enough to stream
_LARGEST_CHUNK = 4000
_TASKS_PER_WORKER = 2  # one to run, and one ready for when it ends
_MOST_WAITING_PER_WORKER = 32  # finished chunks behind a slow one


class _Done(NamedTuple):
    results: list[Any]  # for the first so many items
    seconds: float
    error: Exception | None  # from the next item


def ordered_map(
    executor: Executor,
    make_function: Callable[[], Handler],
    items: Iterable[Item],
    pack: Callable[[Item], object] = lambda item: item,
) -> Generator[tuple[Item, Any]]:
    """Each item with `function(pack(item))`. Each worker calls `make_function` once."""
    with dispatching(executor, partial(_ChunkHandler, make_function)) as dispatcher:
        yield from _ChunkScheduler(dispatcher, iter(items), pack).results()


class _ChunkHandler:
    def __init__(self, make_function: Callable[[], Handler]) -> None:
        self._function = make_function()

    def __call__(self, chunk: list[Any]) -> _Done:
        results, error, started = [], None, perf_counter()
        deadline = started + 2 * SECONDS_PER_TASK
        try:
            for packed in chunk:
                results.append(self._function(packed))
                if perf_counter() > deadline:
                    break
        except Exception as raised:
            error = Failure.of(raised).error
        return _Done(results, perf_counter() - started, error)


class _ChunkScheduler(Generic[Item]):
    """A chunk is known by the index of its first item."""

    def __init__(
        self,
        dispatcher: Dispatcher[tuple[int, list[Item]]],
        items: Iterator[Item],
        pack: Callable[[Item], object],
    ) -> None:
        self._dispatcher, self._items, self._pack = dispatcher, items, pack
        self._chunk_size = 1
        self._taken = 0
        self._input_error: Exception | None = None
        self._handed_back: list[tuple[int, deque[Item]]] = []  # a heap
        self._finished: dict[int, tuple[list[Item], _Done]] = {}

    def results(self) -> Iterator[tuple[Item, Any]]:
        index = 0
        while True:
            self._top_up()
            if index in self._finished:
                chunk, done = self._finished.pop(index)
                yield from zip(chunk, done.results, strict=False)
                if done.error is not None:
                    raise done.error
                index += len(done.results)
            elif self._dispatcher.running:
                for (first, chunk), done in self._dispatcher.collect():
                    self._record(first, chunk, done)
            elif self._input_error is not None:
                raise self._input_error
            else:
                return

    def _top_up(self) -> None:
        dispatcher = self._dispatcher
        while dispatcher.running < _TASKS_PER_WORKER * dispatcher.workers:
            first, chunk = self._again() if self._handed_back else self._fresh()
            if not chunk:
                return
            without_collections(self._start, first, chunk)

    def _start(self, first: int, chunk: list[Item]) -> None:
        self._dispatcher.start((first, chunk), list(map(self._pack, chunk)))

    def _fresh(self) -> tuple[int, list[Item]]:
        first = self._taken
        chunk: list[Item] = []
        if len(self._finished) < _MOST_WAITING_PER_WORKER * self._dispatcher.workers:
            try:
                chunk.extend(islice(self._items, self._chunk_size))
            except Exception as error:
                self._input_error, self._items = error, iter(())
        self._taken += len(chunk)
        return first, chunk

    def _again(self) -> tuple[int, list[Item]]:
        first, rest = heappop(self._handed_back)
        chunk = [rest.popleft() for _ in range(min(self._chunk_size, len(rest)))]
        if rest:
            heappush(self._handed_back, (first + len(chunk), rest))
        return first, chunk

    def _record(self, first: int, chunk: list[Item], done: _Done | Lost) -> None:
        if isinstance(done, Lost):
            done = _Done([], 0, WorkerError(f"a worker failed: {done.reason}"))
        self._finished[first] = chunk, done
        count = len(done.results)
        if done.error is None:
            fitting = int(count * SECONDS_PER_TASK / max(done.seconds, 1e-9))
            self._chunk_size = max(1, min(fitting, 4 * self._chunk_size, _LARGEST_CHUNK))
            if count < len(chunk):
                heappush(self._handed_back, (first + count, deque(chunk[count:])))
