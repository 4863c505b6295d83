"""Runs grammar.lark, and builds the sentence as it goes."""

from __future__ import annotations

from decimal import Decimal
from functools import cache, lru_cache, reduce
from typing import TYPE_CHECKING

from cnf import sentence as tree
from cnf.limits import MAX_BOUND_DIGITS
from cnf.names import is_plain, unquote
from cnf.parsing.diagnosis import Fault, diagnose, diagnose_name
from cnf.sentence import Sentence, Symbol

if TYPE_CHECKING:
    from lark import Lark, Token

_COUNTERS = {"atmost": tree.AtMost, "atleast": tree.AtLeast, "exactly": tree.Exactly}


def run_grammar(text: str) -> Sentence:
    parser, unexpected = _lark()
    try:
        return parser.parse(text)  # type: ignore[return-value]
    except unexpected as error:
        at_end = getattr(getattr(error, "token", None), "type", None) == "$END"
        offset = len(text) if at_end else vars(error)["pos_in_stream"]
    # Out here, since Dask pickles an error with its context, and lark's cannot be pickled.
    raise diagnose(text, offset)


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
        if len(bound) > MAX_BOUND_DIGITS:
            raise Fault(f"a bound has at most {MAX_BOUND_DIGITS:,} digits", bound.start_pos or 0)
        return _COUNTERS[word.casefold()](int(Decimal(bound.value)), *operands)


@cache
def _lark() -> tuple[Lark, type[Exception]]:
    from lark import Lark, UnexpectedInput

    parser = Lark.open("grammar.lark", rel_to=__file__, parser="lalr", transformer=_Builder())
    return parser, UnexpectedInput
