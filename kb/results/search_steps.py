"""The wording of DPLL's steps, shared by `solve --trace` and `why(method="dpll")`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from cnf.errors import ParseError
from cnf.parsing.parser import parse_from
from cnf.sentence import Or
from cnf.text.names import QUOTED_OR_UNCLOSED
from cnf.text.printer import PLAIN, current_signs
from cnf.text.printing_style import current_notation

BRANCHING_KINDS = ("decision", "backtrack")
_VERBS = {"decision": "decide", "backtrack": "backtrack, try", "pure": "pure"}
LITERALS_SHOWN = 8  # of a clause that a step cites


def step_text(kind: str, literal: str | None, clause: str | None) -> str:
    literal = literal and literal_in_notation(literal)
    if kind == "conflict":
        return f"conflict: {clause} is false"
    if kind == "unit":
        return f"unit {literal}, from {clause}"
    return f"{_VERBS[kind]} {literal}"


def step_level(kind: str, depth: int) -> int:
    """How far a step is indented. The two values of a decision are siblings."""
    return depth - 1 if kind in BRANCHING_KINDS else depth


def clause_text(literals: Sequence[str], most: int | None = LITERALS_SHOWN) -> str:
    shown = list(map(literal_in_notation, literals[:most]))
    if len(shown) < len(literals):
        shown.append("...")
    return current_signs()[Or].join(shown) or "the empty clause"


def literal_in_notation(literal: str) -> str:
    """A literal's text is stored in the plain notation. An auxiliary variable's is its meaning in
    brackets, which may have been shortened."""
    if current_notation() == "plain":
        return literal
    meaning = re.fullmatch(r"(~?\()(.*)(\)(?:#\d+)?)", literal)
    if meaning and not meaning[2].endswith("..."):
        with suppress(ParseError):
            sentence = parse_from(meaning[2], "<meaning>", on_ambiguity=lambda _: None)
            literal = f"{meaning[1]}{sentence}{meaning[3]}"
    signs = {PLAIN[kind]: sign for kind, sign in current_signs().items()}
    operators = rf"{QUOTED_OR_UNCLOSED}|~| (?:<=>|=>|&|\||xor) "
    return re.sub(operators, lambda found: signs.get(found[0], found[0]), literal)
