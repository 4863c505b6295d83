"""Clauses as bytes: 32-bit literals end to end, each clause closed by 0."""

from __future__ import annotations

import io
from array import array
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cnf.formula import Literals

AssumptionSets = list[
    list[int]
]  # the ways in which a query can be false, each as literals to assume

# The literal that always holds; -ALWAYS never does. Neither reaches a finished clause.
ALWAYS = 2**31 - 1
LITERAL_BYTES = 4


def flatten(literals: Iterable[int]) -> bytes:
    return array("i", literals).tobytes()


def joined(packed: Iterable[bytes]) -> bytes:
    whole = io.BytesIO()  # bytes.join takes 80 bytes of its own for each part
    whole.writelines(packed)
    return whole.getvalue()


def as_array(packed: Iterable[bytes]) -> Literals:
    import numpy as np

    return np.frombuffer(joined(packed), dtype=np.int32)


def cut(packed: bytes, literals: int) -> list[bytes]:
    """Pieces of about so many literals, each of whole clauses."""
    view, pieces, start = memoryview(packed).cast("i"), [], 0
    while start < len(view):
        end = min(start + literals, len(view))
        while view[end - 1]:
            end += 1
        pieces.append(packed[start * LITERAL_BYTES : end * LITERAL_BYTES])
        start = end
    return pieces
