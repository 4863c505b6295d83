"""Flat clauses, as bytes: 32-bit literals end to end, each clause closed by 0."""

from __future__ import annotations

import io
from array import array
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cnf.formula import Literals

# Negation assumptions: the query is false just when all the literals of some set hold.
AssumptionSets = list[list[int]]

# The literal that always holds; -ALWAYS never does. Neither reaches a finished clause.
ALWAYS = 2**31 - 1
LITERAL_BYTES = 4


def flatten(literals: Iterable[int]) -> bytes:
    return array("i", literals).tobytes()


def joined(buffers: Iterable[bytes]) -> bytes:
    whole = io.BytesIO()  # bytes.join takes 80 bytes of its own for each part
    whole.writelines(buffers)
    return whole.getvalue()


def as_array(buffers: Iterable[bytes]) -> Literals:
    import numpy as np

    return np.frombuffer(joined(buffers), dtype=np.int32)
