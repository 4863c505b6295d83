"""Why Ctrl-C, at any moment, does a knowledge base no harm.

Python raises KeyboardInterrupt as a function starts, as a loop turns, and after a call of a
builtin. So no Python function can be trusted to clean up, for it may be stopped before its first
line. Nothing in this package depends on one. There are three kinds of state:

- The store is the source of truth. Each change to it is one call of a builtin: `at_once`.
- All else is a cache of the store, which is marked as invalid before a change and as valid after
  it, and is rebuilt if found invalid: `Engine.change`, and the store's indexes. The compiled
  solver looks for signals only where its state is consistent.
- The lock (`Held`, `fast_path.pyx`) and the assumptions (`Setting`) are released by compiled code.

Nor can `with` be trusted to call `__exit__`, so the exits in `exits.pyx` also run when Python drops
them. An interrupt skips the call when it lands:

- in 3.14, between a builtin `__enter__` and the block (CPython issue 148874);
- in 3.14, on a loop's backward jump that the compiler left out of the exception table;
- in 3.10, just as another exception starts to leave the block.

One limit remains. `ExitStack` and `contextmanager` run Python code on the way in and out, and
Ctrl-C there can skip or delay the exit of a `Setting` that was entered through them.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ContextDecorator
from contextvars import ContextVar
from functools import partial
from operator import methodcaller
from typing import Any, Generic, TypeVar

from cnf.errors import ArgumentError
from kb.engine.exits import ExitMethod, Undoable

Value = TypeVar("Value")


def at_once(*builtins: Callable[[], object]) -> None:
    """Makes all the calls or none, provided that none of them runs Python code."""
    list(map(methodcaller("__call__"), builtins))


class Setting(Undoable, ContextDecorator, Generic[Value]):
    """A `with` block in which a context variable has another value."""

    __exit__ = ExitMethod()

    def __init__(
        self, variable: ContextVar[Any], new_value: Callable[[], object], start: Callable[[], Value]
    ) -> None:
        self._variable, self._new_value, self._start = variable, new_value, start

    def __enter__(self) -> Value:
        if self._is_used:
            raise ArgumentError("this with block has been used: call assuming again")
        variable, value = self._variable, self._new_value()
        restore = partial(variable.reset, variable.set(variable.get()))
        self._undo, self._is_used = restore, True
        try:
            variable.set(value)
            return self._start()
        except BaseException:
            self._undo = None
            restore()
            raise

    def _recreate_cm(self) -> Setting[Value]:
        return Setting(self._variable, self._new_value, self._start)
