"""A schema that is asked, and so is one sentence however many instances it has."""

from __future__ import annotations

from collections.abc import Callable

from cnf.errors import shorten
from cnf.grounding.schema import Let, read_schema
from cnf.grounding.values import Scope
from cnf.parsing.signs import Fault
from cnf.sentence import Sentence


def query_sentence(
    text: str, scope: Scope | None, on_ambiguity: Callable[[str], object]
) -> Sentence:
    def warn(_: int, message: str) -> None:
        on_ambiguity(f"in {shorten(text.strip())}: {message}")

    read = read_schema(text)
    if isinstance(read, Let):
        raise Fault("let is not a sentence: tell it, or put it in the file", text.index("let"))
    return read.sentence(scope or Scope(), warn)
