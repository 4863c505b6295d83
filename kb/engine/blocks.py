"""The clauses of a DIMACS file as one block, which goes to the solver as it came."""

from __future__ import annotations

from collections.abc import Mapping

from cnf.encoding.flat import as_array
from cnf.formats.lazy_entries import LazyClauses
from kb.engine.store import LazyEntry, Stored

# One sentence's own clauses, and the variables that it keeps alive, in order of mention.
# It is a plain tuple, which Python's collector soon stops searching.
Block = tuple[bytes, tuple[int, ...]]


class DimacsBlock(bytes):
    """Clauses of which each is an entry."""

    __slots__ = ()


def renumbered(lazy: LazyClauses, variables: Mapping[str, int]) -> bytes:
    # Comparing the names in order is quicker than looking each one up.
    is_alone = len(variables) == len(lazy.names) and list(variables) == lazy.names
    numbers = list(variables.values() if is_alone else map(variables.__getitem__, lazy.names))
    if numbers == list(range(1, len(numbers) + 1)):
        return lazy.clauses
    import numpy as np

    # Negative literals index from the end.
    table = np.array([0, *numbers, *(-number for number in reversed(numbers))], np.int32)
    return table[as_array([lazy.clauses])].tobytes()


def split_dimacs_blocks(
    blocks: Mapping[int, Block], entries: Mapping[int, Stored]
) -> dict[int, Block]:
    """A block for each clause, so that one can be retracted."""
    split: dict[int, Block] = {}
    for key, block in blocks.items():
        stored = entries[key]
        if (
            type(block[0]) is DimacsBlock
            and isinstance(stored, LazyEntry)
            and isinstance(stored.lazy, LazyClauses)
        ):
            indices = range(len(stored.lazy))
            split.update(
                (key + index, (block[0][stored.lazy.span(index)], ())) for index in indices
            )
        else:
            split[key] = block
    return split
