"""Spares the grammar the sentences that differ from an earlier one only in their names.

A rule base repeats a few outlines, such as `_ & _ => _`, thousands of times. lark parses each
outline once, with placeholders for the names. The outline is trusted only if every placeholder
came out as a symbol of its own; anything else goes to the grammar in full.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

from cnf.names import KEYWORDS
from cnf.parsing.grammar import run_grammar
from cnf.parsing.signs import Fault
from cnf.parsing.symbols import read_symbol
from cnf.sentence import Row, Sentence, Symbol, from_rows, postorder, to_rows

_LONGEST_TEXT = 400
_EVIDENT_NAME = re.compile(
    rf'("[^"\\\n]+"|\b(?!(?:{KEYWORDS}|v)\b)[A-Za-z_]\w*(?:\[\w+(?:,\w+)*\])?)', re.ASCII
)
_NEEDS_A_CLOSER_LOOK = re.compile(r'["#/\\{]|\|-')


def parse_by_outline(text: str, symbol: Callable[[str], Symbol] = read_symbol) -> Sentence | None:
    rows, names = _cut(text)
    return None if rows is None else from_rows(rows, list(map(symbol, names)))


def has_trusted_outline(text: str) -> bool:
    """If so, the text is sure to parse, and draws no warning."""
    return _cut(text)[0] is not None


def _cut(text: str) -> tuple[list[Row] | None, list[str]]:
    if len(text) > _LONGEST_TEXT or not text.isascii():
        return None, []
    pieces = _EVIDENT_NAME.split(text)
    return _outline(tuple(pieces[::2])), pieces[1::2]


@lru_cache(maxsize=1024)
def _outline(gaps: tuple[str, ...]) -> list[Row] | None:
    if any(map(_NEEDS_A_CLOSER_LOOK.search, gaps)):
        return None
    placeholders = [f"p{place}p" for place in range(len(gaps) - 1)]
    try:
        sentence = run_grammar("".join(map(str.__add__, gaps, [*placeholders, ""])))
    except Fault:
        return None
    symbols = {node.name: node for node in postorder(sentence) if isinstance(node, Symbol)}
    if sorted(symbols) != sorted(placeholders):
        return None
    return to_rows(sentence, [symbols[name] for name in placeholders])
