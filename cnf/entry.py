"""A told sentence, with its label and where it came from."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cnf.sentence import Sentence
from cnf.text.names import spell_label


class Source(NamedTuple):
    """The location of an entry in a file.

    Attributes:
        file: The file's name, as it was given.
        line: The line number, counting from 1.

    Examples:
        >>> print(Source("rules.kb", 12))
        rules.kb:12
    """

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(frozen=True, slots=True)
class Entry:
    """One sentence of a knowledge base, with its label and its location.

    An entry is immutable, and can be passed wherever a sentence is expected.

    Attributes:
        sentence: The sentence.
        label: Its label, or None.
        source: Its file and line, or None if it did not come from a file.
        assumed: Whether it came from `assuming`, and so was never told.

    Examples:
        >>> from cnf import parse
        >>> print(Entry(parse("Rain => Wet"), "weather"))
        weather: Rain => Wet
    """

    sentence: Sentence
    label: str | None = None
    source: Source | None = None
    assumed: bool = field(default=False, kw_only=True)
    # Kept so that loading and saving a file does not lose its comments.
    _comments_above: tuple[str, ...] = field(default=(), compare=False, repr=False)
    _comment_beside: str = field(default="", compare=False, repr=False)

    def __str__(self) -> str:
        if self.label is None:
            return str(self.sentence)
        return f"{spell_label(self.label)}: {self.sentence}"
