"""Text to one sentence, through the lark grammar."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache, reduce
from itertools import accumulate
from typing import TYPE_CHECKING

from cnf import sentence as tree
from cnf.diagnose import Fault, diagnose, diagnose_name
from cnf.errors import ArgumentTypeError, ParseError
from cnf.limits import MAX_NESTING
from cnf.names import QUOTED, is_plain, unquote
from cnf.sentence import Sentence, Symbol

if TYPE_CHECKING:
    from lark import Lark, Token

LINE_END = re.compile(r"\r\n?|[\n\x85\u2028\u2029]")
_COUNTERS = {"atmost": tree.AtMost, "atleast": tree.AtLeast, "exactly": tree.Exactly}


def parse(text: str) -> Sentence:
    """Read one sentence.

    >>> parse("rain and not umbrella -> wet")
    parse('rain & ~umbrella => wet')
    """
    return parse_from(text, "<text>")


def parse_from(text: str, file: str) -> Sentence:
    if not isinstance(text, str):
        raise ArgumentTypeError(f"parse takes a string, not {type(text).__name__}")
    text = normalize(text)
    try:
        return parse_statement(text)
    except Fault as fault:
        raise locate(fault, text, file, text.split("\n")) from None


def normalize(text: str) -> str:
    return LINE_END.sub("\n", unicodedata.normalize("NFC", text))


def parse_statement(text: str) -> Sentence:
    """Parse normalised text. Raises a `Fault`, for the caller to `locate` in its file."""
    if len(text) > MAX_NESTING:
        _check_nesting(text)
    parser, unexpected = _lark()
    try:
        return parser.parse(text)  # type: ignore[return-value]
    except unexpected as error:
        at_end = getattr(getattr(error, "token", None), "type", None) == "$END"
        raise diagnose(text, len(text) if at_end else vars(error)["pos_in_stream"]) from None


def locate(
    fault: Fault, text: str, file: str, lines: list[str], line: int = 1, column: int = 1
) -> ParseError:
    """The error for a fault in `text`, which starts at `line` and `column` of `lines`."""
    breaks = text.count("\n", 0, fault.offset)
    column = fault.offset - text.rfind("\n", 0, fault.offset) + (0 if breaks else column - 1)
    line += breaks
    return ParseError(fault.describe(column), file, line, column, lines[line - 1])


def _check_nesting(text: str) -> None:
    if text.count("(") <= MAX_NESTING:
        return
    marks = list(re.finditer(rf"{QUOTED}|[()]", text))
    depths = accumulate((mark[0] == "(") - (mark[0] == ")") for mark in marks)
    for mark, depth in zip(marks, depths, strict=True):
        if depth > MAX_NESTING:
            raise Fault(f"brackets nest deeper than the limit of {MAX_NESTING:,}", mark.start())


@lru_cache(maxsize=4096)
def _plain_symbol(spelling: str) -> Symbol | None:
    name = "".join(spelling.split())
    return Symbol(name) if is_plain(name) else None


class _Builder:
    """lark calls the method named after each rule as it reduces, so no parse tree is built."""

    def name(self, children: list[Token]) -> Sentence:
        token = children[0]
        symbol = _plain_symbol(token.value)
        if symbol is None:
            raise diagnose_name(token.value, token.start_pos or 0)
        return symbol

    def quoted(self, children: list[Token]) -> Sentence:
        name = unquote(children[0].value)
        if not name:
            raise Fault("a name cannot be empty", children[0].start_pos or 0)
        return Symbol(name)

    def true(self, _: object) -> Sentence:
        return tree.TRUE

    def false(self, _: object) -> Sentence:
        return tree.FALSE

    def negation(self, operands: list[Sentence]) -> Sentence:
        return tree.Not(*operands)

    def conjunction(self, operands: list[Sentence]) -> Sentence:
        return tree.And(*operands)

    def parity(self, operands: list[Sentence]) -> Sentence:
        return tree.Xor(*operands)

    def disjunction(self, operands: list[Sentence]) -> Sentence:
        return tree.Or(*operands)

    def implies(self, operands: list[Sentence]) -> Sentence:
        return tree.Implies(*operands)

    def backward(self, operands: list[Sentence]) -> Sentence:
        return reduce(lambda conclusion, premise: tree.Implies(premise, conclusion), operands)

    def iff(self, operands: list[Sentence]) -> Sentence:
        return tree.Iff(*operands)

    def cardinality(self, children: tuple[Token, Token, Sentence]) -> Sentence:
        word, bound, *operands = children
        return _COUNTERS[word.casefold()](int(bound), *operands)


@cache
def _lark() -> tuple[Lark, type[Exception]]:
    from lark import Lark, UnexpectedInput

    parser = Lark.open("grammar.lark", rel_to=__file__, parser="lalr", transformer=_Builder())
    return parser, UnexpectedInput
