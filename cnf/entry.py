"""A told sentence, with its label and where it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from itertools import zip_longest
from typing import Any, NamedTuple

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


@dataclass(eq=False, slots=True)
class ToldSchema:
    """A statement that stands for its instances. They all share this object.

    Attributes:
        label: Its label, or None.
        text: The statement as it was written, without its label.
        source: Its file and first line, or None if it did not come from a file.
        constants: The values of `let` that it was grounded with.
        size: The number of its instances.
    """

    label: str | None
    text: str
    source: Source | None = None
    constants: Mapping[str, Any] = field(default_factory=dict, repr=False)
    size: int = 0
    comments_above: tuple[str, ...] = field(default=(), repr=False)
    comment_beside: str = field(default="", repr=False)


@dataclass(eq=False, slots=True)
class ToldLet:
    """A `let` statement, with the text and comments that `save` writes."""

    value: Any
    text: str
    comments_above: tuple[str, ...] = ()
    comment_beside: str = ""


class Instance(NamedTuple):
    """Which instance of which schema an entry is.

    Attributes:
        schema: The statement, with its `label`, `text` and `source`.
        bindings: Each variable of its leading `for` or `forall`, with its value.
    """

    schema: ToldSchema
    bindings: tuple[tuple[str, Any], ...]


@dataclass(frozen=True, slots=True)
class Entry:
    """One sentence of a knowledge base, with its label and its location.

    An entry is immutable, and can be passed wherever a sentence is expected.

    Attributes:
        sentence: The sentence.
        label: Its label, or None.
        source: Its file and line, or None if it did not come from a file.
        assumed: Whether it came from `assuming`, and so was never told.
        instance: Its `schema` and `bindings`, or None if it is not an instance of a schema.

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
    instance: Instance | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        if self.label is None:
            return str(self.sentence)
        return f"{spell_label(self.label)}: {self.sentence}"


def _restore(entry: Entry, state: list[Any]) -> None:
    """The pickles of earlier releases end before `instance`."""
    for name, value in zip_longest(_FIELDS, state):
        object.__setattr__(entry, name, value)


_FIELDS = [each.name for each in fields(Entry)]
# In the class's body, Python 3.10's `dataclass` would replace it.
Entry.__setstate__ = _restore  # type: ignore[attr-defined]
