"""A PySAT engine in a child process, as an incremental solver. A timeout kills the child, and the
next call starts another."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import weakref
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any

import numpy as np

from cnf.errors import EntailError
from cnf.formula import Literals
from solvers.budget import SECONDS_BETWEEN_CHECKS, UNLIMITED, Budget
from solvers.incremental import StoredClauses
from solvers.result import Stats, Values

_SCRIPT = str(Path(__file__).with_name("child.py"))


class PysatProcess(StoredClauses):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.stats: Stats = {}
        self._name = name
        self._child: _Child | None = None
        self._reply: dict[str, Any] = {}

    def solve(self, assumptions: Iterable[int], budget: Budget = UNLIMITED) -> bool:
        child = self._child = self._child or _Child(self._name)
        assumed = [*self.context, *map(int, assumptions)]
        try:
            self._reply = child.exchange(self.blocks, assumed, budget)
            if "error" in self._reply:
                raise EntailError(f"pysat:{self._name} failed: {self._reply['error']}")
        except BaseException:
            self.close()
            raise
        self.stats = self._reply["stats"]
        return self._reply["model"] is not None

    def values(self) -> Values:
        """An engine leaves out variables that it has not met."""
        model = np.frombuffer(self._reply["model"], np.int32)
        values = np.zeros(self.num_vars, np.bool_)
        values[model[(model > 0) & (model <= self.num_vars)] - 1] = True
        return values

    def failed_assumptions(self) -> list[int]:
        return list(self._reply["core"])

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            child.kill()


class _Child:
    def __init__(self, name: str) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-S", _SCRIPT, name, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the parent to act on.
        )
        self.kill = weakref.finalize(self, _kill, self._process)
        self._blocks_sent = 0

    def exchange(
        self, blocks: list[Literals], assumed: list[int], budget: Budget
    ) -> dict[str, Any]:
        request = ([block.tobytes() for block in blocks[self._blocks_sent :]], assumed)
        self._blocks_sent = len(blocks)
        replies: list[dict[str, Any]] = []
        # On a thread, since a pipe cannot be waited for with a time limit on every platform.
        talker = Thread(target=_talk, args=(self._process, request, replies), daemon=True)
        talker.start()
        talker.join(SECONDS_BETWEEN_CHECKS)
        while talker.is_alive():
            budget.check()
            talker.join(SECONDS_BETWEEN_CHECKS)
        return replies[0] if replies else {"error": "its process ended without an answer"}


def _talk(process: subprocess.Popen[bytes], request: object, replies: list[Any]) -> None:
    assert process.stdin
    assert process.stdout
    with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
        pickle.dump(request, process.stdin)
        process.stdin.flush()
        replies.append(pickle.load(process.stdout))


def _kill(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()
