"""Line continuation: whether a line starts or ends with an operator.

The soft keywords (v, V, nand, nor) are operators between two operands and names elsewhere. In a run
of them the two alternate, so what stands at the far end of the run decides.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from cnf.parsing.signs import BINARY_SIGNS, BINARY_WORDS, COUNTERS, SOFT_WORDS, TURNSTILES, masked
from cnf.support.patterns import lazy_pattern

_CONTINUES = rf"\s*(?:{BINARY_SIGNS}|\\?[)\]}},](?<!\\,)|{BINARY_WORDS}(?![\w.\[]))"
_LEADING_SOFT_WORDS = rf"\s*((?:{SOFT_WORDS}(?![\w.\[])\s*)+)"
_WORD_AT_END = lazy_pattern(rf"(?<![\w.\\])(?:({SOFT_WORDS})|{BINARY_WORDS}|(?i:not)|{COUNTERS})$")
_COMMAND_AT_END = rf"(?:{BINARY_SIGNS}|{TURNSTILES}|\\(?:neg|lnot|sim))$"
_SIGNS_AT_END = frozenset("&|>=-–—−/\\~¬!∼([{,⇔↔≡⟺⟷⇒→⊃⟹⟶⇐←⟸⟵∨⊕⊻∧↑⊼↓⊽⊢⊨⊧∴")
_LAST_LETTERS = frozenset("vVdDrRsSfFtTyY")
_LONGEST_WORD = 24


def starts_with_operator(
    piece: str, is_in_brackets: Callable[[], bool], below: Sequence[str]
) -> bool:
    if re.match(_CONTINUES, piece):
        return not _is_call(piece, below)
    run = re.match(_LEADING_SOFT_WORDS, piece)
    if run is None:
        return False
    rest = piece[run.end() :]
    if not rest and is_in_brackets():
        return True
    has_index = rest.startswith("(") and not is_in_brackets()
    starts_name = not run[1][-1].isspace() and (has_index or _joins_name(rest[:1]))
    is_name = starts_name or re.match(rf"{_CONTINUES}|\s*(?:[.:]|{TURNSTILES})", rest)
    last_is_operator = bool(rest) and not is_name
    return last_is_operator == (len(run[1].split()) % 2 == 1)


def ends_with_operator(piece: str, started_wanting_operand: bool) -> bool:
    text = piece.rstrip()
    end, flipped = len(text), False
    while end and text[end - 1] in _LAST_LETTERS:
        word = _WORD_AT_END.search(text, max(0, end - _LONGEST_WORD), end)
        # Names hold more than \w does: combining marks, and the dot of "x·or".
        if word is None or _joins_name(text[max(0, word.start() - 1) : word.start()]):
            break
        if not word[1]:
            return not flipped
        flipped, end = not flipped, word.start()
        while end and text[end - 1].isspace():
            end -= 1
    if not end:
        return started_wanting_operand != flipped
    tail = text[max(0, end - _LONGEST_WORD) : end]
    operator = tail[-1] in _SIGNS_AT_END or (
        "\\" in tail and bool(re.search(_COMMAND_AT_END, tail))
    )
    return operator != flipped


def _is_call(piece: str, below: Sequence[str]) -> bool:
    """And(P, Q) starts a sentence, where and(P) continues one."""
    call = re.match(rf"\s*{BINARY_WORDS}\(", piece)
    if call is None:
        return False
    inside, depth = masked("\n".join([piece[call.end() :], *below])).lstrip(), 1
    if inside.startswith(("[", "{")):
        return True
    for mark in re.finditer(r"[(\[,)\]]", inside):
        depth += (mark[0] in "([") - (mark[0] in ")]")
        if not depth or (depth == 1 and mark[0] == ","):
            break
    return depth > 0


def _joins_name(char: str) -> bool:
    return bool(char) and (char == "." or ("_" + char).isidentifier())
