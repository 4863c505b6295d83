"""Advice for a schema's words in the wrong case or the wrong place, in text that did not parse."""

from __future__ import annotations

import re

from cnf.parsing.signs import Fault

# Each group is a word that must be in lower case.
_LET = r"(?i)\s*(let)\s+\w+\s*=(?!=?>)"
_BINDER = r"(?i)(?:(?<![\w.])(?:(for)|forall|exists)\s|[∀∃])\s*\w+(?:\s*,\s*\w+){0,50}\s+(in)(?!\w)"
_IF = r"(?i)(?<![\w.])(if)(?=\s)"


def schema_word_fault(bare: str, stop: int) -> Fault | None:
    """`stop` is where the parser stopped."""
    binder = re.search(_BINDER, bare)
    condition = re.compile(_IF).match(bare, stop) if binder and binder.end() < stop else None
    for found in filter(None, (re.match(_LET, bare), binder, condition)):
        for group, word in enumerate(found.groups(), 1):
            if word and not word.islower():
                return Fault(f"write {word.lower()} in lower case", found.start(group))
    if binder and condition and ":" in bare[binder.end() : stop]:
        return Fault("if goes before the colon, as in for x in S if x > 1: P[x]", stop)
    return None
