"""Truth tables, for a few symbols."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from cnf.errors import LimitError
from cnf.sentence import Sentence

MOST_SYMBOLS = 10


def truth_table(sentence: Sentence, names: Sequence[str]) -> list[tuple[bool, ...]]:
    """A row for each assignment to `names`, which ends in the sentence's value."""
    if len(names) > MOST_SYMBOLS:
        raise LimitError(
            f"a table takes at most {MOST_SYMBOLS} symbols, not {len(names):,}: try models or count"
        )
    rows = product((False, True), repeat=len(names))
    return [(*row, sentence.evaluate(dict(zip(names, row, strict=True)))) for row in rows]
