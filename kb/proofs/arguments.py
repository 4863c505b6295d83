"""An argument, from text or from sentences.

Sentences are kept as written. The rules match `A & B & C` as `(A & B) & C`: see binary.py.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from cnf.coercion.convert import SentenceLike, as_document, as_sentence
from cnf.errors import ArgumentError, ArgumentTypeError, ParseError
from cnf.formats.review import review
from cnf.parsing.lists import QuestionReader
from cnf.parsing.parser import normalize
from cnf.parsing.signs import TURNSTILES, masked
from cnf.sentence import Sentence, is_many
from cnf.support.sympy_names import SympySymbols


class Argument(NamedTuple):
    premises: tuple[Sentence, ...]
    conclusion: Sentence


ArgumentLike = SentenceLike | tuple[Iterable[SentenceLike] | SentenceLike, SentenceLike]


def read_argument(value: ArgumentLike) -> Argument:
    """From `P, P -> Q |- Q`, premises on several lines with ∴, a pair, or a sentence alone."""
    with QuestionReader() as reader:
        if isinstance(value, str):
            return _from_text(reader, with_falsum(normalize(value).removeprefix("\ufeff")))
        given: Any = value
        if not isinstance(given, tuple | list):
            return Argument((), as_sentence(given, {}))
        if len(given) != 2:
            raise ArgumentTypeError("an argument is text, or a pair of premises and a conclusion")
        names: SympySymbols = {}
        premises: list[Sentence] = []
        for each in given[0] if is_many(given[0]) else [given[0]]:
            if isinstance(each, str):
                premises += reader.sentences(with_falsum(each))
            else:
                premises.append(as_sentence(each, names))
        last = given[1]
        if isinstance(last, str):
            return Argument(tuple(premises), reader.sentence(with_falsum(last)))
        return Argument(tuple(premises), as_sentence(last, names))


def with_falsum(text: str) -> str:
    """`_|_` and `!?` as ⊥, outside quoted names, with every offset kept."""
    chars = list(text)
    for found in re.finditer(r"(?<!\w)_\|_(?!\w)|!\?", masked(text)):
        chars[found.start() : found.end()] = "⊥".ljust(len(found[0]))
    return "".join(chars)


def _from_text(reader: QuestionReader, text: str) -> Argument:
    bare = masked(text)
    if not re.search(TURNSTILES, bare) and bare.count("|-") == 1 and "|->" not in bare:
        # Where an argument is expected, `P|-Q` is not "P or not Q".
        at = bare.index("|-")
        text = f"{text[:at]}⊢ {text[at + 2 :]}"
    try:
        premises, conclusion = reader.argument(text)
    except ParseError:
        if ";" not in bare and "\n" not in bare.strip():
            raise
        return _from_statements(text)
    if conclusion is None and len(premises) > 1:
        raise ArgumentError("the argument has no conclusion: write |- before it")
    if conclusion is None:
        return Argument((), premises[0])
    return Argument(tuple(premises), conclusion)


def _from_statements(text: str) -> Argument:
    document = as_document(text)
    review(document)
    if len(document.queries) != 1:
        count = len(document.queries)
        raise ArgumentError(f"an argument has one conclusion, after |- or ∴, not {count}")
    premises = tuple(entry.sentence for entry in document.entries)
    return Argument(premises, document.queries[0].sentence)
