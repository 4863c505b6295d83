"""Why Ctrl-C, at any moment, does a knowledge base no harm.

Python raises KeyboardInterrupt as a function starts, as a loop turns, and after a call of a
builtin. So no Python function can be trusted to clean up, for it may be stopped before its first
line. Nothing in this package depends on one. There are three kinds of state:

- The store is the truth. Each change to it is one call of a builtin: `at_once`.
- All else is a cache of the store, which is marked as broken before a change and as whole after
  it, and is made again if found broken: `Engine.change`, and the store's indexes. The compiled
  solver looks for signals only where it is whole.
- The lock is given back by `with` or by compiled code (`road.pyx`), and the assumptions by a
  builtin: `Setting`.
"""

from __future__ import annotations

import io
from collections.abc import Callable
from contextlib import ContextDecorator
from contextvars import ContextVar
from functools import partial
from operator import methodcaller
from typing import Any, Generic, TypeVar

from cnf.errors import ArgumentError

Value = TypeVar("Value")


def at_once(*builtins: Callable[[], object]) -> None:
    """Makes all the calls or none, provided that none of them runs Python code."""
    list(map(methodcaller("__call__"), builtins))


class Setting(ContextDecorator, io.IOBase, Generic[Value]):
    """A `with` block in which a context variable has another value.

    It is no file. IOBase only lends its `__exit__`, a builtin that calls `close`.
    """

    closed = True  # or IOBase would call `close` again when it is collected

    def __init__(
        self, variable: ContextVar[Any], new_value: Callable[[], object], start: Callable[[], Value]
    ) -> None:
        self._variable, self._new_value, self._start = variable, new_value, start

    def __enter__(self) -> Value:  # type: ignore[override]
        if "close" in vars(self):
            raise ArgumentError("this with block has been used: call assuming again")
        variable, value = self._variable, self._new_value()
        restore = vars(self)["close"] = partial(variable.reset, variable.set(variable.get()))
        try:
            variable.set(value)
            return self._start()
        except BaseException:
            restore()
            raise

    def _recreate_cm(self) -> Setting[Value]:
        return Setting(self._variable, self._new_value, self._start)
