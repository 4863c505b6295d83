"""A told sentence, with its label and where it came from."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cnf.sentence import Sentence
from cnf.text.names import spell_label


class Source(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(frozen=True, slots=True)
class Entry:
    """One sentence of a knowledge base. `source` is None unless it came from a file."""

    sentence: Sentence
    label: str | None = None
    source: Source | None = None
    assumed: bool = field(default=False, kw_only=True)  # from `assuming`, and never told
    # Kept so that loading and saving a file does not lose its comments.
    _comments_above: tuple[str, ...] = field(default=(), compare=False, repr=False)
    _comment_beside: str = field(default="", compare=False, repr=False)

    def __str__(self) -> str:
        if self.label is None:
            return str(self.sentence)
        return f"{spell_label(self.label)}: {self.sentence}"
