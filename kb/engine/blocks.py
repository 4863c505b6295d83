"""The clauses of a DIMACS file as one block, which goes to the solver as it came."""

from __future__ import annotations

from collections.abc import Mapping

from cnf.encoding.flat import as_array
from cnf.formats.lazy_entries import LazyClauses
from kb.engine.store import Kept, LazyEntry

# One sentence's own clauses, and the variables that it keeps alive, in order of mention.
# It is a plain tuple, which Python's collector soon stops searching.
Block = tuple[bytes, tuple[int, ...]]


class DimacsBlock(bytes):
    """Clauses of which each is an entry."""

    __slots__ = ()


def renumbered(shelf: LazyClauses, variables: Mapping[str, int]) -> bytes:
    numbers = list(map(variables.__getitem__, shelf.names))
    if all(map(int.__eq__, numbers, range(1, len(numbers) + 1))):
        return shelf.clauses
    import numpy as np

    # Negative literals index from the end.
    table = np.array([0, *numbers, *(-number for number in reversed(numbers))], np.int32)
    return table[as_array([shelf.clauses])].tobytes()


def split_runs(blocks: Mapping[int, Block], entries: Mapping[int, Kept]) -> dict[int, Block]:
    """A block for each clause, so that one can be retracted."""
    split: dict[int, Block] = {}
    for key, block in blocks.items():
        kept = entries[key]
        if (
            type(block[0]) is DimacsBlock
            and isinstance(kept, LazyEntry)
            and isinstance(kept.lazy, LazyClauses)
        ):
            places = range(len(kept.lazy))
            split.update((key + place, (block[0][kept.lazy.span(place)], ())) for place in places)
        else:
            split[key] = block
    return split
