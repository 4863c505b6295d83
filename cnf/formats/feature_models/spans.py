"""UVL's `[n]`, `[n..m]` and `[n..*]`, which bound a group or the instances of a feature."""

from __future__ import annotations

import re

from cnf.errors import ArgumentError
from cnf.formats.feature_models.layout import Layout, Line
from cnf.formats.feature_models.values import read_integer

SPAN = re.compile(r"\[\s*([0-9]+)\s*(?:\.\.\s*([0-9]+|\*)\s*)?\]")


def read_span(text: str, layout: Layout, line: Line, offset: int = 0) -> tuple[int, int | None]:
    """The lower bound, and the upper bound if there is one."""
    span = SPAN.fullmatch(text)
    if span is None:
        raise layout.error("a cardinality is written [n], [n..m] or [n..*]", line, offset)
    try:
        fewest = read_integer(span[1])
        most = None if span[2] == "*" else read_integer(span[2] or span[1])
    except ArgumentError as error:
        raise layout.error(str(error), line, offset) from None
    if most is not None and most < fewest:
        raise layout.error("this lower bound is above its upper bound", line, offset)
    return fewest, most
