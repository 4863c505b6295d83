"""Runs one of PySAT's engines for a parent process. Most can be stopped only by being killed.

It is started as a script and imports nothing of ours, so that it is up in milliseconds. Requests
and replies are pickles on its standard input and output.
"""

from __future__ import annotations

import os
import pickle
import select
import sys
from array import array
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from time import perf_counter
from typing import Any


class Engine:
    def __init__(self, name: str) -> None:
        from pysat.solvers import Solver

        self._make = partial(Solver, name=name)
        self._solver = self._make()
        self._solver.add_clause([1, -1])  # MapleSAT crashes when it has no variable.
        self._is_incremental = not name.startswith("kissat")
        self._history: list[bytes] = []  # for an engine that must start again at each call
        self._has_empty_clause = False

    def solve(self, blocks: list[bytes], assumptions: list[int]) -> dict[str, Any]:
        started = perf_counter()
        if not self._is_incremental:
            self._history += blocks
            units = array("i", [word for literal in assumptions for word in (literal, 0)])
            self._solver, blocks = self._make(), [*self._history, units.tobytes()]
        for block in blocks:
            self._add(block)
        reply: dict[str, Any] = {"model": None, "core": [], "stats": {}}
        if not self._has_empty_clause:
            if self._solver.solve(assumptions if self._is_incremental else []):
                reply["model"] = array("i", self._solver.get_model() or []).tobytes()
            elif assumptions:
                # Engines differ in what they report when the clauses alone are unsatisfiable.
                core = self._solver.get_core() if self._is_incremental else None
                reply["core"] = core or assumptions
        with suppress(NotImplementedError):
            reply["stats"] = dict(self._solver.accum_stats())
        reply["stats"]["seconds"] = perf_counter() - started
        return reply

    def _add(self, block: bytes) -> None:
        clause: list[int] = []
        for literal in memoryview(block).cast("i"):
            if literal:
                clause.append(literal)
            elif clause:
                self._solver.add_clause(clause)
                clause = []
            else:
                self._has_empty_clause = True


@contextmanager
def _dying_with_parent() -> Iterator[None]:
    """The parent writes nothing meanwhile, so SIGIO means that it is gone, and ends us too."""
    if sys.platform != "linux":
        yield
        return
    import fcntl

    flags = fcntl.fcntl(0, fcntl.F_GETFL)
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, flags | os.O_ASYNC)
    if select.select([0], [], [], 0)[0]:
        sys.exit()
    try:
        yield
    finally:
        fcntl.fcntl(0, fcntl.F_SETFL, flags)


def main() -> None:
    name, *sys.path[:] = sys.argv[1:]
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Some engines print.
    engine = None
    with suppress(EOFError, BrokenPipeError):
        while True:
            request = pickle.load(sys.stdin.buffer)
            try:
                with _dying_with_parent():
                    engine = engine or Engine(name)
                    reply = engine.solve(*request)
            except Exception as error:
                reply = {"error": str(error) or type(error).__name__}
            pickle.dump(reply, replies)
            replies.flush()


if __name__ == "__main__":
    main()
