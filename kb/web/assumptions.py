"""The `assume` of a request."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from cnf.errors import EntailError, InconsistentError, ParseError, shorten
from cnf.parsing.parser import parse_from
from cnf.sentence import Symbol
from kb.knowledge_base import KnowledgeBase
from kb.results.answer import SEE_CONFLICT
from kb.web.errors import RequestError

NO_MODEL_WITH_ASSUMPTIONS = (
    "no model has these assumptions: configure, with them as its choices, says what to take back"
)


@contextmanager
def assuming(kb: KnowledgeBase, choices: Sequence[Any]) -> Iterator[None]:
    _refuse_sentences_as_keys(kb, choices)
    with ExitStack() as stack:
        try:
            stack.enter_context(kb.assuming(*choices))
        except ParseError as error:
            for each in (error, *error.errors):
                each.file = "<assume>"
            raise
        try:
            yield
        except InconsistentError as error:
            if str(error) != SEE_CONFLICT:
                raise
            raise InconsistentError(NO_MODEL_WITH_ASSUMPTIONS) from None


def _refuse_sentences_as_keys(kb: KnowledgeBase, choices: Sequence[Any]) -> None:
    pairs = [pair for each in choices if isinstance(each, dict) for pair in each.items()]
    known = set(kb.symbols) if pairs else set()
    for key, value in pairs:
        if key not in known and _is_compound(key, kb):
            example = json.dumps([shorten(key) if value else f"~({shorten(key)})"])
            raise RequestError(
                f"a key of assume is the name of a symbol, and {shorten(key)} is a sentence: "
                f'give a list, as in "assume": {example}'
            )


def _is_compound(text: str, kb: KnowledgeBase) -> bool:
    try:
        return not isinstance(parse_from(text, "<assume>", lambda _: None, kb.constants), Symbol)
    except EntailError:
        return False
