"""Patterns for code that scans text without parsing it. A test checks them against the grammar."""

from __future__ import annotations

import re

from cnf.support.patterns import lazy_pattern
from cnf.text.names import QUOTED, QUOTED_OR_UNCLOSED

_TYPESET_BINARY = (
    r"\\&|\\(?:iff|equiv|to|implies|supset|gets|impliedby|lor|vee|oplus|veebar|land|wedge|barwedge"
    r"|(?:up|down|(?:[Ll]ong)?(?:[Ll]eft(?:right)?|[Rr]ight))arrow)(?![a-zA-Z])"
)
BINARY_SIGNS = (
    r"<(?:=+|[-–—−]+)>|==?>|[-–—−]{1,2}>|<==|<[-–—−]{1,2}|\|\|?|&&?|\\/|/\\"
    rf"|[⇔↔≡⟺⟷⇒→⊃⟹⟶⇐←⟸⟵∨⊕⊻∧↑⊼↓⊽]|{_TYPESET_BINARY}"
)
BINARY_WORDS = r"(?i:and|or|xor|implies|iff)"
SOFT_WORDS = r"(?:[vV]|(?i:nand|nor))"  # operators between two operands, and names elsewhere
COUNTERS = r"(?i:atmost|atleast|exactly)"
NEGATIONS = r"[~¬!∼−-]|\\(?:neg|lnot|sim)(?![a-zA-Z])"
TURNSTILES = r"[⊢⊨⊧∴]|\|=|\|-+(?=\s)|\\(?:v[dD]ash|models|therefore)(?![a-zA-Z])"

_COMMENT_OR_QUOTED = lazy_pattern(rf"/\\|\\/|((?:#|//).*)|({QUOTED_OR_UNCLOSED})")


def masked(text: str) -> str:
    """Comments blanked and quoted names made plain, with every offset kept."""
    return _COMMENT_OR_QUOTED.sub(_mask, text)


def depth_change(mark: str) -> int:
    """1 for an opening bracket of any kind, -1 for a closing one, and otherwise 0."""
    return (mark in "([{") - (mark in ")]}")


def _mask(found: re.Match[str]) -> str:
    if found[1]:
        return " " * len(found[0])
    return "ǫ" * len(found[0]) if found[2] and re.fullmatch(QUOTED, found[0]) else found[0]


class Fault(Exception):  # noqa: N818
    """A message and an offset into a statement. It becomes a ParseError once located."""

    COLUMN = "\0column\0"

    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message, offset)
        self.message = message
        self.offset = offset

    def describe(self, column: int) -> str:
        return self.message.replace(self.COLUMN, f"column {column}")
