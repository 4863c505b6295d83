"""Parses with lark and `grammar.lark`, and builds the sentence during the parse."""

from __future__ import annotations

import re
from contextvars import ContextVar
from functools import cache, reduce
from typing import TYPE_CHECKING

from cnf import sentence as tree
from cnf.parsing.diagnosis import diagnose
from cnf.parsing.prolog import refuse_procedure, refuse_variables
from cnf.parsing.signs import Fault, masked
from cnf.parsing.symbols import Spellings
from cnf.sentence import Sentence
from cnf.support.limits import MAX_BOUND_DIGITS

if TYPE_CHECKING:
    from fractions import Fraction

    from lark import Lark, Token

COUNTERS = {"atmost": tree.AtMost, "atleast": tree.AtLeast, "exactly": tree.Exactly}
CALLS = {"and": tree.And, "or": tree.Or, "xor": tree.Xor, "implies": tree.Implies, "iff": tree.Iff}
_SPELLINGS: ContextVar[Spellings] = ContextVar("spellings")


def run_grammar(text: str, spellings: Spellings | None = None) -> Sentence:
    if ":-" in text or "?-" in text:
        _check_prolog(text)
    parser, unexpected = _lark()
    token = _SPELLINGS.set(Spellings() if spellings is None else spellings)
    try:
        sentence: Sentence = parser.parse(text)  # type: ignore[assignment]
    except unexpected as error:
        at_end = getattr(getattr(error, "token", None), "type", None) == "$END"
        offset = len(text) if at_end else vars(error)["pos_in_stream"]
    else:
        if "$" in text or "`" in text:
            check_delimiters(masked(text))
        return sentence
    finally:
        _SPELLINGS.reset(token)
    # Not in the handler: Dask pickles an error with its context, and lark's cannot be pickled.
    raise diagnose(text, offset)


def _check_prolog(text: str) -> None:
    if re.search(r"[:?]-", masked(text)):
        refuse_procedure(text)
        refuse_variables(text)


def check_delimiters(bare: str) -> None:
    """The grammar skips them, and a name such as $price must not lose its sign that way."""
    for mark in "$`":
        if bare.count(mark) % 2 or (
            bare.count(mark) and not re.search(rf"[^\s{mark}(~!&|>-]\s*[{mark}](?!\w)", bare)
        ):
            raise Fault(
                f"this {mark} is never closed; a name with {mark} in it goes in double quotes",
                bare.rfind(mark),
            )


class _Builder:
    """lark calls the method named after each rule as it reduces, so no parse tree is built."""

    def name(self, children: list[Token]) -> Sentence:
        token = children[0]
        try:
            return _SPELLINGS.get()[token.value]
        except Fault as fault:
            raise Fault(fault.message, fault.offset + (token.start_pos or 0)) from None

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

    def nand(self, operands: list[Sentence]) -> Sentence:
        return tree.Not(tree.And(*operands))

    def nor(self, operands: list[Sentence]) -> Sentence:
        return tree.Not(tree.Or(*operands))

    def rule(self, parts: tuple[Sentence | None, Sentence]) -> Sentence:
        head, body = parts
        return tree.Not(body) if head is None else tree.Implies(body, head)

    def clause(self, parts: list[Sentence]) -> Sentence:
        return tree.Implies(tree.And(*parts[1:]), parts[0])

    def sequent(self, parts: tuple[Sentence | None, Sentence]) -> Sentence:
        premises, conclusion = parts
        return conclusion if premises is None else tree.Implies(premises, conclusion)

    def call(self, children: tuple[Token, Sentence]) -> Sentence:
        word, *operands = children
        kind = CALLS[word.casefold()]
        if kind in (tree.Implies, tree.Iff) and len(operands) != 2:
            raise Fault(f"{word} takes two sentences, not {len(operands)}", word.start_pos or 0)
        sentence: Sentence = kind(*operands)
        return sentence

    def cardinality(self, children: tuple[Token, Token, Sentence]) -> Sentence:
        word, bound, *operands = children
        if not bound.isdigit() and tree.Weighted not in map(type, operands):
            raise Fault(
                "the first argument is a whole number, as in atmost(1, A, B)", bound.start_pos or 0
            )
        return COUNTERS[word.casefold()](_number(bound), *operands)

    def weighted(self, children: tuple[Token, Sentence]) -> tree.Weighted:
        return tree.Weighted(_number(children[0]), children[1])


def _number(token: Token) -> int | Fraction:
    from decimal import Decimal
    from fractions import Fraction

    if len(token) > MAX_BOUND_DIGITS:
        raise Fault(f"a number has at most {MAX_BOUND_DIGITS:,} digits", token.start_pos or 0)
    above, _, below = token.value.partition("/")
    return (
        int(Decimal(above))
        if token.isdigit()
        else Fraction(Decimal(above)) / int(Decimal(below or 1))
    )


@cache
def _lark() -> tuple[Lark, type[Exception]]:
    from lark import UnexpectedInput

    from cnf.parsing.tables import open_grammar

    return open_grammar(__file__, "grammar", transformer=_Builder()), UnexpectedInput
