"""Tells a schema from an ordinary sentence, which costs that sentence no lark."""

from __future__ import annotations

import re
from collections.abc import Mapping

from cnf.parsing.parser import parse_statement
from cnf.parsing.signs import BINARY_WORDS, COUNTERS, SOFT_WORDS, Fault, masked
from cnf.parsing.symbols import Spellings
from cnf.support.patterns import lazy_pattern
from cnf.text.names import KEYWORDS

# Each alternative starts with a literal, so that `re` skips quickly to the few possible starts.
_HINT = lazy_pattern(r"f(?i:or)|F(?i:or)|e(?i:xists)|E(?i:xists)|let\s|∀|∃")
_KEYWORD = (
    r"[∀∃]|\\(?:forall|exists)(?![a-zA-Z])|\A\s*let\s+\w+\s*=(?!=?>)"
    r"|(?<![\w.])(?:for|(?i:forall|for +all|exists))\s+(\w+)(?:\s*,\s*\w+){0,50}"
    r"(?:\s+in(?!\w)|\s*(?:∈|\\in(?![a-zA-Z])))"
)


def is_schema_text(text: str, scope: Mapping[str, object]) -> bool:
    """Whether a statement, without its label, is for `read_schema`.

    Text that the ordinary parser reads is not, unless an index in it names a value of the scope.
    """
    if scope and _names_a_value(text, scope):
        return True
    if not _HINT.search(text) or not (keyword := re.search(_KEYWORD, masked(text))):
        return False
    if not re.fullmatch(f"{BINARY_WORDS}|{SOFT_WORDS}", keyword[1] or ""):
        return True
    try:  # "for v in" may be the disjunction of two symbols.
        parse_statement(text, Spellings())
    except Fault:
        return True
    return False


def _names_a_value(text: str, scope: Mapping[str, object]) -> bool:
    """In an index, a bound or a weight. Anywhere else, the name is a symbol."""
    if not any(word in scope for word in re.findall(r"\w+", text)):
        return False
    bare = masked(text)
    has_weights = re.search("[*·⋅×]", bare) and re.search(COUNTERS, bare)
    holds_values = [False]  # for each open bracket
    is_bound = False
    previous, end = "", -1
    for token in re.finditer(r"\w+(?:\.\w+)*|\S", bare):
        mark = token[0]
        if mark in "([{":
            is_attached = end == token.start() and re.match(r"[\w)\]]", previous)
            is_index = is_attached and not re.fullmatch(KEYWORDS, previous)
            holds_values.append(bool(holds_values[-1] or is_index))
            is_bound = is_bound or bool(re.fullmatch(COUNTERS, previous))
        elif mark in ")]}" and len(holds_values) > 1:
            holds_values.pop()
        elif mark == "," and not holds_values[-1]:
            is_bound = False
        elif mark in scope and (holds_values[-1] or is_bound or has_weights):
            return True
        previous, end = mark, token.end()
    return False
