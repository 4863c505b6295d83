"""Recursion to any depth, off Python's stack."""

from collections.abc import Generator
from typing import Any, TypeVar

Value = TypeVar("Value")
# A function that writes `value = yield call(...)` where it would recurse.
Call = Generator[Any, Any, Value]


def unwind(call: Call[Value]) -> Value:
    stack: list[Call[Any]] = [call]
    value: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as finished:
            stack.pop()
            value = finished.value
    result: Value = value
    return result
