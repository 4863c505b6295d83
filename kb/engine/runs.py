"""The clauses of a DIMACS file as one block, which goes to the solver as it came."""

from __future__ import annotations

from collections.abc import Mapping

from cnf.encoding.packing import unpack
from cnf.formats.shelves import ClauseShelf
from kb.engine.store import Kept, Shelved

# One sentence's own clauses, and the variables that it keeps alive, in order of mention.
# It is a plain tuple, which Python's collector soon stops searching.
Block = tuple[bytes, tuple[int, ...]]


class Run(bytes):
    """Clauses of which each is an entry."""

    __slots__ = ()


def renumbered(shelf: ClauseShelf, variables: Mapping[str, int]) -> bytes:
    numbers = list(map(variables.__getitem__, shelf.names))
    if all(map(int.__eq__, numbers, range(1, len(numbers) + 1))):
        return shelf.clauses
    import numpy as np

    # Negative literals index from the end.
    table = np.array([0, *numbers, *(-number for number in reversed(numbers))], np.int32)
    return table[unpack([shelf.clauses])].tobytes()


def split_runs(blocks: Mapping[int, Block], entries: Mapping[int, Kept]) -> dict[int, Block]:
    """A block for each clause, so that one can be retracted."""
    split: dict[int, Block] = {}
    for key, block in blocks.items():
        kept = entries[key]
        if (
            type(block[0]) is Run
            and isinstance(kept, Shelved)
            and isinstance(kept.shelf, ClauseShelf)
        ):
            places = range(len(kept.shelf))
            split.update((key + place, (block[0][kept.shelf.span(place)], ())) for place in places)
        else:
            split[key] = block
    return split
