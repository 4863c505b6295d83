"""From a name as it is spelled to its symbol."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from cnf.parsing.diagnosis import diagnose_name
from cnf.parsing.signs import Fault
from cnf.sentence import Symbol
from cnf.text.names import KEYWORDS, connective_called, needs_no_quotes, unquote

_TYPESET = (
    r"(?:\\[a-z]+\{(?P<text>.*?)\}|\\(?P<letter>[a-zA-Z]+)|(?P<word>\w+?))(?:_\{(?P<index>.*)\}"
    r"|(?P<tail>_\w+))?"
)


class Spellings(dict[str, Symbol]):
    """The names in one text, as they were spelled there."""

    def __missing__(self, spelling: str) -> Symbol:
        symbol = self[spelling] = read_symbol(spelling)
        return symbol


class UnambiguousSpellings(Spellings):
    """Refuses a name that would draw a warning, so that the fast parser leaves its text to lark."""

    def __missing__(self, spelling: str) -> Symbol:
        symbol = unambiguous_symbol(spelling)
        if symbol is None:
            raise Fault("the name is ambiguous", 0)
        self[spelling] = symbol
        return symbol


@lru_cache(maxsize=16384)
def read_symbol(spelling: str) -> Symbol:
    """A fault's offset is within the spelling."""
    if spelling[0] in '"“„':
        if name := unquote(spelling):
            return Symbol(name)
        raise Fault("a name cannot be empty", 0)
    if spelling[0] == "\\" or spelling[-1] == "}":
        return Symbol(_typeset_name(spelling))
    name = "".join(spelling.split())
    if not needs_no_quotes(name):
        raise diagnose_name(spelling)
    return Symbol(name)


@lru_cache(maxsize=65536)
def unambiguous_symbol(spelling: str) -> Symbol | None:
    """None if the spelling would draw an error or a warning."""
    try:
        return None if connective_called(spelling) else read_symbol(spelling)
    except Fault:
        return None


def _typeset_name(spelling: str) -> str:
    """P_{1} is P_1, and P_{1,2} is P[1,2]."""
    parts = re.fullmatch(_TYPESET, spelling)
    stem = parts and (
        parts["word"] or (parts["text"] or "").strip() or _greek(parts["letter"] or "")
    )
    if not parts or not stem:
        raise Fault(f"{spelling} is not one of the LaTeX commands that are read", 0)
    if re.fullmatch(KEYWORDS, stem):
        raise Fault(f"write {stem.lower()} without the braces", 0)
    index = (parts["index"] or "").replace(" ", "")
    return stem + (f"[{index}]" if "," in index else f"_{index}" if index else parts["tail"] or "")


def _greek(command: str) -> str:
    letter = command.removeprefix("var").replace("ambda", "amda")
    case = "CAPITAL" if letter[:1].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {letter.upper()}")
    except KeyError:
        return ""
